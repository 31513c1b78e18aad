#include "lcdcheck/decoders/capture/vcd/tokens.hpp"

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture::vcd {

bool Tokens::next_block() {
  at = end = nullptr;
  const std::string_view block = text.next();
  if (!block.empty()) {
    at = block.data();
    end = at + block.size();
  }
  return !block.empty();
}

std::string_view Tokens::next() {
  do {
    for (; at != end; ++at) {
      if (!is_blank(*at)) {
        const char* const start = at;
        at = end_of_word(at);
        return {start, at};
      }
    }
  } while (next_block());
  return {};
}

std::string Tokens::rest_of_section(std::string_view keyword) {
  constexpr std::size_t kLongestKept = 4 * kKibibyte;
  const std::string name = excerpt(keyword);
  std::string words;
  for (std::string_view word = next(); !equal_ignoring_case(word, "$end"); word = next()) {
    if (word.empty()) {
      refuse(fmt::format("the file is cut short inside {}", name));
    }
    if (words.size() < kLongestKept) {
      words.append(words.empty() ? "" : " ").append(word);
    }
  }
  return words;
}

std::uint64_t Tokens::line() const {
  return at != nullptr ? text.line_of(at) : text.lines_passed();
}

void Tokens::refuse(std::string_view fault) const {
  throw Damage("line {}: {}; export the capture again", line(), fault);
}

}  // namespace lcdcheck::capture::vcd
