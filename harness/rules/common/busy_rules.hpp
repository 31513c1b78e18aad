#pragma once

#include <vector>

#include "lcdcheck/harness/rules/common/step.hpp"
#include "lcdcheck/harness/rules/controller_judge.hpp"

namespace lcdcheck::rules {

// Execution times: busy.wait, busy.overrun, the advice on waits, and the oscillator headroom.
class BusyRules {
 public:
  // The range of an oscillator on the chip is how units differ. That of a clock from the board is
  // only what the chip accepts, so no wait is held against its slow end. Nor is one held against a
  // range that no datasheet confirms.
  enum class Clock : std::uint8_t { kOnChip, kFromBoard };

  BusyRules(const Module& module, const Conditions& conditions, Ledger& ledger,
            Clock clock = Clock::kOnChip);

  void take(const Step& step) {
    const Transfer& transfer = step.transfer;
    // Most transfers repeat the one before, after a wait that has already been found ample.
    if (step.instruction != running_ || transfer.begin - last_.end < ample_wait_ ||
        transfer.opens_init) {
      take_with_care(step);
      return;
    }
    ledger_->kept(Rule::kBusyWait);
    ledger_->kept(Rule::kAdviceSlowOscillator);
    last_ = transfer;
    slowest_start_ = transfer.end;
  }
  // The module may be at work on something that was not decoded.
  void lose_track(Instant when);
  // Part of a byte was lost. Until the next init, a status may be read with its halves exchanged.
  void lose_step(Instant when) {
    lose_track(when);
    in_step_ = false;
  }
  // The latest that a legal module can still be busy.
  Instant latest_ready() const { return slowest_start_ + slowest_time_; }
  std::optional<reports::Headroom> headroom() const;

 private:
  struct Times {
    Duration judged;   // at the oscillator that the user asked for
    Duration slowest;  // at the slowest legal one
    Duration longest;  // for which a legal module may stay busy
    Duration tightest_wait = Duration::max();
    Duration ample_wait = Duration::max();  // the shortest that kept every rule
  };

  Times& times_of(const Instruction& instruction);
  [[gnu::noinline]] void take_with_care(const Step& step);
  void take_status(const Step& step);
  void judge_wait(const Step& step);
  Explanation explain_wait(const Step& step) const;

  const Controller* controller_;
  Ledger* ledger_;
  Frequency oscillator_;
  Clock clock_;
  std::vector<Times> times_;  // in the order of the controller's instructions
  Duration longest_{};

  const Instruction* running_ = nullptr;
  Transfer last_;
  Duration ample_wait_ = Duration::max();  // that of `running_`, while nothing else has a say
  bool shown_ready_ = false;
  bool hidden_status_ = false;  // a read whose busy flag the capture does not show
  std::optional<Instant> shown_busy_;
  // A module that dropped an early transfer is still at work on the one before.
  const Instruction* slowest_instruction_ = nullptr;
  Instant slowest_start_;
  Duration slowest_time_{};
  bool in_step_ = true;
  bool started_ = false;
  bool written_ = false;
};

}  // namespace lcdcheck::rules
