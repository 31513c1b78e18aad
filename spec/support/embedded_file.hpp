#pragma once

#include <span>
#include <string_view>

namespace lcdcheck {

// A data file compiled into the program by lcdcheck_embed() in CMake.
struct EmbeddedFile {
  std::string_view path;
  std::string_view contents;
};

}  // namespace lcdcheck
