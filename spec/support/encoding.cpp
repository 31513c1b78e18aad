#include "lcdcheck/spec/support/encoding.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace lcdcheck {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// A length of 0 means that the bytes end in the middle of the character.
struct Decoded {
  char32_t point = 0;
  std::size_t length = 0;
  bool broken = false;
};

constexpr Decoded broken_character(std::size_t length) { return {kReplacement, length, true}; }
constexpr bool is_surrogate(char32_t point) { return point >= 0xD800 && point <= 0xDFFF; }
constexpr bool is_character(char32_t point) { return point <= 0x10FFFF && !is_surrogate(point); }

char32_t code_unit(std::string_view bytes, std::size_t width, bool big_endian) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < width; ++index) {
    unit = unit << 8U | static_cast<std::uint8_t>(bytes[big_endian ? index : width - 1 - index]);
  }
  return unit;
}

Decoded decode_utf8(std::string_view bytes) {
  const auto lead = static_cast<std::uint8_t>(bytes[0]);
  if (lead < 0x80) {
    return {lead, 1};
  }
  if (lead < 0xC2 || lead > 0xF4) {
    return broken_character(1);
  }
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  char32_t point = lead & (0x7FU >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if (index == bytes.size()) {
      return {};
    }
    if ((bytes[index] & 0xC0) != 0x80) {
      return broken_character(index);
    }
    point = point << 6U | static_cast<char32_t>(bytes[index] & 0x3F);
  }
  const char32_t smallest = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  return point >= smallest && is_character(point) ? Decoded{point, length}
                                                  : broken_character(length);
}

Decoded decode_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() < 2) {
    return {};
  }
  const char32_t first = code_unit(bytes, 2, big_endian);
  if (!is_surrogate(first)) {
    return {first, 2};
  }
  if (first >= 0xDC00) {
    return broken_character(2);
  }
  if (bytes.size() < 4) {
    return {};
  }
  const char32_t second = code_unit(bytes.substr(2), 2, big_endian);
  if (second < 0xDC00 || second > 0xDFFF) {
    return broken_character(2);
  }
  return {0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00), 4};
}

Decoded decode_utf32(std::string_view bytes, bool big_endian) {
  if (bytes.size() < 4) {
    return {};
  }
  const char32_t point = code_unit(bytes, 4, big_endian);
  return is_character(point) ? Decoded{point, 4} : broken_character(4);
}

Decoded decode_character(Encoding encoding, std::string_view bytes) {
  if (encoding == Encoding::kUtf8) {
    return decode_utf8(bytes);
  }
  if (encoding == Encoding::kUtf16Little || encoding == Encoding::kUtf16Big) {
    return decode_utf16(bytes, encoding == Encoding::kUtf16Big);
  }
  return decode_utf32(bytes, encoding == Encoding::kUtf32Big);
}

char32_t from_windows_1252(std::uint8_t byte) {
  constexpr std::u32string_view kFrom0x80 =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD"
      U"\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom0x80.size() == 32);
  return byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80U] : byte;
}

// Text in Latin letters has zeros in the same places of nearly every code unit.
Encoding encoding_from_zeros(std::string_view start) {
  constexpr std::size_t kBytesLookedAt = 256;
  const std::size_t groups = std::min(start.size(), kBytesLookedAt) / 4;
  std::array<std::size_t, 4> zeros{};
  for (std::size_t index = 0; index < groups * 4; ++index) {
    zeros[index % 4] += start[index] == '\0' ? 1U : 0U;
  }
  std::string pattern;
  for (const std::size_t count : zeros) {
    pattern += count * 2 > groups ? '0' : count * 8 <= groups ? 'x' : '?';
  }
  return pattern == "x0x0"   ? Encoding::kUtf16Little
         : pattern == "0x0x" ? Encoding::kUtf16Big
         : pattern == "x000" ? Encoding::kUtf32Little
         : pattern == "000x" ? Encoding::kUtf32Big
                             : Encoding::kUtf8;
}

}  // namespace

DetectedEncoding detect_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, Encoding>, 5> kMarks{
      {{"\xFF\xFE\0\0"sv, Encoding::kUtf32Little},
       {"\0\0\xFE\xFF"sv, Encoding::kUtf32Big},
       {"\xFF\xFE"sv, Encoding::kUtf16Little},
       {"\xFE\xFF"sv, Encoding::kUtf16Big},
       {"\xEF\xBB\xBF"sv, Encoding::kUtf8}}};
  for (const auto& [mark, encoding] : kMarks) {
    if (start.starts_with(mark)) {
      return {encoding, mark.size()};
    }
  }
  return {encoding_from_zeros(start), 0};
}

void append_character(char32_t point, std::string& utf8) {
  if (point < 0x80) {
    utf8 += static_cast<char>(point);
    return;
  }
  unsigned following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  utf8 += static_cast<char>(0xFF80U >> following | point >> (6 * following));
  while (following-- > 0) {
    utf8 += static_cast<char>(0x80U | (point >> (6 * following) & 0x3FU));
  }
}

std::size_t append_as_utf8(Encoding encoding, std::string_view bytes, std::string& utf8) {
  std::size_t used = 0;
  while (used < bytes.size()) {
    const Decoded character = decode_character(encoding, bytes.substr(used));
    if (character.length == 0) {
      break;
    }
    append_character(character.point, utf8);
    used += character.length;
  }
  return used;
}

std::string normalise_text(std::string_view bytes) {
  const auto [encoding, mark_length] = detect_encoding(bytes);
  bytes.remove_prefix(mark_length);
  std::string text;
  text.reserve(bytes.size());
  bool after_return = false;
  while (!bytes.empty()) {
    Decoded character = decode_character(encoding, bytes);
    if (encoding == Encoding::kUtf8 && (character.broken || character.length == 0)) {
      character = {from_windows_1252(static_cast<std::uint8_t>(bytes[0])), 1};
    } else if (character.length == 0) {
      character = broken_character(bytes.size());
    }
    if (character.point != '\n' || !after_return) {
      append_character(character.point == '\r' ? '\n' : character.point, text);
    }
    after_return = character.point == '\r';
    bytes.remove_prefix(character.length);
  }
  return text;
}

}  // namespace lcdcheck
