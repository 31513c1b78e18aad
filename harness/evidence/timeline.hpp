#pragma once

#include <cstdint>
#include <set>
#include <span>

#include "lcdcheck/harness/rules/late_judge.hpp"
#include "lcdcheck/reports/record/timeline_edit.hpp"

namespace lcdcheck::evidence {

// Chooses what a report shows of the instructions. Of a short capture that is all of them. Of a
// long one it is the opening, those around each finding, ever rarer samples of the rest, and the
// end.
//
// Words and screens are slow to make. So they come from a judge that runs far enough behind for the
// choice to be known, and only for what is kept.
//
// Lengths are counted in steps: transfers other than status reads, of which there may be any
// number.
class TimelineKeeper {
 public:
  TimelineKeeper(const Module& module, const rules::Conditions& conditions)
      : late_(module, conditions) {}

  // `raised` is every finding so far, in the order raised.
  void add(const rules::JudgeCall& call, std::span<const reports::Finding> raised);
  reports::Timeline finish(std::span<const reports::Finding> raised);

 private:
  // The calls that have not been replayed. The oldest is 0.
  std::size_t waiting() const { return late_.added() - calls_replayed_; }
  rules::JudgeCall waiting_call(std::size_t index) const {
    return late_.call(calls_replayed_ + index);
  }
  [[gnu::noinline]] void note_findings(std::span<const reports::Finding> raised);
  void replay_one();
  bool wants_step();
  [[gnu::noinline]] void keep(const Transfer& transfer, const rules::ControllerJudge& judge);

  rules::LateJudge late_;
  std::uint64_t calls_replayed_ = 0;
  std::uint64_t steps_added_ = 0;
  std::uint64_t steps_replayed_ = 0;
  std::size_t findings_seen_ = 0;
  std::set<std::uint64_t> stretches_;  // the steps at which those around findings begin
  std::uint64_t keep_until_ = 0;       // a step
  std::uint64_t next_sample_ = 0;      // likewise
  bool has_ended_ = false;
  bool is_keeping_ = true;

  reports::Timeline timeline_;
  std::uint64_t skipped_ = 0;  // instructions since the last one kept
  reports::PatchMaker patches_;
  std::size_t patch_dots_ = 0;
};

}  // namespace lcdcheck::evidence
