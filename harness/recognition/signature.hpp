#pragma once

#include <span>
#include <string>

#include "lcdcheck/harness/recognition/stream.hpp"
#include "lcdcheck/spec/loader/yaml.hpp"

namespace lcdcheck::recognition {

// A sequence of writes, in the notation that spec/signatures.yaml explains.
class Pattern {
 public:
  // Throws an Error for a mistake in the notation.
  explicit Pattern(std::string_view text);

  // When it first appears, if it does so often enough.
  std::optional<Instant> find(std::span<const Word> words) const;

 private:
  struct Token {
    std::uint8_t value = 0;
    std::uint8_t mask = 0;
    bool is_data = false;
    bool lone_nibble = false;
    bool is_gap = false;
  };

  static Token parse_token(std::string_view text);
  static bool opens(std::span<const Token> tokens, std::span<const Word> words);

  std::vector<std::vector<Token>> alternatives_;
  int times_ = 1;
};

// Those listed under an optional key.
std::vector<Pattern> patterns_under(const yaml::Node& entry, std::string_view key);

// What gives a chip or a bridge away.
struct Signature {
  std::string chip;
  std::string module;  // the generic module to judge it as, if there is one
  std::string bus;     // set for a bridge
  std::string sign;    // what the patterns look for, in words
  std::vector<Transport> transports;
  std::vector<std::uint8_t> addresses;  // empty for any
  std::vector<std::uint8_t> beside;     // one of these must be on the same I2C bus
  std::vector<Pattern> needs;

  // When the stream first shows it, if it does.
  std::optional<Instant> find(const Stream& stream) const;
};

// The built-in ones, the most telling first.
const std::vector<Signature>& signatures();

}  // namespace lcdcheck::recognition
