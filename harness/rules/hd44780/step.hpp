#pragma once

#include <fmt/core.h>

#include "lcdcheck/decoders/controller/hd44780/character_model.hpp"
#include "lcdcheck/harness/rules/common/step.hpp"
#include "lcdcheck/spec/vocabulary/evidence.hpp"

namespace lcdcheck::rules::character {

inline constexpr std::size_t kRowsPerGlyph = 8;

inline bool is_printable(std::uint8_t code) { return code >= ' ' && code <= '~'; }

// One transfer with what it did, as each group of rules sees it. `model` is the state after it.
// Where CharacterModel::continues_text() holds, a group's take_next_character() stands in for its
// take().
struct Step : rules::Step {
  const controller::CharacterEffect& effect;
  const controller::CharacterModel& model;

  bool touches(controller::Ram ram) const { return effect.location && effect.location->ram == ram; }
  // A data write that is not known to go anywhere but display RAM.
  bool writes_text() const {
    return is_data_write() && (!effect.location || touches(controller::Ram::kDisplay));
  }
};

// For an instruction that interrupts text and whose code is a character.
inline Explanation explain_rs_slip(const Transfer& command, const std::string& consequence) {
  return {fmt::format("In the middle of text, 0x{0:02X} ('{0:c}') came with RS low, at {1}. {2}",
                      command.value, to_string(command.begin), consequence),
          "It was most likely meant as a character. Look at RS at that instant: a second thread or "
          "an interrupt that uses the port, a loose wire, or too little setup time."};
}

}  // namespace lcdcheck::rules::character
