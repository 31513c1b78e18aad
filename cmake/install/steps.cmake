# Install steps that read the sources or run the program, so that they never lag behind either.

cmake_policy(VERSION 3.25)

# Installs the given headers, and every header of ours that they include.
function(lcdcheck_install_headers source_folder include_folder)
  cmake_path(ABSOLUTE_PATH include_folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/")
  set(waiting ${ARGN})
  set(installed "")
  while(waiting)
    list(POP_FRONT waiting header)
    if(header IN_LIST installed)
      continue()
    endif()
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    file(INSTALL "${source_folder}/${header}" DESTINATION "${include_folder}/lcdcheck/${folder}")
    file(STRINGS "${source_folder}/${header}" included REGEX "^#include \"lcdcheck/")
    list(TRANSFORM included REPLACE "^#include \"lcdcheck/([^\"]*)\".*" "\\1")
    list(APPEND waiting ${included})
  endwhile()
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()

# Installs a manual page made from the program's own --help.
function(lcdcheck_install_manual program manual_folder)
  cmake_path(ABSOLUTE_PATH manual_folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/")
  set(page "${program}.1.gz")
  execute_process(COMMAND "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write-manual" "${program}"
                  COMMAND gzip -9n OUTPUT_FILE "${page}" COMMAND_ERROR_IS_FATAL ANY)
  file(INSTALL "${page}" DESTINATION "${manual_folder}/man1")
  file(REMOVE "${page}")
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()
