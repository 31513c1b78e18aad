#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/vocabulary/quantities.hpp"

// A strict reader for the YAML files that users write. Every Error starts with "file:line: ".
//
//   const yaml::Node root = yaml::load(path);
//   root.check_format(1);
//   root.allow_keys({"format", "bus", "settle"});
//   const Bus bus = root.at("bus").parsed(parse_bus);
//   if (const auto settle = root.find("settle")) { wait = settle->duration(); }
namespace lcdcheck::yaml {

inline constexpr std::size_t kLargestFile = std::size_t{1} << 20U;
inline constexpr std::size_t kDeepestNesting = 32;
inline constexpr std::size_t kMostValues = 100'000;  // counted with every alias expanded

struct Value;

// A value and its place in a file. Copies are cheap, and keep the value alive.
class Node {
 public:
  explicit Node(std::shared_ptr<const Value> value) : value_(std::move(value)) {}

  bool is_map() const;
  bool is_list() const;
  bool is_scalar() const;
  bool is_empty() const;  // nothing, ~ or null

  const std::string& file() const;
  int line() const;
  // The key that this value stands under, as typed. Empty for the root and for a list's items.
  const std::string& key() const;

  template <class... Arguments>
  [[noreturn]] void refuse(fmt::format_string<Arguments...> format,
                           Arguments&&... arguments) const {
    throw_here(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  // Maps. Keys match in any letter case, with '-' or ' ' for '_'. An empty value is an empty map.
  // A repeated key has been refused already, and "<<: *anchor" has been merged.
  void allow_keys(const std::vector<std::string>& keys) const;
  std::optional<Node> find(std::string_view key) const;
  Node at(std::string_view key) const;
  std::vector<Node> entries() const;  // in file order; see key()
  // The entries() or items() of an optional key.
  std::vector<Node> entries_under(std::string_view key) const;
  std::vector<Node> items_under(std::string_view key) const;
  // Refuses a `format` newer than `newest`. A file without one is format 1.
  void check_format(int newest) const;

  // Lists. A lone scalar is a list of one, and an empty value a list of none.
  std::vector<Node> items() const;

  // Scalars. Numbers may have a decimal comma where it cannot be a thousands separator.
  const std::string& text() const;
  bool boolean() const;  // true, yes or on; false, no or off
  // Decimal, or after "0x" or "0b".
  std::int64_t whole_number(std::int64_t least, std::int64_t most) const;
  double number() const;
  Duration duration() const;  // never negative
  Frequency frequency() const;
  Voltage voltage() const;
  Current current() const;
  // The index of the value among `choices`, matched as keys are; `kind` names them in the Error.
  std::size_t choice(std::string_view kind, const std::vector<std::string>& choices) const;
  std::size_t key_choice(std::string_view kind, const std::vector<std::string>& choices) const;
  // A path that the file names, taken from the file's own folder. It may have backslashes.
  std::filesystem::path path() const;

  // These put the file and line before any Error that `parse` throws.
  template <class Parse>
  auto parsed(const Parse& parse) const {
    return located(parse, text());
  }
  template <class Parse>
  auto parsed_key(const Parse& parse) const {
    return located(parse, key());
  }
  // The same, after making a decimal comma a point.
  template <class Parse>
  auto parsed_number(const Parse& parse) const {
    return located(parse, number_text());
  }

 private:
  template <class Parse>
  auto located(const Parse& parse, const std::string& given) const {
    try {
      return parse(given);
    } catch (const Error& error) {
      throw_here(error.what());
    }
  }
  [[noreturn]] void throw_here(std::string_view message) const;
  std::string number_text() const;
  std::string subject() const;
  const std::vector<Node>& map_entries() const;

  std::shared_ptr<const Value> value_;
};

// A file's bytes, or an Error if it is unreadable or larger than kLargestFile.
std::string read_bytes(const std::filesystem::path& path);
// `bytes` may be UTF-8, -16, -32 or Windows-1252, with any line ends. `file` names them in errors.
Node parse(std::string_view bytes, const std::string& file);
Node load(const std::filesystem::path& path);

}  // namespace lcdcheck::yaml
