#pragma once

#include <optional>
#include <vector>

#include "lcdcheck/harness/rules/busy_clock.hpp"
#include "lcdcheck/harness/rules/hd44780/step.hpp"

namespace lcdcheck::rules::character {

// A typical chip on the same wires. It drops what comes while it is busy, and pairs nibbles as they
// come, whatever the host meant. Until it first loses something it is the same as the judge's own
// model, so it takes a copy of that only then.
class LikelyChip {
 public:
  // `module` and `meant` must outlive it.
  LikelyChip(const Module& module, const Conditions& conditions,
             const controller::CharacterModel& meant);

  // Call the first before `meant` takes the transfer, and the second after.
  void expect(const Transfer& transfer) {
    if (clock_.is_busy_at(transfer.begin) && !transfer.is_status()) [[unlikely]] {
      part_ways();
    }
  }
  void take(const Step& step) {
    if (own_ || step.transfer.is_status() || step.is(Operation::kFunctionSet)) {
      take_with_care(step);
    } else {
      clock_.start(step.effect.instruction, step.transfer.end);
    }
  }
  void take_stray(const Transfer& nibble);
  void power_on(Instant when);

  // Nullopt while it has lost nothing.
  std::optional<Screen> screen() const;

 private:
  [[gnu::noinline]] void part_ways();
  [[gnu::noinline]] void take_with_care(const Step& step);
  void take_as_framed(const Step& step);
  void take_strobe_by_strobe(const Transfer& transfer);
  void take_strobe(Transfer strobe);
  void start(const Instruction* instruction, const Transfer& transfer);
  bool is_wide(const controller::CharacterModel& model) const;

  const Controller* controller_;
  const controller::CharacterModel* meant_;
  bool is_strobed_;  // on any other bus, DL changes nothing
  bool by_nibbles_;
  BusyClock clock_;
  std::optional<controller::CharacterModel> own_;
  bool was_reset_ = false;    // power-on was seen, or an init, which usually follows it
  bool out_of_step_ = false;  // its bytes do not begin where the host's do
  std::optional<Transfer> first_half_;
  std::vector<Transfer> strays_;  // those that may lie between the next byte's halves
};

}  // namespace lcdcheck::rules::character
