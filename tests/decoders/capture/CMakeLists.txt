pkg_check_modules(sigrokcxx REQUIRED IMPORTED_TARGET libsigrokcxx)

lcdcheck_tests(test_decoders_capture ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_decoders_capture PRIVATE PkgConfig::sigrokcxx)
