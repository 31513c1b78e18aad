pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)

function(benchmark_program name)
  list(TRANSFORM ARGN PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  add_executable(${name} ${ARGN})
  lcdcheck_configure(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endfunction()

# Three programs, because a child's peak memory starts from its parent's, and the yardstick must
# load nothing that it does not need.
benchmark_program(benchmark benchmark.cpp process.cpp)
benchmark_program(benchmark_traffic traffic_main.cpp traffic.cpp)
benchmark_program(benchmark_inflate inflate_main.cpp)
target_link_libraries(benchmark PRIVATE fmt::fmt)
target_link_libraries(benchmark_traffic PRIVATE lcdcheck::harness)
target_link_libraries(benchmark_inflate PRIVATE PkgConfig::deflate PkgConfig::zip)
add_dependencies(benchmark benchmark_traffic benchmark_inflate lcdcheck)

# Times nothing: it shows that every capture still gets the verdict and byte count it is made for.
add_test(NAME Benchmark.RunsAtASmallSize
         COMMAND benchmark $<TARGET_FILE:lcdcheck> --scale 0.002 --runs 1 --no-sigrok)
