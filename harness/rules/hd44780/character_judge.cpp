#include <algorithm>

#include "lcdcheck/harness/rules/common/busy_rules.hpp"
#include "lcdcheck/harness/rules/common/init_flow_rules.hpp"
#include "lcdcheck/harness/rules/common/line_advice.hpp"
#include "lcdcheck/harness/rules/hd44780/encoding_advice.hpp"
#include "lcdcheck/harness/rules/hd44780/flicker_advice.hpp"
#include "lcdcheck/harness/rules/hd44780/likely_chip.hpp"
#include "lcdcheck/harness/rules/hd44780/memory_rules.hpp"
#include "lcdcheck/harness/rules/hd44780/own_advice.hpp"
#include "lcdcheck/harness/rules/hd44780/placement_advice.hpp"
#include "lcdcheck/harness/rules/hd44780/setup_rules.hpp"
#include "lcdcheck/harness/rules/hd44780/stacked_judge.hpp"
#include "lcdcheck/harness/rules/hd44780/text_advice.hpp"
#include "lcdcheck/spec/support/hex_digit.hpp"

namespace lcdcheck::rules {
namespace {

class CharacterJudge final : public ControllerJudge {
 public:
  CharacterJudge(const Module& module, const Conditions& conditions, Ledger& ledger)
      : module_(&module),
        ledger_(&ledger),
        model_(module),
        likely_(module, conditions, model_),
        busy_(module, conditions, ledger),
        flows_(module, conditions.bus.bus, ledger),
        setup_(module, conditions, ledger),
        memory_(module, conditions.bus.bus, ledger),
        text_(ledger),
        encoding_(module, ledger),
        placement_(module, ledger),
        flicker_(ledger),
        lines_(conditions.bus.bus, ledger),
        own_advice_(module, conditions, ledger) {}

  void take(const Transfer& transfer) override {
    likely_.expect(transfer);
    if (model_.continues_text(transfer) && ledger_->covers_everything()) {
      take_next_character(transfer);
    } else {
      take_anything(transfer);
    }
  }

  [[gnu::flatten]] void take_all(std::span<const Transfer> transfers) override {
    for (const Transfer& transfer : transfers) {
      take(transfer);
    }
  }

  void lose_step(Instant when) override {
    busy_.lose_step(when);
    memory_.lose_step();
  }

  void take_stray(const Transfer& nibble) override { likely_.take_stray(nibble); }

  // A reset pin, where there is one, does what power-on does.
  void reset(Instant when) override { power_on(when, true); }

  void power_on(Instant when, bool observed) override {
    setup_.power_on(when, observed);
    if (observed) {
      model_.power_on();
      likely_.power_on(when);
      flows_.power_on();
      own_advice_.power_on();
      const Range<Frequency>& oscillator = module_->controller.oscillator;
      busy_.lose_track(when + rescale(module_->controller.character.reset_busy.value,
                                      *oscillator.typical, *oscillator.min));
    }
  }

  void finish(Instant /*end*/) override {
    flows_.close();
    setup_.finish();
    own_advice_.finish();
    text_.finish(model_);
    encoding_.finish();
    placement_.finish(model_);
    lines_.finish();
    for (std::string& assumption : model_.assumptions()) {
      ledger_->assumed(std::move(assumption));
    }
  }

  Screen screen() const override {
    Screen screen = model_.screen();
    if (setup_.seems_to_lack_init()) {
      screen.display_on = false;
      std::ranges::fill(screen.picture.dots, Dot::kOff);
    }
    return screen;
  }
  std::optional<Screen> likely_screen() const override { return likely_.screen(); }

  bool has_listing() const override { return true; }

  std::optional<reports::Listing> listing() const override {
    const auto digit = [&](int shift) {
      return (transfer_.unknown >> shift & 0xF) != 0 ? '?' : hex_digit(transfer_.value >> shift);
    };
    return reports::Listing{
        .time = transfer_.begin,
        .target = transfer_.target,
        .direction = transfer_.direction,
        .bytes = {digit(4), digit(0)},
        .operation =
            std::string(effect_.instruction != nullptr ? effect_.instruction->key : "undefined"),
        .meaning = controller::describe(model_, transfer_, effect_)};
  }

  std::optional<reports::Headroom> headroom() const override { return busy_.headroom(); }

  Touch touch() const override {
    using enum Touch::Kind;
    if (effect_.is_parameter || !transfer_.is_write()) {
      return {kNothing};
    }
    if (effect_.instruction == nullptr || (transfer_.is_data() && !effect_.location)) {
      return {kUnknown};
    }
    if (transfer_.is_data()) {
      const auto [ram, address] = *effect_.location;
      const bool is_text = ram == controller::Ram::kDisplay;
      return {is_text                          ? kCell
              : ram == controller::Ram::kOther ? kNothing
                                               : kDots,
              static_cast<std::uint32_t>(ram) << 16U | address,
              transfer_.value == (is_text ? module_->controller.character.clear_code.value : 0)};
    }
    switch (effect_.instruction->operation) {
      case Operation::kClearDisplay:
        return {kClear};
      case Operation::kDisplayControl:
        return {model_.modes().display_on == false ? kClear : kView};
      case Operation::kShift:
        return {effect_.instruction->is_set(Field::kMoveDisplay, transfer_.value) ? kView
                                                                                  : kNothing};
      case Operation::kReturnHome:
      case Operation::kFunctionSet:
      case Operation::kConfigure:
        return {kView};
      default:
        return {kNothing};
    }
  }

 private:
  // Most transfers only put the next character into a line, where few rules have more to learn.
  [[gnu::flatten]] void take_next_character(const Transfer& transfer) {
    const std::uint8_t address = model_.add_character(transfer.value);
    transfer_ = transfer;
    effect_.location = {controller::Ram::kDisplay, address};
    const character::Step step{{transfer, effect_.instruction}, effect_, model_};
    likely_.take(step);
    own_advice_.take(step);
    memory_.take_next_character(transfer.value, address);
    busy_.take(step);
    flows_.take(step, true);
    text_.take_next_character(transfer.value);
    encoding_.take_next_character(transfer, model_);
    placement_.take_next_character(transfer, address, model_);
    flicker_.take_character(transfer.value, address);
    lines_.take_data(transfer.value);
  }

  [[gnu::flatten, gnu::noinline]] void take_anything(const Transfer& transfer) {
    const controller::CharacterEffect effect = model_.apply(transfer);
    const character::Step step{{transfer, effect.instruction}, effect, model_};
    likely_.take(step);
    own_advice_.take(step);
    if (effect.is_parameter) {
      busy_.take(step);
    } else {
      setup_.take(step);
      // Before the busy rules, which learn from a ready status.
      memory_.take(step, busy_.latest_ready());
      busy_.take(step);
      flows_.take(step, step.writes_text());
      text_.take(step);
      encoding_.take(step);
      placement_.take(step);
      flicker_.take(step);
      lines_.take(step);
    }
    // Last, since copying what was only just written field by field stalls the processor.
    transfer_ = transfer;
    effect_ = effect;
  }

  const Module* module_;
  Ledger* ledger_;
  controller::CharacterModel model_;
  character::LikelyChip likely_;
  Transfer transfer_;
  controller::CharacterEffect effect_;
  BusyRules busy_;
  InitFlowRules flows_;
  character::SetupRules setup_;
  character::MemoryRules memory_;
  character::TextAdvice text_;
  character::EncodingAdvice encoding_;
  character::PlacementAdvice placement_;
  character::FlickerAdvice flicker_;
  LineAdvice lines_;
  character::OwnAdvice own_advice_;
};

}  // namespace

std::unique_ptr<ControllerJudge> make_character_judge(const Module& module,
                                                      const Conditions& conditions,
                                                      Ledger& ledger) {
  if (module.glass.panel.chip_count() > 1) {
    return character::make_stacked_judge(module, conditions, ledger);
  }
  return std::make_unique<CharacterJudge>(module, conditions, ledger);
}

}  // namespace lcdcheck::rules
