lcdcheck_library(reports)
target_link_libraries(lcdcheck_reports PUBLIC lcdcheck::spec)
