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

// Two keys or choices are the same if this is.
std::string canonical(std::string_view word);

}  // namespace lcdcheck::yaml
