#include "lcdcheck/decoders/capture/csv/cells.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>

#include "lcdcheck/decoders/capture/input/decimal.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::capture::csv {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";

std::string_view trim_cell(std::string_view cell) {
  const auto blank = [](char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\x1A';
  };
  while (!cell.empty() && (blank(cell.front()) || cell.starts_with(kNoBreakSpace))) {
    cell.remove_prefix(blank(cell.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!cell.empty() && (blank(cell.back()) || cell.ends_with(kNoBreakSpace))) {
    cell.remove_suffix(blank(cell.back()) ? 1 : kNoBreakSpace.size());
  }
  return cell;
}

// The number at `text[at]`, of exactly `size` digits; negative where there is none.
int digits_at(std::string_view text, std::size_t at, std::size_t size) {
  const auto number = at + size <= text.size() ? parse_count(text.substr(at, size)) : std::nullopt;
  return number ? static_cast<int>(*number) : -1;
}

// "", "Z", "+02", "+0200" or "+02:00".
std::optional<std::chrono::minutes> parse_zone(std::string_view zone) {
  if (zone.empty() || zone == "Z" || zone == "z") {
    return 0min;
  }
  const int hours = digits_at(zone, 1, 2);
  const int minutes = zone.size() > 3 ? digits_at(zone, zone.size() - 2, 2) : 0;
  if ((zone[0] != '+' && zone[0] != '-') || zone.size() > 6 || hours < 0 || minutes < 0) {
    return std::nullopt;
  }
  return (hours * 60min + minutes * 1min) * (zone[0] == '-' ? -1 : 1);
}

}  // namespace

void split_cells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  std::size_t kept = 0;
  for (std::size_t at = 0; at <= line.size() && cells.size() <= kMostCsvColumns; ++at) {
    const std::size_t start = at;
    for (bool quoted = false; at < line.size() && (quoted || line[at] != separator); ++at) {
      quoted = quoted != (line[at] == '"');
    }
    std::string_view cell = trim_cell(line.substr(start, at - start));
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"') {
      cell = trim_cell(cell.substr(1, cell.size() - 2));
    }
    if (!cell.empty() || separator != ' ') {
      cells.push_back(cell);
    }
    kept = cell.empty() ? kept : cells.size();
  }
  cells.resize(kept);
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split_cells(line, separator, cells);
  return cells;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() + 1);
  return line;
}

bool is_comment(std::string_view line) {
  line = trim_cell(line);
  line.remove_prefix(line.starts_with('"') ? 1 : 0);
  if (line.starts_with('#')) {
    // A spreadsheet puts #DIV/0!, #N/A or #### where a number should be.
    const std::string_view cell = line.substr(0, line.find_first_of(",;\t\""));
    const bool fault = cell.ends_with('!') || cell.ends_with('?') || cell.starts_with("#N/") ||
                       cell == "#NV" || cell.starts_with("###");
    return !fault || cell.size() == line.size() || cell.find(' ') != std::string_view::npos;
  }
  return (line.starts_with("; ") && !is_digit(line[2])) || line.starts_with("//");
}

Level parse_level(std::string_view cell) {
  if (cell == "0" || cell == "1") {
    return cell == "1" ? Level::kHigh : Level::kLow;
  }
  if (const auto number = parse_decimal(cell)) {
    const double value = number->value();
    return value == 0 ? Level::kLow : value == 1 ? Level::kHigh : Level::kInvalid;
  }
  const auto among = [&](std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return equal_ignoring_case(word, cell); });
  };
  return among({"x", "z"})              ? Level::kUnknown
         : among({"true", "high", "h"}) ? Level::kHigh
         : among({"false", "low", "l"}) ? Level::kLow
                                        : Level::kInvalid;
}

std::optional<std::uint64_t> parse_word(std::string_view cell) {
  const bool hex = cell.starts_with("0x") || cell.starts_with("0X");
  if (hex || cell.starts_with("0b")) {
    std::uint64_t word = 0;
    const char* const end = cell.data() + cell.size();
    const auto result = std::from_chars(cell.data() + 2, end, word, hex ? 16 : 2);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(word) : std::nullopt;
  }
  const auto number = parse_decimal(cell);
  const auto word = number && number->is_whole() ? number->scaled(0) : std::nullopt;
  return word >= 0 ? std::optional(static_cast<std::uint64_t>(*word)) : std::nullopt;
}

std::optional<Timestamp> parse_timestamp(std::string_view cell) {
  constexpr std::size_t kSecondsAt = std::string_view("2022-06-24T18:51:").size();
  if (digits_at(cell, kSecondsAt, 2) < 0 || cell[4] != '-' || cell[7] != '-' || cell[13] != ':' ||
      cell[16] != ':') {
    return std::nullopt;
  }
  std::size_t zone_at = kSecondsAt + 3;
  for (; zone_at < cell.size() && is_digit(cell[zone_at]); ++zone_at) {
  }
  const bool fraction = zone_at <= cell.size() && (cell[19] == '.' || cell[19] == ',');
  zone_at = fraction ? zone_at : kSecondsAt + 2;

  const int year = digits_at(cell, 0, 4);
  const auto date = std::chrono::year{year} / digits_at(cell, 5, 2) / digits_at(cell, 8, 2);
  const int hour = digits_at(cell, 11, 2);
  const int minute = digits_at(cell, 14, 2);
  const auto seconds = parse_decimal(cell.substr(kSecondsAt, zone_at - kSecondsAt));
  const auto zone = parse_zone(trim_cell(cell.substr(zone_at)));
  if (year < 0 || !date.ok() || hour < 0 || minute < 0 || !seconds || !zone) {
    return std::nullopt;
  }
  const std::chrono::minutes minutes =
      std::chrono::sys_days{date}.time_since_epoch() + hour * 1h + minute * 1min - *zone;
  return Timestamp{__int128_t{minutes.count()} * Duration{1min}.count() +
                       seconds->scaled(kPicosecondDigits).value_or(0),
                   seconds->exponent};
}

}  // namespace lcdcheck::capture::csv
