#include "lcdcheck/harness/rules/hd44780/placement_advice.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::rules::character {
namespace {

// Drivers that hard-code their row addresses do so for one of the two common four-row sizes.
constexpr std::array<unsigned, 2> kCommonWidths{20, 16};

bool is_ink(std::uint8_t code) { return code != ' ' && is_printable(code); }

bool is_in_wrong_mode(const controller::CharacterModel& model) {
  return model.layout() == nullptr &&
         model.module().glass.panel.needs_two_lines == !model.in_two_lines();
}

}  // namespace

PlacementAdvice::PlacementAdvice(const Module& module, Ledger& ledger)
    : module_(&module),
      ledger_(&ledger),
      has_four_rows_(module.glass.cells.height == 4 && usual_layout_of(module) == nullptr) {
  if (has_four_rows_) {
    ledger.declare(Rule::kAdviceRowOverflow, module.glass.source);
    ledger.declare(Rule::kAdviceRowAddress, module.glass.source);
  }
  ledger.declare(Rule::kAdviceOffGlass, module.glass.source);
}

void PlacementAdvice::take(const Step& step) {
  const Transfer& transfer = step.transfer;
  if (transfer.is_status()) {
    return;
  }
  const std::pair view{step.model.shift(), step.model.in_two_lines()};
  scrolling_ = view_ && view_->first != view.first && view.first != 0;
  if (view_ != view || layout_ != step.model.layout()) {
    view_ = view;
    layout_ = step.model.layout();
    note_view(step.model);
  }
  if (!step.writes_text() || !step.effect.location) {
    in_text_ = false;
    return;
  }
  const unsigned address = step.effect.location->address;
  if (transfer.unknown != 0) {
    return;
  }
  if (!std::exchange(in_text_, true)) {
    begin_text(step, address);
  } else if (has_four_rows_) {
    watch_overflow(transfer, address, step.model);
  }
  before_ = {transfer.value, before_[0]};
  // Another rule reports an address that does not exist.
  if (!step.effect.out_of_range) {
    note_ink(transfer, address, step.model);
  }
}

void PlacementAdvice::take_next_character(const Transfer& transfer, unsigned address,
                                          const controller::CharacterModel& model) {
  scrolling_ = false;
  if (has_four_rows_) {
    watch_overflow(transfer, address, model);
  }
  before_ = {transfer.value, before_[0]};
  note_ink(transfer, address, model);
}

// Another rule reports the wrong line mode.
void PlacementAdvice::note_ink(const Transfer& transfer, unsigned address,
                               const controller::CharacterModel& model) {
  if (!ink_[address] && is_ink(transfer.value) && !is_in_wrong_mode(model) &&
      ledger_->covers(transfer.begin)) {
    ink_[address] = Ink{transfer.begin, transfer.value};
  }
}

void PlacementAdvice::begin_text(const Step& step, unsigned address) {
  before_ = {};
  crossed_.reset();
  suspect_.reset();
  if (!has_four_rows_) {
    return;
  }
  ledger_->kept(Rule::kAdviceRowOverflow);
  const std::vector<unsigned>& starts = module_->glass.row_starts;
  if (address == starts[2] || address == starts[3]) {
    own_lower_rows_ = true;
    return;
  }
  for (const unsigned width : kCommonWidths) {
    if (address == starts[0] + width || address == starts[1] + width) {
      suspect_ = ForeignRow{step.transfer.begin, address, width};
    }
  }
  // A narrower glass's address is also a place near the end of our row, where short text belongs.
  if (suspect_ && !foreign_row_ && std::cmp_greater(suspect_->width, module_->glass.cells.width)) {
    foreign_row_ = suspect_;
  }
}

void PlacementAdvice::watch_overflow(const Transfer& transfer, unsigned address,
                                     const controller::CharacterModel& model) {
  const std::vector<unsigned>& starts = module_->glass.row_starts;
  // A driver that refreshes all of RAM in one go crosses too, but seldom with a word under way.
  const bool just_crossed = std::exchange(crossed_, std::nullopt).has_value();
  if ((address == starts[2] || address == starts[3]) &&
      (is_ink(before_[0]) || is_ink(before_[1])) && model.modes().increment.value_or(true) &&
      model.modes().shift.value_or(0) == 0) {
    crossed_ = transfer.begin;
  }
  if ((!crossed_ && !just_crossed) || !is_ink(transfer.value)) {
    return;
  }
  crossed_.reset();
  if (suspect_ && !foreign_row_) {
    foreign_row_ = suspect_;
  }
  ledger_->broken(Rule::kAdviceRowOverflow, transfer.begin, [&] {
    const int row = address < starts[1] ? 1 : 2;
    return Explanation{fmt::format("Text ran past the end of row {} and went on in row {}, not {}.",
                                   row, row + 2, row + 1)};
  });
}

void PlacementAdvice::note_view(const controller::CharacterModel& model) {
  // The modes before the init are not ones that text is shown in.
  // A relative's other layouts may come and go once there is text.
  if ((is_in_wrong_mode(model) && variant_of(module_->controller).layouts.empty()) ||
      std::ranges::none_of(ink_, [](const auto& ink) { return ink.has_value(); })) {
    ever_shown_.reset();
  }
  const Size cells = module_->glass.cells;
  for (int row = 0; row < cells.height; ++row) {
    for (int column = 0; column < cells.width; ++column) {
      if (const std::optional<std::uint8_t> address = model.address_at(column, row)) {
        ever_shown_[*address] = true;
      }
    }
  }
}

void PlacementAdvice::finish(const controller::CharacterModel& model) {
  judge_row_address();
  // With no Clear or Home, the display may have been shifted before the capture began.
  if (model.modes().shift && !scrolling_) {
    judge_off_glass(model);
  }
  state_wiring(model);
}

void PlacementAdvice::judge_row_address() {
  if (own_lower_rows_) {
    ledger_->kept(Rule::kAdviceRowAddress);
  } else if (foreign_row_) {
    const ForeignRow row = *foreign_row_;
    ledger_->broken(Rule::kAdviceRowAddress, row.time, [&] {
      const Glass& glass = module_->glass;
      return Explanation{fmt::format(
          "Text starts at 0x{:02X}, which begins a row on {}x4 glass. On this {}x4 glass rows 3 "
          "and 4 begin at 0x{:02X} and 0x{:02X}, so it {}.",
          row.address, row.width, glass.cells.width, glass.row_starts[2], glass.row_starts[3],
          std::cmp_greater(row.width, glass.cells.width) ? "is indented"
                                                         : "begins at the end of another row")};
    });
  }
}

void PlacementAdvice::judge_off_glass(const controller::CharacterModel& model) {
  std::vector<std::pair<std::size_t, Ink>> hidden;
  bool any_ink = false;
  for (std::size_t address = 0; address < kAddresses; ++address) {
    const std::optional<Ink>& ink = ink_[address];
    any_ink = any_ink || ink;
    if (ink && !ever_shown_[address]) {
      hidden.emplace_back(address, *ink);
    }
  }
  if (hidden.empty()) {
    if (any_ink) {
      ledger_->kept(Rule::kAdviceOffGlass);
    }
    return;
  }
  const auto first =
      std::ranges::min_element(hidden, {}, [](const auto& one) { return one.second.time; });
  ledger_->broken(Rule::kAdviceOffGlass, first->second.time, [&] {
    std::string text = model.text_of(first->second.code);
    // One blank between two words is part of the text.
    for (auto next = first + 1; next != hidden.end() && next->first <= next[-1].first + 2; ++next) {
      text += std::string(next->first - next[-1].first - 1, ' ') + model.text_of(next->second.code);
    }
    const Size cells = module_->glass.cells;
    return Explanation{fmt::format(
        "\"{}\" went to display RAM from 0x{:02X} on, which this {}x{} glass never shows, and no "
        "shift brings it into view.",
        text, first->first, cells.width, cells.height)};
  });
}

void PlacementAdvice::state_wiring(const controller::CharacterModel& model) {
  const Glass& glass = module_->glass;
  const int half = glass.cells.width / 2;
  const bool past_the_middle =
      std::any_of(ink_.begin() + half, ink_.end(), [](const auto& ink) { return ink.has_value(); });
  if (glass.panel.needs_two_lines || !past_the_middle) {
    return;
  }
  ledger_->assumed(
      model.in_two_lines()
          ? fmt::format("The glass is taken to be wired as {}x2, as most of this size is, with its "
                        "right half on the second line.",
                        half)
          : fmt::format("The glass is taken to be wired as one line of {0}. Most of this size is "
                        "wired as {1}x2, and shows only the left {1} characters in one-line mode: "
                        "if the right half is blank, set N = 1 and write it from address 0x40.",
                        glass.cells.width, half));
}

}  // namespace lcdcheck::rules::character
