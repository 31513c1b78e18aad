find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(pugixml REQUIRED)

lcdcheck_library(reports)
target_link_libraries(lcdcheck_reports PUBLIC lcdcheck::spec
                      PRIVATE PNG::PNG pugixml::pugixml
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
lcdcheck_embed(lcdcheck_reports embedded_page page/*.html page/*.css page/*.js)
