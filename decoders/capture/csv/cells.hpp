#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lcdcheck/decoders/capture/input/level.hpp"

namespace lcdcheck::capture::csv {

using Cells = std::vector<std::string_view>;

// Splits a line, trims and unquotes each cell, and drops the empty ones at its end. It stops one
// cell past kMostCsvColumns.
void split_cells(std::string_view line, char separator, Cells& cells);
Cells cells_of(std::string_view line, char separator);

// Removes the first line from `text`, which ends in a line end, and returns it without that.
std::string_view take_line(std::string_view& text);
bool is_comment(std::string_view line);

// 0, 1, X or Z, or what a spreadsheet or a script makes of them: 1.0, TRUE, high.
Level parse_level(std::string_view cell);
// Many channels as one number: 165, 0xA5, 0b10100101 or 1.650000E+02.
std::optional<std::uint64_t> parse_word(std::string_view cell);

// A time of day in ISO 8601.
struct Timestamp {
  __int128_t picoseconds = 0;  // since 1970, which is too long ago for a Duration
  int exponent = 0;            // of its last digit, in seconds
};
std::optional<Timestamp> parse_timestamp(std::string_view cell);

}  // namespace lcdcheck::capture::csv
