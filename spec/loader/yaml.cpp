#include "lcdcheck/spec/loader/yaml.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lcdcheck/spec/loader/yaml_value.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::yaml {
namespace {

char canonical_letter(char letter) {
  return letter == '-' || letter == ' '   ? '_'
         : letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a')
                                          : letter;
}

bool is_same_word(std::string_view one, std::string_view other) {
  return std::ranges::equal(trim(one), trim(other), {}, canonical_letter, canonical_letter);
}

std::size_t index_among(const Node& place, std::string_view kind, std::string_view given,
                        const std::vector<std::string>& choices) {
  for (std::size_t index = 0; index < choices.size(); ++index) {
    if (is_same_word(choices[index], given)) {
      return index;
    }
  }
  place.refuse("unknown {} '{}'; {}", kind, given, suggest(given, choices));
}

}  // namespace

std::string canonical(std::string_view word) {
  std::string result(trim(word));
  std::ranges::transform(result, result.begin(), canonical_letter);
  return result;
}

bool Node::is_map() const { return value_->kind == Kind::kMap; }
bool Node::is_list() const { return value_->kind == Kind::kList; }
bool Node::is_scalar() const { return value_->kind == Kind::kScalar; }
bool Node::is_empty() const { return value_->kind == Kind::kEmpty; }
const std::string& Node::file() const { return *value_->file; }
int Node::line() const { return value_->line; }
const std::string& Node::key() const { return value_->key; }

void Node::throw_here(std::string_view message) const {
  throw Error("{}:{}: {}", file(), line(), message);
}

std::string Node::subject() const { return key().empty() ? "this entry" : "'" + key() + "'"; }

const std::vector<Node>& Node::map_entries() const {
  if (is_list() || is_scalar()) {
    refuse("{} must hold 'key: value' pairs, with a space after each colon, but it is {}",
           subject(), is_list() ? "a list" : "the text '" + value_->text.substr(0, 60) + "'");
  }
  return value_->children;
}

void Node::allow_keys(const std::vector<std::string>& keys) const {
  for (const Node& entry : map_entries()) {
    entry.key_choice("key", keys);
  }
}

std::optional<Node> Node::find(std::string_view key) const {
  for (const Node& entry : map_entries()) {
    if (is_same_word(entry.key(), key)) {
      return entry;
    }
  }
  return std::nullopt;
}

Node Node::at(std::string_view key) const {
  if (auto entry = find(key)) {
    return *std::move(entry);
  }
  refuse("'{}' is missing{}; add it", key, value_->key.empty() ? "" : " from " + subject());
}

std::vector<Node> Node::entries() const { return map_entries(); }

std::vector<Node> Node::entries_under(std::string_view key) const {
  const std::optional<Node> map = find(key);
  return map ? map->entries() : std::vector<Node>();
}

std::vector<Node> Node::items_under(std::string_view key) const {
  const std::optional<Node> list = find(key);
  return list ? list->items() : std::vector<Node>();
}

void Node::check_format(int newest) const {
  constexpr int kAnyFormat = 1'000'000;
  const auto format = find("format");
  if (format && format->whole_number(1, kAnyFormat) > newest) {
    format->refuse("this file is in format {}, and this lcdcheck reads up to format {}; upgrade it",
                   format->text(), newest);
  }
}

std::vector<Node> Node::items() const {
  if (is_map()) {
    refuse("{} must be a list; start each item with '- '", subject());
  }
  return is_scalar() ? std::vector{*this} : value_->children;
}

const std::string& Node::text() const {
  if (is_empty()) {
    refuse("{} has no value; give one", subject());
  }
  if (!is_scalar()) {
    refuse("{} must be a single value, but it is {}; put it in quotes if it is text", subject(),
           is_list() ? "a list" : "a map");
  }
  return value_->text;
}

bool Node::boolean() const {
  return choice("value", {"true", "false", "yes", "no", "on", "off"}) % 2 == 0;
}

std::int64_t Node::whole_number(std::int64_t least, std::int64_t most) const {
  const std::string typed = lower_case(trim(text()));
  std::string_view digits = typed;
  const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0b") ? 2 : 10;
  digits.remove_prefix(base != 10 ? 2 : digits.starts_with('+') ? 1 : 0);
  if (base == 10 && digits.ends_with(".0")) {
    digits.remove_suffix(2);
  }
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error != std::errc{} || end != digits.end() || value < least || value > most) {
    refuse("{} must be a whole number from {} to {}, but it is '{}'", subject(), least, most,
           text());
  }
  return value;
}

std::string Node::number_text() const {
  std::string typed(trim(text()));
  const std::size_t comma = typed.find_first_not_of("+-0123456789");
  if (comma == std::string::npos || comma == 0 || typed[comma] != ',') {
    return typed;
  }
  const std::size_t end = std::min(typed.find_first_not_of("0123456789", comma + 1), typed.size());
  const bool may_group_thousands = end - comma - 1 == 3 && typed[0] != '0';
  if (may_group_thousands || typed.find_first_of(",.", end) != std::string::npos) {
    refuse(
        "the comma in '{}' may be a decimal comma or a thousands separator; use a decimal point "
        "and no separator",
        typed);
  }
  typed[comma] = '.';
  return typed;
}

double Node::number() const {
  const std::string typed = number_text();
  const std::string_view digits = std::string_view(typed).substr(typed.starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc{} || end != digits.end() || !std::isfinite(value)) {
    refuse("{} must be a number, but it is '{}'", subject(), text());
  }
  return value;
}

Duration Node::duration() const {
  const Duration time = parsed_number(parse_duration);
  if (time < Duration::zero()) {
    refuse("'{}' is negative; give a time of 0 or more", text());
  }
  return time;
}

Frequency Node::frequency() const { return parsed_number(parse_frequency); }
Voltage Node::voltage() const { return parsed_number(parse_voltage); }
Current Node::current() const { return parsed_number(parse_current); }

std::size_t Node::choice(std::string_view kind, const std::vector<std::string>& choices) const {
  return index_among(*this, kind, text(), choices);
}

std::size_t Node::key_choice(std::string_view kind, const std::vector<std::string>& choices) const {
  return index_among(*this, kind, key(), choices);
}

std::filesystem::path Node::path() const {
  std::string typed = text();
  std::replace(typed.begin(), typed.end(), '\\', '/');
  return std::filesystem::path(file()).parent_path() / typed;
}

}  // namespace lcdcheck::yaml
