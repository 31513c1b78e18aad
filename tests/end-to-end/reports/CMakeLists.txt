# Debian's Python is the one that has jsonschema and selenium.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

foreach(name IN ITEMS files page)
  add_test(NAME reports.${name} COMMAND ${SYSTEM_PYTHON} -B -m unittest -v ${name}_test
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(reports.${name} PROPERTIES TIMEOUT 600
                       ENVIRONMENT LCDCHECK_PROGRAM=$<TARGET_FILE:lcdcheck>)
endforeach()
