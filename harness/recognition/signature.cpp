#include "lcdcheck/harness/recognition/signature.hpp"

#include <algorithm>
#include <array>

#include "lcdcheck/spec/loader/section.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::recognition {
namespace {

constexpr std::size_t kLongestGap = 8;

constexpr std::array<std::pair<std::string_view, Transport>, 11> kTransportNames{
    {{"parallel", Transport::kParallel},
     {"serial", Transport::kSerial},
     {"bytes", Transport::kBytes},
     {"synced-upper-first", Transport::kSyncedUpperFirst},
     {"synced-lowest-first", Transport::kSyncedLowestFirst},
     {"nine-bit", Transport::kNineBit},
     {"ten-bit", Transport::kTenBit},
     {"shift-register", Transport::kShiftRegister},
     {"i2c-bytes", Transport::kI2cBytes},
     {"i2c-control", Transport::kI2cControl},
     {"i2c-registers", Transport::kI2cRegisters}}};

Signature read_signature(const yaml::Node& entry) {
  entry.allow_keys(
      {"chip", "module", "bus", "sign", "on", "addresses", "beside", "needs", "source"});
  const auto text_under = [&](std::string_view key) {
    const auto found = entry.find(key);
    return found ? found->text() : "";
  };
  Signature signature{entry.at("chip").text(), text_under("module"), text_under("bus"),
                      entry.at("sign").text()};
  std::vector<std::string> names(kTransportNames.size());
  std::ranges::transform(kTransportNames, names.begin(), [](const auto& row) { return row.first; });
  for (const yaml::Node& item : entry.items_under("on")) {
    signature.transports.push_back(kTransportNames[item.choice("transport", names)].second);
  }
  if (signature.transports.empty()) {
    // All that carry a display's own commands and data.
    using enum Transport;
    signature.transports = {kParallel, kSerial, kSyncedUpperFirst, kSyncedLowestFirst,
                            kNineBit,  kTenBit, kI2cControl};
  }
  for (const yaml::Node& item : entry.items_under("addresses")) {
    signature.addresses.push_back(loader::read_byte(item));
  }
  for (const yaml::Node& item : entry.items_under("beside")) {
    signature.beside.push_back(loader::read_byte(item));
  }
  signature.needs = patterns_under(entry, "needs");
  return signature;
}

}  // namespace

std::vector<Pattern> patterns_under(const yaml::Node& entry, std::string_view key) {
  std::vector<Pattern> patterns;
  for (const yaml::Node& item : entry.items_under(key)) {
    patterns.push_back(item.parsed([](const std::string& text) { return Pattern(text); }));
  }
  return patterns;
}

Pattern::Pattern(std::string_view text) {
  constexpr std::string_view kTimes = " times ";
  if (const std::size_t at = text.find(kTimes); at != std::string_view::npos) {
    times_ = std::stoi(std::string(text.substr(0, at)));
    text.remove_prefix(at + kTimes.size());
  }
  for (const std::string_view alternative : split(text, '|')) {
    std::vector<Token>& tokens = alternatives_.emplace_back();
    for (const std::string_view token : split(trim(alternative), ' ')) {
      const std::size_t brace = token.find('{');
      const std::size_t repeats =
          brace == std::string_view::npos ? 1 : std::stoul(std::string(token.substr(brace + 1)));
      tokens.insert(tokens.end(), repeats, parse_token(token.substr(0, brace)));
    }
  }
}

Pattern::Token Pattern::parse_token(std::string_view text) {
  Token token{
      .is_data = text.starts_with('d'), .lone_nibble = text.ends_with('?'), .is_gap = text == "*"};
  if (token.is_gap) {
    return token;
  }
  const std::string_view digits = text.substr(token.is_data ? 1 : 0);
  const unsigned width = digits.size() == 2 ? 4 : 1;
  const std::string_view alphabet = std::string_view("0123456789ABCDEF").substr(0, 1U << width);
  if (digits.size() * width != 8 ||
      digits.find_first_not_of(std::string(alphabet) + "x?") != std::string_view::npos) {
    throw Error("'{}' is neither two hex digits nor eight bits; write it like 3x or 001xxx01",
                text);
  }
  for (const char digit : digits) {
    const std::size_t value = alphabet.find(digit);
    const bool fixed = value != std::string_view::npos;
    token.value = static_cast<std::uint8_t>(unsigned{token.value} << width | (fixed ? value : 0));
    token.mask = static_cast<std::uint8_t>(unsigned{token.mask} << width |
                                           (fixed ? alphabet.size() - 1 : 0));
  }
  return token;
}

bool Pattern::opens(std::span<const Token> tokens, std::span<const Word> words) {
  for (; !tokens.empty() && !tokens[0].is_gap;
       tokens = tokens.subspan(1), words = words.subspan(1)) {
    if (words.empty() || (words[0].value & tokens[0].mask) != tokens[0].value ||
        words[0].is_data != tokens[0].is_data || words[0].lone_nibble != tokens[0].lone_nibble) {
      return false;
    }
  }
  for (std::size_t gap = 0; !tokens.empty(); ++gap) {
    if (opens(tokens.subspan(1), words.subspan(gap))) {
      return true;
    }
    if (gap == std::min(kLongestGap, words.size()) || words[gap].is_data) {
      return false;
    }
  }
  return true;
}

std::optional<Instant> Pattern::find(std::span<const Word> words) const {
  std::optional<Instant> first;
  int found = 0;
  for (std::size_t at = 0; at < words.size() && found < times_; ++at) {
    if (std::ranges::any_of(alternatives_,
                            [&](const auto& tokens) { return opens(tokens, words.subspan(at)); })) {
      first = first.value_or(words[at].time);
      ++found;
    }
  }
  return found == times_ ? first : std::nullopt;
}

std::optional<Instant> Signature::find(const Stream& stream) const {
  if (stream.words.empty() || std::ranges::count(transports, stream.transport) == 0 ||
      (!addresses.empty() && std::ranges::count(addresses, stream.address) == 0) ||
      (!beside.empty() &&
       std::ranges::find_first_of(stream.neighbours, beside) == stream.neighbours.end())) {
    return std::nullopt;
  }
  std::optional<Instant> first;
  for (const Pattern& pattern : needs) {
    const std::optional<Instant> found = pattern.find(stream.words);
    if (!found) {
      return std::nullopt;
    }
    first = std::min(first.value_or(*found), *found);
  }
  return first.value_or(stream.words.front().time);
}

const std::vector<Signature>& signatures() {
  static const std::vector<Signature> kAll = [] {
    std::vector<Signature> all;
    const yaml::Node root = loader::parse_built_in(*loader::built_in_file("signatures.yaml"));
    for (const yaml::Node& entry : root.at("signatures").items()) {
      all.push_back(read_signature(entry));
    }
    return all;
  }();
  return kAll;
}

}  // namespace lcdcheck::recognition
