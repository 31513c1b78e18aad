#pragma once

#include "lcdcheck/spec/loader/yaml.hpp"

// What the parser builds and Node reads.
namespace lcdcheck::yaml {

enum class Kind : std::uint8_t { kEmpty, kScalar, kList, kMap };

struct Value {
  Kind kind = Kind::kEmpty;
  std::shared_ptr<const std::string> file;
  int line = 0;
  std::string key;
  std::string text;
  std::vector<Node> children;
};

// UTF-8 with LF line ends. Throws an Error for what the parser would misread.
std::string text_to_parse(std::string_view bytes, const std::string& file);

// Two keys or choices are the same if this is.
std::string canonical(std::string_view word);

}  // namespace lcdcheck::yaml
