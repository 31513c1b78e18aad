#pragma once

#include <string>
#include <string_view>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::rack {

// A Result as bytes, for the way from a forked process to its parent. The layout is that of this
// very program: it is no file format.
std::string pack(const reports::Result& result);
// Throws an Error if the bytes end too soon.
reports::Result unpack(std::string_view bytes);

}  // namespace lcdcheck::rack
