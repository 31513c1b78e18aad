#include "lcdcheck/reports/formats/listing.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <nlohmann/json.hpp>

#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/text.hpp"

// A capture has up to millions of rows, so these append to one string and parse no format.
namespace lcdcheck::reports {
namespace {

using Digits = std::array<char, 32>;

template <class... Parts>
void append(std::string& text, const Parts&... parts) {
  const std::size_t used = text.size();
  text.resize(used + (std::string_view(parts).size() + ...));
  char* next = &text[used];
  ((next += std::string_view(parts).copy(next, std::string_view::npos)), ...);
}

std::string_view padding(std::string_view text, std::size_t width) {
  return std::string_view("              ").substr(0, width - std::min(text.size(), width));
}

// To the nanosecond.
std::string_view in_seconds(Instant time, Digits& digits) {
  const Duration since_start = time.time_since_epoch();
  char* const first = digits.data();
  char* const last = first + digits.size();
  if (since_start < Duration{} || since_start % 1ns != Duration{}) {
    return {first, std::to_chars(first, last, in_nanoseconds(since_start) / 1e9,
                                 std::chars_format::fixed, 9)
                       .ptr};
  }
  // Whole numbers print far faster. The added second keeps the fraction's leading zeros.
  char* const point = std::to_chars(first, last, since_start / 1s).ptr;
  char* const end = std::to_chars(point, last, (since_start % 1s + 1s) / 1ns).ptr;
  *point = '.';
  return {first, end};
}

// With a fraction only where it has one.
std::string_view in_shortest_nanoseconds(Instant time, Digits& digits) {
  const Duration since_start = time.time_since_epoch();
  char* const first = digits.data();
  char* const last = first + digits.size();
  return {
      first,
      since_start % 1ns == Duration{}
          ? std::to_chars(first, last, since_start / 1ns).ptr
          : std::to_chars(first, last, in_nanoseconds(since_start), std::chars_format::fixed).ptr};
}

bool is_plain(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  });
}

void append_json_text(std::string& row, const std::string& text) {
  if (is_plain(text)) {
    append(row, "\"", text, "\"");
  } else {
    row += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

std::string_view direction_of(const Listing& listing) {
  return listing.direction == Direction::kWrite ? "write" : "read";
}

std::string_view register_of(const Listing& listing) {
  return listing.target == Register::kData ? "data" : "instruction";
}

void append_text_row(std::string& row, const Listing& listing) {
  Digits digits;
  const std::string_view seconds = in_seconds(listing.time, digits);
  const std::string_view direction =
      listing.direction == Direction::kWrite ? " s  write  " : " s  read   ";
  const auto append_with = [&](std::string_view meaning) {
    append(row, padding(seconds, 14), seconds, direction, listing.bytes, padding(listing.bytes, 8),
           "  ", meaning, "\n");
  };
  if (is_plain(listing.meaning)) {
    append_with(listing.meaning);
  } else {
    append_with(printable(listing.meaning));
  }
}

void append_csv_row(std::string& row, const Listing& listing) {
  Digits digits;
  const std::string_view time = in_shortest_nanoseconds(listing.time, digits);
  // With the prefix, a spreadsheet does not take 01 or 1E for a number.
  append(row, time, ",", direction_of(listing), ",", register_of(listing), ",0x");
  for (const char letter : listing.bytes) {
    row += letter == ' ' ? " 0x" : std::string_view(&letter, 1);
  }
  append(row, ",", listing.operation, ",", csv_cell(listing.meaning), "\n");
}

void append_json_row(std::string& row, const Listing& listing) {
  Digits digits;
  const std::string_view time = in_shortest_nanoseconds(listing.time, digits);
  append(row, R"({"time_ns":)", time, time.find('.') == std::string_view::npos ? ".0" : "",
         R"(,"direction":")", direction_of(listing), R"(","register":")", register_of(listing),
         R"(","bytes":")", listing.bytes, R"(","operation":)");
  append_json_text(row, listing.operation);
  row += R"(,"meaning":)";
  append_json_text(row, listing.meaning);
  row += "}\n";
}

}  // namespace

std::string listing_heading(ListingFormat format) {
  return format == ListingFormat::kCsv ? "time_ns,direction,register,bytes,operation,meaning\n"
                                       : "";
}

void append_listing_row(std::string& rows, const Listing& listing, ListingFormat format) {
  switch (format) {
    case ListingFormat::kText:
      append_text_row(rows, listing);
      break;
    case ListingFormat::kCsv:
      append_csv_row(rows, listing);
      break;
    case ListingFormat::kJsonLines:
      append_json_row(rows, listing);
      break;
  }
}

}  // namespace lcdcheck::reports
