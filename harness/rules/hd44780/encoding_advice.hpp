#pragma once

#include <array>
#include <bitset>

#include "lcdcheck/harness/rules/hd44780/step.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"

namespace lcdcheck::rules::character {

// advice.character_set: text that was meant for a terminal, and means something else in this ROM.
class EncodingAdvice {
 public:
  EncodingAdvice(const Module& module, Ledger& ledger);

  void take(const Step& step);
  void take_next_character(const Transfer& transfer, const controller::CharacterModel& model);
  void finish();

 private:
  [[gnu::noinline]] void judge_code(const Transfer& transfer,
                                    const controller::CharacterModel& model);
  void take_control_code(const Transfer& transfer);

  Ledger* ledger_;
  // The bytes of text since the last instruction.
  bool in_text_ = false;
  std::array<std::uint8_t, 2> before_{};  // the last two, the latest first
  bool has_utf8_ = false;

  bool saw_init_ = false;
  std::bitset<8> defined_glyphs_;
  std::array<std::optional<Instant>, 16> control_codes_;  // when each first followed printable text
  std::optional<Instant> line_ending_;                    // the first CR LF
};

}  // namespace lcdcheck::rules::character
