find_package(PNG REQUIRED)
find_package(pugixml REQUIRED)

lcdcheck_tests(test_reports ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_reports PRIVATE PNG::PNG pugixml::pugixml)
