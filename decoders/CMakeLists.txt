lcdcheck_library(decoders)
target_link_libraries(lcdcheck_decoders PUBLIC lcdcheck::spec PRIVATE Threads::Threads)
