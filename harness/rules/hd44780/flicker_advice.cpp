#include "lcdcheck/harness/rules/hd44780/flicker_advice.hpp"

#include <utility>

#include <fmt/core.h>

namespace lcdcheck::rules::character {
namespace {

// Slower than this, a redraw reads as a new page and not as a screen that shimmers.
constexpr Duration kSlowestFlicker = 250ms;
// A few quick redraws are a start-up or a menu.
constexpr int kRedrawsThatFlicker = 5;

}  // namespace

FlickerAdvice::FlickerAdvice(Ledger& ledger) : ledger_(&ledger) {
  ledger.declare(Rule::kAdviceFlicker, "");
}

void FlickerAdvice::take(const Step& step) {
  if (step.is(Operation::kClearDisplay)) {
    take_clear(step);
  } else if (step.writes_text() && step.effect.location) {
    take_character(step.transfer.value, step.effect.location->address);
  }
}

void FlickerAdvice::take_clear(const Step& step) {
  const Instant now = step.transfer.begin;
  int drawn = 0;
  int unchanged = 0;
  for (std::size_t address = 0; address < frame_.size(); ++address) {
    drawn += frame_[address] != 0 ? 1 : 0;
    unchanged += frame_[address] != 0 && frame_[address] == frame_before_[address] ? 1 : 0;
  }
  if (drawn == 0) {
    cleared_ = cleared_.value_or(now);
    return;
  }
  frame_before_ = std::exchange(frame_, {});
  const std::optional<Instant> before = std::exchange(cleared_, now);
  if (!before || now - *before > kSlowestFlicker || 2 * unchanged < drawn ||
      step.model.modes().display_on == false) {
    streak_ = 0;
    streak_start_ = now;
    ledger_->kept(Rule::kAdviceFlicker);
  } else if (++streak_ == kRedrawsThatFlicker) {
    ledger_->broken(Rule::kAdviceFlicker, streak_start_, [&] {
      return Explanation{fmt::format(
          "The screen is cleared and mostly the same text drawn again, {:.0f} times a second. The "
          "text dims or blinks each time.",
          kRedrawsThatFlicker * 1e9 / in_nanoseconds(now - streak_start_))};
    });
  }
}

}  // namespace lcdcheck::rules::character
