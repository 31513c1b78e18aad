#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "lcdcheck/harness/rules/controller_judge.hpp"

namespace lcdcheck::evidence {

// Chooses what a report shows of the instructions: the opening, those around each finding, ever
// rarer samples of the rest, and the end. Drawing a screen is slow, so it is done only for an
// instruction that is known to be kept when it arrives.
class TimelineKeeper {
 public:
  // `raised` is every finding so far, in the order raised.
  void add(const Transfer& transfer, const rules::ControllerJudge& judge,
           std::span<const reports::Finding> raised);
  // `final_screen` is null where it is not known.
  reports::Timeline finish(const Screen* final_screen);

 private:
  bool fold_poll(reports::Listing& listing);
  bool wants(Instant time, std::span<const reports::Finding> raised);
  void keep_recent();
  void draw(const Screen& screen, reports::TimelineEntry& entry);

  reports::Timeline timeline_;
  std::deque<reports::TimelineEntry> recent_;  // since the last one kept
  std::uint64_t skipped_ = 0;                  // between the last one kept and `recent_`
  std::uint64_t arrived_ = 0;                  // entries, kept or not
  std::uint64_t keep_until_ = 0;
  std::uint64_t next_sample_ = 0;
  std::size_t findings_seen_ = 0;
  std::vector<Instant> awaited_;  // findings that the instructions have not yet reached
  Picture drawn_;
  std::size_t patch_bytes_ = 0;
};

}  // namespace lcdcheck::evidence
