#pragma once

#include <string>
#include <string_view>

namespace lcdcheck {

std::string_view version();
// The time of day in ISO 8601, UTC, for records.
std::string timestamp_now();

}  // namespace lcdcheck
