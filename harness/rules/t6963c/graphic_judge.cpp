#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "lcdcheck/harness/rules/controller_judge.hpp"
#include "lcdcheck/harness/rules/t6963c/command_rules.hpp"
#include "lcdcheck/harness/rules/t6963c/encoding_advice.hpp"
#include "lcdcheck/harness/rules/t6963c/layout_advice.hpp"
#include "lcdcheck/harness/rules/t6963c/likely_chip.hpp"
#include "lcdcheck/harness/rules/t6963c/order_advice.hpp"
#include "lcdcheck/harness/rules/t6963c/status_watch.hpp"

namespace lcdcheck::rules {
namespace graphic {
namespace {

bool changes_layout(Operation operation) {
  using enum Operation;
  return operation == kSetOffsetRegister || operation == kSetTextHome ||
         operation == kSetTextArea || operation == kSetGraphicHome ||
         operation == kSetGraphicArea || operation == kModeSet || operation == kDisplayMode;
}

class Judge final : public ControllerJudge {
 public:
  Judge(const Module& module, const Conditions& conditions, Ledger& ledger)
      : module_(&module),
        ledger_(&ledger),
        read_status_(&module.controller.require(Operation::kReadStatus)),
        shows_reads_(conditions.bus.captured.has(Signal::kRd)),
        power_on_wait_(module.power_on_wait(conditions.bus.supply)),
        model_(module),
        likely_(module, conditions, model_),
        status_(module, conditions, model_, ledger),
        layout_(module, model_, ledger),
        encoding_(module, model_, ledger),
        order_(model_, ledger) {
    using enum Rule;
    const auto& sources = module.controller.rule_sources;
    for (const Rule rule :
         {kStatusCheck, kBusyOverrun, kCommandOperands, kCommandUndefined, kAutoMode, kAddressRange,
          kReadbackMatch, kAdviceDisplayOff, kAdviceAreaOverlap, kAdviceFontWidth,
          kAdviceChipEnable, kAdviceOperandOrder}) {
      const auto source = sources.find(rule);
      ledger.declare(rule, source == sources.end() ? "" : source->second);
    }
    ledger.declare(kAddressRange, module.ram_size.source);
    if (power_on_wait_) {
      ledger.declare(kInitPowerOnWait, power_on_wait_->source);
    }
  }

  void power_on(Instant when, bool observed) override {
    if (observed) {
      powered_ = when;
      model_.power_on();
      likely_.power_on();
      restart(when);
    }
  }

  void reset(Instant when) override {
    model_.reset();
    likely_.reset();
    restart(when);
  }

  void lose_step(Instant /*when*/) override {
    model_.lose_step();
    likely_.lose_step();
    status_.restart(true);
    operands_may_be_lost_ = true;
  }

  void take(const Transfer& transfer) override {
    ledger_->advance(transfer.end);
    judge(transfer);
    transfer_ = transfer;
  }

  [[gnu::flatten]] void take_all(std::span<const Transfer> transfers) override {
    if (!ledger_->covers_everything() || transfers.empty()) {
      ControllerJudge::take_all(transfers);
      return;
    }
    // The last one goes the long way, which leaves its effect behind for listing().
    for (std::size_t at = 0; at < transfers.size(); ++at) {
      at += take_checked_writes(transfers.subspan(at, transfers.size() - at - 1));
      judge(transfers[at]);
    }
    transfer_ = transfers.back();
  }

  void finish(Instant /*end*/) override {
    status_.finish();
    layout_.finish();
    encoding_.finish();
    order_.finish();
    for (std::string& assumption : model_.display().assumptions()) {
      ledger_->assumed(std::move(assumption));
    }
  }

  Screen screen() const override { return model_.screen(); }
  std::optional<Screen> likely_screen() const override { return likely_.screen(); }

  bool has_listing() const override {
    // A run of data before the capture's first command is the rest of an auto write, not operands.
    return transfer_ && !(effect_.is_operand && (effect_.auto_mode || effect_.data_before < 2));
  }

  std::optional<reports::Listing> listing() const override {
    if (!has_listing()) {
      return std::nullopt;
    }
    const Instruction* instruction = effect_.instruction;
    std::string bytes;
    for (int index = 0; instruction != nullptr && index < std::min(instruction->operands, 2);
         ++index) {
      bytes += hex_digits(effect_.operands[static_cast<std::size_t>(index)]) + ' ';
    }
    return reports::Listing{
        .time = transfer_->end,
        .target = transfer_->target,
        .direction = transfer_->direction,
        .bytes = bytes + hex_digits(controller::Bits::of(transfer_->value, transfer_->unknown)),
        .operation = std::string{instruction != nullptr ? instruction->key : "undefined"},
        .meaning = describe(*module_, model_, *transfer_, effect_)};
  }

  // Status checks pace this family, so no wait depends on the oscillator.
  std::optional<reports::Headroom> headroom() const override { return std::nullopt; }

  Touch touch() const override {
    using enum Touch::Kind;
    if (effect_.wrote) {
      if (!effect_.address) {
        return {kUnknown};
      }
      const bool is_text = model_.display().place_in_text(*effect_.address).has_value();
      return {is_text ? kCell : kDots, *effect_.address,
              model_.stored(*effect_.address).value == 0};
    }
    if (effect_.instruction == nullptr) {
      return {kNothing};
    }
    const Operation operation = effect_.instruction->operation;
    const controller::GraphicDisplay display = model_.display();
    if (operation == Operation::kDisplayMode && !display.shows_text() && !display.shows_graphic()) {
      return {kClear};
    }
    const bool redraws = changes_layout(operation) || operation == Operation::kScreenCopy ||
                         operation == Operation::kScreenReverse ||
                         operation == Operation::kFontSelect;
    return {redraws ? kView : kNothing};
  }

 private:
  void judge(const Transfer& transfer) {
    if (transfer.is_status()) {
      take_status(transfer);
    } else {
      take_byte(transfer);
    }
  }

  // Half of all transfers are these, and they change nothing in the model.
  [[gnu::flatten]] void take_status(const Transfer& status) {
    const std::optional<controller::AutoMode> mode = model_.registers().auto_mode;
    likely_.take_status(status, mode);
    status_.take_status(status, mode);
    effect_ = {.instruction = read_status_, .auto_mode = mode};
    flag_is_due_ = flag_is_due_ && !check_error_flag({*module_, model_, status, effect_}, *ledger_);
  }

  // Most traffic is a status that shows ready, and then a byte of an auto write. Takes such pairs
  // from the start, and returns how many transfers that was.
  std::size_t take_checked_writes(std::span<const Transfer> transfers) {
    std::array<std::uint8_t, 128> bytes;
    const std::size_t room = std::min(bytes.size(), model_.room_for_auto_write());
    if (room == 0 || powered_ || flag_is_due_ || likely_.has_parted()) {
      return 0;
    }
    const std::size_t count = status_.take_checked_writes(
        transfers.first(std::min(transfers.size(), 2 * room)), bytes.data());
    if (count != 0) {
      const controller::GraphicAddress first = model_.auto_write(std::span(bytes).first(count));
      for (std::size_t index = 0; index < count; ++index) {
        note_write(static_cast<controller::GraphicAddress>(first + index),
                   transfers[2 * index + 1].end);
      }
      likely_.take_checked_write(transfers[2 * count - 1]);
      ledger_->measured_routinely(Rule::kAddressRange, count);
    }
    return 2 * count;
  }

  [[gnu::flatten, gnu::noinline]] void take_byte(const Transfer& transfer) {
    const bool refused = model_.refuses(transfer);
    likely_.expect(transfer, refused);
    const controller::GraphicEffect effect = model_.apply(transfer);
    likely_.take(transfer, effect);
    check({*module_, model_, transfer, effect}, refused);
    // Last, since copying what was only just written field by field stalls the processor.
    effect_ = effect;
  }

  void check(const Step& step, bool refused) {
    const Transfer& transfer = step.transfer;
    status_.take(transfer, step.effect);
    check_auto_mode(step, refused, *ledger_);
    check_address(step, *ledger_);
    if (!transfer.is_write()) {
      check_read(step, *ledger_);
      return;
    }
    if (powered_) {
      check_power_on_wait(transfer);
    }
    if (!transfer.is_data()) {
      take_command(step);
    }
    if (step.effect.wrote && step.effect.address) {
      note_write(*step.effect.address, transfer.end);
    }
  }

  void note_write(controller::GraphicAddress address, Instant when) {
    layout_.take_write(address, when);
    if (layout_.is_text(address)) {
      encoding_.take_write(address, when);
    }
    order_.take_write();
  }

  void restart(Instant when) {
    status_.restart(false);
    layout_.take_setting(when);
    operands_may_be_lost_ = false;
  }

  [[gnu::noinline]] void take_command(const Step& step) {
    check_defined(step, *ledger_);
    flag_is_due_ = model_.registers().error.has_value();
    const Instruction* command = step.effect.instruction;
    const bool excused = std::exchange(operands_may_be_lost_, false);
    if (command == nullptr) {
      return;
    }
    if (!excused || step.effect.data_before >= static_cast<unsigned>(command->operands)) {
      check_operands(step, *ledger_);
    }
    if (command->operation == Operation::kSetAddressPointer) {
      order_.take_pointer(step.transfer.end);
    } else if (changes_layout(command->operation)) {
      layout_.take_setting(step.transfer.end);
    } else if (!shows_reads_ && step.effect.auto_mode == controller::AutoMode::kRead) {
      model_.lose_step();  // each unseen read moved the pointer
      likely_.lose_step();
    }
  }

  [[gnu::noinline]] void check_power_on_wait(const Transfer& transfer) {
    const Instant powered = *std::exchange(powered_, std::nullopt);
    if (power_on_wait_) {
      ledger_->compare(Rule::kInitPowerOnWait, powered, transfer.begin, power_on_wait_->value,
                       Bound::kMinimum, [&] {
                         return Explanation{fmt::format(
                             "The first write came {} after power-on; the minimum is {}.",
                             to_string_beside(transfer.begin - powered, power_on_wait_->value),
                             to_string_beside(power_on_wait_->value, transfer.begin - powered))};
                       });
    }
  }

  const Module* module_;
  Ledger* ledger_;
  const Instruction* read_status_;
  bool shows_reads_;
  std::optional<Figure<Duration>> power_on_wait_;
  controller::GraphicModel model_;
  LikelyChip likely_;
  StatusWatch status_;
  LayoutAdvice layout_;
  EncodingAdvice encoding_;
  OrderAdvice order_;
  std::optional<Instant> powered_;  // until the first write
  bool operands_may_be_lost_ = false;
  bool flag_is_due_ = false;  // STA6 counts only in the first status that shows ready
  std::optional<Transfer> transfer_;
  controller::GraphicEffect effect_;
};

}  // namespace
}  // namespace graphic

std::unique_ptr<ControllerJudge> make_graphic_judge(const Module& module,
                                                    const Conditions& conditions, Ledger& ledger) {
  return std::make_unique<graphic::Judge>(module, conditions, ledger);
}

}  // namespace lcdcheck::rules
