#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lcdcheck::benchmark {

// What one whole process cost.
struct Cost {
  int exit_code = 0;  // 128 plus the signal, where one ended it
  double seconds = 0;
  double cpu_seconds = 0;
  double peak_megabytes = 0;
};

// Runs a program from the PATH. Its standard output goes to `output`, and its standard error to
// the same name with ".errors" added. Throws if it cannot be started.
Cost measure(std::vector<std::string> words, const std::filesystem::path& output);

}  // namespace lcdcheck::benchmark
