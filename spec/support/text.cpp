#include "lcdcheck/spec/support/text.hpp"

#include <algorithm>
#include <numeric>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck {
namespace {

char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const bool same = lower_letter(letter) == lower_letter(right[column - 1]);
      const std::size_t replaced = diagonal + (same ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

// The length of the character that starts `text`, or 0 if it is broken or a control character.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  }
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) {
    return 0;
  }
  std::uint32_t point = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) {
      return 0;
    }
    point = point << 6U | static_cast<std::uint32_t>(byte & 0x3F);
  }
  const std::uint32_t smallest = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
  const bool reserved = (point >= 0xD800 && point <= 0xDFFF) || point == 0xFFFE || point == 0xFFFF;
  const bool reorders =
      (point >= 0x202A && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
  return point < smallest || point > 0x10FFFF || reserved || reorders ? 0 : length;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_letter);
  return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char one, char other) { return lower_letter(one) == lower_letter(other); });
}

std::string_view trim(std::string_view text) {
  const auto is_space = [](char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n';
  };
  while (!text.empty() && is_space(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_space(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (auto at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    parts.push_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) {
      result += separator;
    }
    result += part;
  }
  return result;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string printable(std::string_view text) {
  const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~'; };
  std::string result(text.begin(), std::ranges::find_if_not(text, is_plain));
  text.remove_prefix(result.size());
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length == 0) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[0]));
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string suggest(std::string_view given, const std::vector<std::string>& choices) {
  constexpr std::size_t kLongestCompared = 80;
  constexpr std::size_t kMostListed = 24;
  given = given.substr(0, kLongestCompared);
  const std::string* closest = nullptr;
  std::size_t best = given.size() / 3 + 2;
  for (const std::string& choice : choices) {
    const std::size_t distance = edit_distance(given, choice);
    // Of two that are as close, a name that was cut short is the likelier.
    const bool completes = closest != nullptr && distance == best && choice.starts_with(given) &&
                           !closest->starts_with(given);
    if ((distance < best || completes) && distance < choice.size()) {
      best = distance;
      closest = &choice;
    }
  }
  if (closest != nullptr) {
    return fmt::format("did you mean '{}'?", *closest);
  }
  std::vector<std::string> listed = choices;
  if (listed.size() > kMostListed) {
    listed.resize(kMostListed);
    listed.emplace_back("...");
  }
  return "choose from " + join(listed, ", ");
}

std::size_t choose(std::string_view kind, std::string_view given,
                   const std::vector<std::string>& choices) {
  const std::string_view word = trim(given);
  for (std::size_t index = 0; index < choices.size(); ++index) {
    if (equal_ignoring_case(word, choices[index])) {
      return index;
    }
  }
  throw Error("unknown {} '{}'; {}", kind, given, suggest(given, choices));
}

}  // namespace lcdcheck
