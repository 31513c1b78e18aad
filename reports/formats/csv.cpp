#include <charconv>

#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports {
namespace {

bool is_negative_number(std::string_view text) {
  double number = 0;
  const char* end = text.data() + text.size();
  return text.size() > 1 && text[0] == '-' && text[1] >= '0' && text[1] <= '9' &&
         std::from_chars(text.data(), end, number).ptr == end;
}

bool looks_like_formula(std::string_view text) {
  const std::string_view start = trim(text).substr(0, 1);
  return start.find_first_of("=+-@") == 0 && !is_negative_number(text);
}

}  // namespace

std::string csv_cell(std::string_view text) {
  std::string cell = printable(text);
  if (looks_like_formula(cell)) {
    cell.insert(0, 1, '\'');
  }
  // Spreadsheets in many locales split at semicolons.
  if (cell.find_first_of(",;\"") == std::string::npos && trim(cell).size() == cell.size()) {
    return cell;
  }
  const auto parts = split(cell, '"');
  return '"' + join({parts.begin(), parts.end()}, "\"\"") + '"';
}

}  // namespace lcdcheck::reports
