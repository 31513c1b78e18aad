file(GLOB target_sources CONFIGURE_DEPENDS *target.cpp *targets.cpp)
add_library(fuzz_targets STATIC ${target_sources})
target_link_libraries(fuzz_targets PUBLIC lcdcheck::harness PRIVATE PkgConfig::zip)
target_include_directories(fuzz_targets PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                           PRIVATE $<TARGET_PROPERTY:test_support,INTERFACE_INCLUDE_DIRECTORIES>)

# The folder above makes this program, from replay/.
target_link_libraries(test_fuzz_replay PRIVATE fuzz_targets)

add_library(fuzz_main OBJECT ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
target_link_libraries(fuzz_main PRIVATE fuzz_targets)
lcdcheck_configure(fuzz_main)

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=fuzzer-no-link")
  lcdcheck_configure(fuzz_targets)
  add_executable(lcdcheck_fuzz $<TARGET_OBJECTS:fuzz_main>)
  target_link_libraries(lcdcheck_fuzz PRIVATE fuzz_targets)
  target_link_options(lcdcheck_fuzz PRIVATE -fsanitize=fuzzer)
else()
  lcdcheck_configure_test(fuzz_targets)
endif()
