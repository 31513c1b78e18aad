add_library(fuzz_targets STATIC ${CMAKE_CURRENT_SOURCE_DIR}/bus_targets.cpp
            ${CMAKE_CURRENT_SOURCE_DIR}/file_targets.cpp ${CMAKE_CURRENT_SOURCE_DIR}/targets.cpp)
lcdcheck_configure(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC lcdcheck::harness PRIVATE PkgConfig::zip)
target_include_directories(fuzz_targets PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# The folder above makes this program, from replay/.
target_link_libraries(test_fuzz_replay PRIVATE fuzz_targets)

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=fuzzer-no-link")
  add_executable(lcdcheck_fuzz main.cpp)
  target_link_libraries(lcdcheck_fuzz PRIVATE fuzz_targets)
  target_link_options(lcdcheck_fuzz PRIVATE -fsanitize=fuzzer)
else()
  target_compile_options(fuzz_targets PRIVATE -O0)
endif()
