#include "lcdcheck/harness/rules/hd44780/encoding_advice.hpp"

#include <utility>

#include <fmt/core.h>

namespace lcdcheck::rules::character {
namespace {

// The control codes that reach a display by mistake. To the chip they are custom characters.
constexpr std::array<std::pair<std::uint8_t, const char*>, 4> kControlCodes{
    {{'\0', "NUL, the end of a C string"}, {'\t', "TAB"}, {'\n', "LF"}, {'\r', "CR"}}};

constexpr const char* kControlCodeCure =
    "The controller has no control codes. Leave them out (print, not println), and set the address "
    "to start a new row.";

// The codes about which judge_code() has nothing to say.
constexpr std::array<bool, 256> kHarmless = [] {
  std::array<bool, 256> harmless{};
  for (unsigned code = ' '; code <= '~'; ++code) {
    harmless[code] = code != '\\' && code != '$' && code != '@' && code != '_';
  }
  return harmless;
}();

}  // namespace

EncodingAdvice::EncodingAdvice(const Module& module, Ledger& ledger) : ledger_(&ledger) {
  ledger.declare(Rule::kAdviceCharacterSet, module.rom().source);
}

void EncodingAdvice::take(const Step& step) {
  const Transfer& transfer = step.transfer;
  if (step.writes_text()) {
    if (transfer.unknown == 0) {
      if (!std::exchange(in_text_, true)) {
        ledger_->kept(Rule::kAdviceCharacterSet);
      }
      take_next_character(transfer, step.model);
    }
  } else if (!transfer.is_status()) {
    in_text_ = has_utf8_ = false;
    before_ = {};
    saw_init_ = saw_init_ || transfer.opens_init;
    if (step.is_data_write() && step.effect.location && step.touches(controller::Ram::kGlyph)) {
      defined_glyphs_[step.effect.location->address / kRowsPerGlyph % defined_glyphs_.size()] =
          true;
    }
  }
}

void EncodingAdvice::take_next_character(const Transfer& transfer,
                                         const controller::CharacterModel& model) {
  if (!kHarmless[transfer.value]) {
    judge_code(transfer, model);
  }
  before_ = {transfer.value, before_[0]};
}

void EncodingAdvice::judge_code(const Transfer& transfer, const controller::CharacterModel& model) {
  const std::uint8_t value = transfer.value;
  const auto& glyphs = model.rom().glyphs;
  if (value < control_codes_.size() && model.is_custom(value)) {
    take_control_code(transfer);
  }
  // After '[' it is a walk through the character set, not a backslash.
  if (value == '\\' && before_[0] != '[' && glyphs[value].text != "\\") {
    ledger_->broken(Rule::kAdviceCharacterSet, transfer.begin, [&] {
      return Explanation{fmt::format("Code 0x5C is a backslash in ASCII, but this ROM shows '{}'.",
                                     glyphs[value].text)};
    });
  }
  // Where a ROM lacks these three, it has signs in their place that hardly anyone means.
  if ((value == '$' || value == '@' || value == '_') && before_[0] + 1 != value &&
      glyphs[value].text.front() != static_cast<char>(value)) {
    ledger_->broken(Rule::kAdviceCharacterSet, transfer.begin, [&] {
      return Explanation{fmt::format("Code 0x{0:02X} is '{0:c}' in ASCII, but ROM {1} shows '{2}'.",
                                     value, model.rom().name, glyphs[value].text)};
    });
  }
  const bool follows = value >= 0x80 && value <= 0xBF;
  const bool leads = before_[0] == 0xC2 || before_[0] == 0xC3 ||
                     (before_[0] == 0xE2 && value < 0xA0) || before_[0] == 0xCE;
  // Among other codes above 0x7F the pair is more likely the ROM's own script.
  if (follows && leads && (before_[1] < 0x80 || has_utf8_)) {
    has_utf8_ = true;
    ledger_->broken(Rule::kAdviceCharacterSet, transfer.begin, [&] {
      return Explanation{
          fmt::format("The bytes 0x{:02X} 0x{:02X} look like UTF-8, but this ROM shows \"{}{}\".",
                      before_[0], value, glyphs[before_[0]].text, glyphs[value].text)};
    });
  }
}

void EncodingAdvice::take_control_code(const Transfer& transfer) {
  std::optional<Instant>& first = control_codes_[transfer.value];
  if (!first && is_printable(before_[0])) {
    first = transfer.begin;
  }
  if (!line_ending_ && transfer.value == '\n' && before_[0] == '\r') {
    line_ending_ = transfer.begin;
  }
}

void EncodingAdvice::finish() {
  const auto glyph_of = [&](std::uint8_t code) { return code % defined_glyphs_.size(); };
  if (line_ending_) {
    ledger_->broken(Rule::kAdviceCharacterSet, *line_ending_, [&] {
      return Explanation{
          fmt::format("CR and LF were written as text. They show as custom characters {} and {}.",
                      glyph_of('\r'), glyph_of('\n')),
          kControlCodeCure};
    });
  }
  for (const auto& entry : kControlCodes) {
    const std::uint8_t code = entry.first;
    const bool ends_line = code == '\r' || code == '\n';
    const std::optional<Instant>& first = control_codes_[code];
    // Without the init, the glyph may have been defined before the capture. Firmware often uses
    // codes 0 and 9 for its glyphs, and hardly ever the other two.
    if (!first || defined_glyphs_[glyph_of(code)] ||
        (ends_line ? line_ending_.has_value() : !saw_init_)) {
      continue;
    }
    ledger_->broken(Rule::kAdviceCharacterSet, *first, [&] {
      return Explanation{fmt::format("Code 0x{:02X} ({}) was written as text. It shows as custom "
                                     "character {}, which the capture never defines.",
                                     code, entry.second, glyph_of(code)),
                         kControlCodeCure};
    });
  }
}

}  // namespace lcdcheck::rules::character
