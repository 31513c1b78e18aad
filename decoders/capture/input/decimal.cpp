#include "lcdcheck/decoders/capture/input/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::capture {
namespace {

constexpr int kMostDecimalDigits = 18;
constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, kMostDecimalDigits + 1> powers{1};
  for (std::size_t index = 1; index < powers.size(); ++index) {
    powers[index] = powers[index - 1] * 10;
  }
  return powers;
}();

bool take_sign(std::string_view& text) {
  if (constexpr std::string_view kTypesetMinus = "\u2212"; text.starts_with(kTypesetMinus)) {
    text.remove_prefix(kTypesetMinus.size());
    return true;
  }
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
  return negative;
}

// Removes the unit from "24 MHz", and returns its power of ten.
int take_rate_unit(std::string_view& text) {
  text = trim(text);
  for (const std::string_view unit : {"hz", "sa/s", "s/s"}) {
    if (lower_case(text).ends_with(unit)) {
      text = trim(text.substr(0, text.size() - unit.size()));
    }
  }
  const std::size_t prefix = std::string_view("kKmMgG").find(text.empty() ? ' ' : text.back());
  if (prefix == std::string_view::npos) {
    return 0;
  }
  text = trim(text.substr(0, text.size() - 1));
  return static_cast<int>(prefix / 2 + 1) * 3;
}

std::optional<Frequency> usable_rate(std::optional<std::int64_t> hertz) {
  if (!hertz || *hertz <= 0 || *hertz > power_of_ten(kPicosecondDigits)) {
    return std::nullopt;
  }
  return Frequency{*hertz};
}

}  // namespace

std::int64_t power_of_ten(int exponent) { return kPowersOfTen[static_cast<std::size_t>(exponent)]; }

std::optional<std::int64_t> Decimal::scaled(int shift) const {
  const int power = exponent + shift;
  if (digits == 0 || power < -kMostDecimalDigits) {
    return 0;
  }
  std::int64_t size = std::abs(digits);
  if (power < 0) {
    size = (size + power_of_ten(-power) / 2) / power_of_ten(-power);
  } else if (power > kMostDecimalDigits ||
             __builtin_mul_overflow(size, power_of_ten(power), &size) ||
             size > kLongestTime.count()) {
    return std::nullopt;
  }
  return digits < 0 ? -size : size;
}

bool Decimal::is_whole() const {
  return digits == 0 || exponent >= 0 ||
         (exponent >= -kMostDecimalDigits && digits % power_of_ten(-exponent) == 0);
}

double Decimal::value() const {
  return exponent <= 0 && exponent >= -kMostDecimalDigits
             ? static_cast<double>(digits) / static_cast<double>(power_of_ten(-exponent))
             : static_cast<double>(digits) * std::pow(10.0, exponent);
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  constexpr std::uint64_t kLargestExponent = 400;
  const bool negative = take_sign(text);
  Decimal number;
  bool fraction = false;
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    if (is_digit(text[at])) {
      const bool room = number.digits < kPowersOfTen[kMostDecimalDigits - 1];
      number.digits = room ? number.digits * 10 + (text[at] - '0') : number.digits;
      number.exponent += (room ? 0 : 1) - (fraction ? 1 : 0);
    } else if (!fraction && (text[at] == '.' || text[at] == ',')) {
      fraction = true;
    } else {
      break;
    }
  }
  if (at == (fraction ? 1 : 0)) {
    return std::nullopt;
  }
  if (at < text.size()) {
    std::string_view power = text.substr(at + 1);
    const bool downwards = take_sign(power);
    const auto size = text[at] == 'e' || text[at] == 'E' ? parse_count(power) : std::nullopt;
    if (!size) {
      return std::nullopt;
    }
    number.exponent += static_cast<int>(std::min(*size, kLargestExponent)) * (downwards ? -1 : 1);
  }
  number.digits *= negative ? -1 : 1;
  return number;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc{} || end != text.data() + text.size()) {
    return std::nullopt;
  }
  return count;
}

std::optional<Frequency> parse_rate(std::string_view text) {
  const int shift = take_rate_unit(text);
  const auto number = parse_decimal(text);
  return usable_rate(number ? number->scaled(shift) : std::nullopt);
}

std::optional<Frequency> parse_dsview_rate(std::string_view text) {
  std::string_view number = text;
  const int shift = take_rate_unit(number);
  const std::vector<std::string_view> parts = split(number, '.');
  // No analyzer's rate is a few hertz past a megahertz, so a short fraction is an ordinary one.
  if (parts.size() != 2 || static_cast<int>(parts[1].size()) < shift - 2) {
    return parse_rate(text);
  }
  const auto whole = parse_rate(parts[0]);
  const auto remainder = parse_rate(parts[1]);
  const auto hertz = whole ? Decimal{whole->hertz}.scaled(shift) : std::nullopt;
  return hertz && remainder ? usable_rate(*hertz + remainder->hertz) : parse_rate(text);
}

}  // namespace lcdcheck::capture
