#pragma once

#include <cstddef>
#include <optional>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::reports {

// Only as many of the result's settled screens as a reader can look through and `room` bytes
// can hold: the rare ones first, then the last, then those from the start. Nullopt if that is all.
std::optional<ScreenHistory> shorter_strip(const Result& result, std::size_t room);

}  // namespace lcdcheck::reports
