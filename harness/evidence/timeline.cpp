#include "lcdcheck/harness/evidence/timeline.hpp"

#include <algorithm>
#include <utility>

#include "lcdcheck/reports/formats/cursor.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::evidence {
namespace {

// How far the judge runs behind, and so the longest capture that is kept whole.
constexpr std::uint64_t kStepsBehind = 20'000;
constexpr std::size_t kMostCallsBehind = 250'000;

constexpr std::uint64_t kOpeningSteps = 2000;
constexpr std::uint64_t kClosingSteps = 200;
constexpr std::uint64_t kSampleSteps = 24;
constexpr std::uint64_t kStepsBeforeFinding = 48;
constexpr std::uint64_t kStepsAfterFinding = 24;

// About what a page holds. Findings may use as much again, and the end is always kept.
constexpr std::size_t kMostPatchDots = 6'000'000;
constexpr std::size_t kMostEntries = 40'000;

bool is_poll(const rules::JudgeCall& call) {
  return call.kind == rules::JudgeCall::Kind::kTake && call.transfer.is_status();
}

bool is_step(const rules::JudgeCall& call) {
  return call.kind == rules::JudgeCall::Kind::kTake && !call.transfer.is_status();
}

bool is_poll(const reports::Listing& listing) {
  return listing.direction == Direction::kRead && listing.target == Register::kInstruction;
}

}  // namespace

[[gnu::flatten]] void TimelineKeeper::add(const rules::JudgeCall& call,
                                          std::span<const reports::Finding> raised) {
  late_.add(call);
  steps_added_ += is_step(call) ? 1U : 0U;
  while (steps_added_ - steps_replayed_ > kStepsBehind || waiting() > kMostCallsBehind) {
    // As late as this, the calls have caught up with a finding that the bus decoder raised early.
    if (findings_seen_ < raised.size()) {
      note_findings(raised);
    }
    replay_one();
  }
}

reports::Timeline TimelineKeeper::finish(std::span<const reports::Finding> raised) {
  has_ended_ = true;
  note_findings(raised);
  while (waiting() > 0) {
    replay_one();
  }
  return std::move(timeline_);
}

// Finds each new finding among the calls that wait. One that is ahead of them all is left for
// later.
void TimelineKeeper::note_findings(std::span<const reports::Finding> raised) {
  for (; findings_seen_ < raised.size() && waiting() > 0; ++findings_seen_) {
    const reports::Finding& finding = raised[findings_seen_];
    const Instant moment =
        finding.interval ? std::max(finding.time, finding.interval->to) : finding.time;
    if (!has_ended_ && moment > waiting_call(waiting() - 1).transfer.end) {
      return;
    }
    if (steps_replayed_ > 0 && moment < waiting_call(0).transfer.begin) {
      continue;
    }
    std::uint64_t step = steps_added_;
    for (std::size_t at = waiting(); at-- > 0 && waiting_call(at).transfer.begin > moment;) {
      step -= is_step(waiting_call(at)) ? 1U : 0U;
    }
    stretches_.insert(step - std::min(step, kStepsBeforeFinding));
  }
}

void TimelineKeeper::replay_one() {
  const rules::JudgeCall call = waiting_call(0);
  // The judge is quicker on a run of calls.
  constexpr std::uint64_t kCallsInARun = 256;
  if (++calls_replayed_ % kCallsInARun == 0) {
    late_.after(calls_replayed_);
  }
  if (call.kind != rules::JudgeCall::Kind::kTake) {
    return;
  }
  if (is_step(call)) {
    ++steps_replayed_;
    is_keeping_ = wants_step();
  }
  if (!call.is_listed) {
    return;
  }
  ++timeline_.total;
  if (is_keeping_) {
    keep(call.transfer, late_.after(calls_replayed_));
  } else {
    ++skipped_;
  }
}

bool TimelineKeeper::wants_step() {
  const std::uint64_t step = steps_replayed_;
  const auto has_room = [&](std::size_t pages) {
    return patch_dots_ < pages * kMostPatchDots && timeline_.entries.size() < pages * kMostEntries;
  };
  for (; !stretches_.empty() && *stretches_.begin() <= step; stretches_.erase(stretches_.begin())) {
    if (has_room(2)) {
      keep_until_ =
          std::max(keep_until_, *stretches_.begin() + kStepsBeforeFinding + kStepsAfterFinding);
    }
  }
  if (step >= next_sample_) {
    next_sample_ = std::max(step, kOpeningSteps) * 5 / 4;
    keep_until_ = std::max(keep_until_, has_room(1) ? step + kSampleSteps : 0);
  }
  if (step <= keep_until_ || (has_ended_ && steps_added_ - step < kClosingSteps)) {
    return true;
  }
  return (step <= kOpeningSteps || (has_ended_ && steps_added_ <= kStepsBehind)) && has_room(1);
}

void TimelineKeeper::keep(const Transfer& transfer, const rules::ControllerJudge& judge) {
  std::vector<reports::TimelineEntry>& entries = timeline_.entries;
  const bool follows_entry = skipped_ == 0 && !entries.empty();
  if (transfer.is_status() && follows_entry && is_poll(entries.back().listing)) {
    ++entries.back().repeats;
    if (waiting() == 0 || !is_poll(waiting_call(0))) {
      entries.back().listing = *judge.listing();
    }
    return;
  }
  reports::TimelineEntry& entry = entries.emplace_back();
  entry.listing = *judge.listing();
  entry.first = entry.listing.time;
  entry.skipped_before = std::exchange(skipped_, 0);
  entry.screen_known = true;
  if (!transfer.is_status() || !follows_entry) {
    const Screen screen = judge.screen();
    entry.patch = patches_.next(reports::with_cursor(screen), join(screen.lines, "\n"));
    patch_dots_ += entry.patch ? entry.patch->picture.dots.size() : 0;
  }
}

}  // namespace lcdcheck::evidence
