#pragma once

#include <string>

#include "lcdcheck/harness/rules/hd44780/step.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"

namespace lcdcheck::rules::character {

// Text that never shows: advice.text_in_cgram, advice.glyph_overlap and advice.display_off. It also
// quotes the text whose place the capture does not show.
class TextAdvice {
 public:
  explicit TextAdvice(Ledger& ledger);

  void take(const Step& step);
  void take_next_character(std::uint8_t code) {
    ++written_;
    before_ = code;
    was_text_ = is_printable(code);
  }
  void finish(const controller::CharacterModel& model);

 private:
  void take_instruction(const Step& step);
  void take_glyph_row(const Step& step);
  void note_drawing(const Step& step);
  void take_text(const Step& step);

  Ledger* ledger_;

  // The writes since the last instruction.
  std::optional<controller::Location> start_;
  std::optional<Transfer> interruption_;  // that instruction, if it came in the middle of text
  std::size_t written_ = 0;
  std::size_t dot_rows_ = 0;
  std::uint8_t before_ = 0;
  bool was_text_ = false;
  bool reported_ = false;

  std::optional<Instant> first_text_;
  bool ever_lit_ = false;
  std::vector<std::uint8_t> unplaced_;
  std::size_t unplaced_count_ = 0;
};

}  // namespace lcdcheck::rules::character
