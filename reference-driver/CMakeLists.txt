pkg_check_modules(ftdi REQUIRED IMPORTED_TARGET libftdi1)

lcdcheck_library(driver)
target_link_libraries(lcdcheck_driver PUBLIC lcdcheck::spec PRIVATE PkgConfig::ftdi)
