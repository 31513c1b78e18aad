#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/decoders/controller/t6963c/graphic_model.hpp"
#include "lcdcheck/harness/rules/controller_judge.hpp"

namespace lcdcheck::rules::graphic {

// status.check: before each byte, the last status read must have shown the module ready for it.
// busy.overrun: the module must become ready.
class StatusWatch {
 public:
  // The references must outlive the watch.
  StatusWatch(const Module& module, const Conditions& conditions,
              const controller::GraphicModel& model, Ledger& ledger);

  // Whether a status read may have gone unseen before the next byte.
  void restart(bool excused);
  void take_status(const Transfer& status, std::optional<controller::AutoMode> mode);
  // Any other transfer.
  void take(const Transfer& transfer, const controller::GraphicEffect& effect);
  // Takes pairs of a status and a byte of an auto write, for as long as each status comes in time
  // and shows ready. Copies the bytes out, and returns how many.
  std::size_t take_checked_writes(std::span<const Transfer> pairs, std::uint8_t* bytes);
  void finish();

 private:
  // Nullopt where the capture does not show the bits.
  std::optional<bool> shows_ready(std::optional<controller::AutoMode> mode) const;
  void judge_busy_time(std::optional<controller::AutoMode> mode);
  void judge_status(const Transfer& transfer, std::optional<controller::AutoMode> mode);
  [[gnu::noinline]] void flush();
  Explanation explain_busy(const Transfer& transfer, controller::AutoMode mode) const;

  const controller::GraphicModel* model_;
  Ledger* ledger_;
  bool shows_reads_;
  bool may_miss_reads_ = false;
  Duration access_time_{};
  Duration longest_busy_{};
  std::optional<Instant> busy_since_;
  bool excused_ = true;
  bool polled_ever_ = false;
  std::optional<Transfer> status_;
  std::optional<Instant> first_byte_;
  std::vector<Instant> unchecked_;
};

}  // namespace lcdcheck::rules::graphic
