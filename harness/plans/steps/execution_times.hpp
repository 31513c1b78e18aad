#pragma once

#include <map>

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/plans/steps/session.hpp"

namespace lcdcheck::plans {

// What the busy flag showed of one instruction, timed from its end.
struct BusyBracket {
  Duration busy_at{};                   // it was still busy this late
  Duration ready_by = Duration::max();  // and it had finished this early
};
using BusyBrackets = std::map<Operation, BusyBracket>;

// Takes the brackets from the capture, whose times are true however slow the adapter is.
class BusyTimer final : public analysis::Observer {
 public:
  // `module` must outlive the timer.
  BusyTimer(const Module& module, Duration resolution);

  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;
  const BusyBrackets& brackets() const { return brackets_; }

 private:
  InstructionIndex index_;
  const Instruction* status_;
  Duration resolution_;
  const Instruction* running_ = nullptr;
  Instant started_;
  BusyBrackets brackets_;
};

// Sizes the driver's waits for this unit, so that one that is too slow fails for that alone.
void fit_waits_to_unit(Session& session);

// After a probe that failed: notes an oscillator that is too slow even for the probe's waits.
void look_for_crawling_oscillator(Session& session);

// Closes in on the end of each instruction. The brackets are those that were programmed, and an
// adapter may have taken longer.
BusyBrackets sample_execution_times(Session& session);

// `captured` says whether the brackets are a BusyTimer's.
reports::StepResult judge_execution_times(const Module& module, const BusyBrackets& brackets,
                                          bool captured, diagnosis::Symptoms& symptoms);

}  // namespace lcdcheck::plans
