#pragma once

#include <optional>

#include "lcdcheck/decoders/controller/t6963c/graphic_model.hpp"
#include "lcdcheck/harness/rules/busy_clock.hpp"

namespace lcdcheck::rules::graphic {

// A typical chip on the same wires. It drops what comes while it is busy, and ignores commands in
// auto mode. Until it first loses something it is the same as the judge's own model, so it takes a
// copy of that only then.
class LikelyChip {
 public:
  // `module` and `meant` must outlive it.
  LikelyChip(const Module& module, const Conditions& conditions,
             const controller::GraphicModel& meant);

  // Call the first before `meant` takes the transfer, and the second after. `refused` is what
  // meant.refuses() says of it.
  void expect(const Transfer& transfer, bool refused) {
    if (refused || clock_.is_busy_at(transfer.begin)) [[unlikely]] {
      part_ways();
    }
  }
  void take(const Transfer& transfer, const controller::GraphicEffect& effect) {
    if (own_) {
      take_alone(*own_, transfer);
    } else {
      start(transfer, effect);
    }
  }
  // A status read goes here instead.
  void take_status(const Transfer& status, std::optional<controller::AutoMode> mode);
  // For the last of an auto write's bytes, each after a ready status, while it has lost nothing.
  void take_checked_write(const Transfer& byte) { clock_.start(data_byte_, byte.end); }
  bool has_parted() const { return own_.has_value(); }
  void power_on();
  void reset();
  void lose_step();

  // Nullopt while it has lost nothing.
  std::optional<Screen> screen() const;

 private:
  [[gnu::noinline]] void part_ways();
  [[gnu::noinline]] void take_alone(controller::GraphicModel& own, const Transfer& transfer);
  void start(const Transfer& transfer, const controller::GraphicEffect& effect) {
    clock_.start(transfer.is_data() ? data_byte_ : effect.instruction, transfer.end);
  }

  const controller::GraphicModel* meant_;
  const Instruction* data_byte_;
  BusyClock clock_;
  std::optional<controller::GraphicModel> own_;
};

}  // namespace lcdcheck::rules::graphic
