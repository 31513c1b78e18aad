#pragma once

#include <array>

#include "lcdcheck/harness/rules/hd44780/step.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"

namespace lcdcheck::rules::character {

// advice.flicker: the screen is cleared and mostly the same text drawn again, time after time.
class FlickerAdvice {
 public:
  explicit FlickerAdvice(Ledger& ledger);

  void take(const Step& step);
  void take_character(std::uint8_t code, std::uint8_t address) {
    if (code != ' ') {
      frame_[address % frame_.size()] = code;
    }
  }

 private:
  // The visible characters written since a Clear, by address; 0 where there is none.
  using Frame = std::array<std::uint8_t, 128>;

  void take_clear(const Step& step);

  Ledger* ledger_;
  Frame frame_{};
  Frame frame_before_{};
  std::optional<Instant> cleared_;
  Instant streak_start_;
  int streak_ = 0;  // Clears in a row that each came soon, and wiped much the same text
};

}  // namespace lcdcheck::rules::character
