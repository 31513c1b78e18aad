find_package(Boost REQUIRED COMPONENTS program_options)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
pkg_check_modules(glib REQUIRED IMPORTED_TARGET glib-2.0)

lcdcheck_library(harness EXCLUDE cli)
target_link_libraries(lcdcheck_harness PUBLIC lcdcheck::fixtures lcdcheck::reports
                      PRIVATE PkgConfig::glib SQLite::SQLite3 Threads::Threads
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
lcdcheck_embed(lcdcheck_harness embedded_plans plans/*.yaml)

file(GLOB_RECURSE command_line CONFIGURE_DEPENDS cli/*.cpp)
add_executable(lcdcheck ${command_line})
lcdcheck_configure(lcdcheck)
set_target_properties(lcdcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(lcdcheck PRIVATE lcdcheck::harness Boost::program_options
                      nlohmann_json::nlohmann_json)
