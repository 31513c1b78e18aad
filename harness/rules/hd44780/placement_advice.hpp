#pragma once

#include <array>
#include <bitset>

#include "lcdcheck/harness/rules/hd44780/step.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"

namespace lcdcheck::rules::character {

// Text that lands somewhere else on the glass than was meant, or nowhere: advice.row_overflow,
// advice.row_address and advice.off_glass.
class PlacementAdvice {
 public:
  PlacementAdvice(const Module& module, Ledger& ledger);

  void take(const Step& step);
  void take_next_character(const Transfer& transfer, unsigned address,
                           const controller::CharacterModel& model);
  void finish(const controller::CharacterModel& model);

 private:
  // Text that starts where a lower row of another size of glass would.
  struct ForeignRow {
    Instant time;
    unsigned address;
    unsigned width;  // of that glass
  };

  // The first visible character that went to an address.
  struct Ink {
    Instant time;
    std::uint8_t code;
  };

  static constexpr std::size_t kAddresses = 256;

  void begin_text(const Step& step, unsigned address);
  void watch_overflow(const Transfer& transfer, unsigned address,
                      const controller::CharacterModel& model);
  void note_ink(const Transfer& transfer, unsigned address,
                const controller::CharacterModel& model);
  void note_view(const controller::CharacterModel& model);
  void judge_row_address();
  void judge_off_glass(const controller::CharacterModel& model);
  void state_wiring(const controller::CharacterModel& model);

  const Module* module_;
  Ledger* ledger_;
  bool has_four_rows_;  // of which the lower two continue the upper two

  // The text since the last instruction.
  bool in_text_ = false;
  std::array<std::uint8_t, 2> before_{};  // the last two bytes, the latest first
  std::optional<Instant> crossed_;        // into a row that does not follow on the glass
  std::optional<ForeignRow> suspect_;

  bool own_lower_rows_ = false;
  std::optional<ForeignRow> foreign_row_;

  std::array<std::optional<Ink>, kAddresses> ink_;
  std::bitset<kAddresses> ever_shown_;
  std::optional<std::pair<int, bool>> view_;  // the shift and line mode that were last noted
  const RamLayout* layout_ = nullptr;         // likewise
  bool scrolling_ = false;                    // the last thing that the host did moved the display
};

}  // namespace lcdcheck::rules::character
