#pragma once

#include <stdexcept>
#include <utility>

#include <fmt/core.h>

namespace lcdcheck {

// The job could not be done (exit 2). The message names the file, the place and the cure.
class Error : public std::runtime_error {
 public:
  template <class... Arguments>
  explicit Error(fmt::format_string<Arguments...> format, Arguments&&... arguments)
      : std::runtime_error(fmt::format(format, std::forward<Arguments>(arguments)...)) {}
};

// The bench is broken. It says nothing about the module.
class StationFault : public Error {
 public:
  using Error::Error;
};

}  // namespace lcdcheck
