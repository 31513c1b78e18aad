#include "lcdcheck/harness/evidence/timeline.hpp"

#include <algorithm>
#include <utility>

#include "lcdcheck/reports/formats/cursor.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::evidence {
namespace {

constexpr std::uint64_t kOpeningEntries = 6000;
constexpr std::size_t kMostEntries = 14000;
constexpr std::size_t kEntriesBefore = 48;
constexpr std::uint64_t kEntriesAfter = 24;
// The opening may not use up the patches that findings further on need.
constexpr std::size_t kOpeningPatchBytes = 900'000;
constexpr std::size_t kMostPatchBytes = 1'500'000;

bool is_poll(const reports::Listing& listing) {
  return listing.direction == Direction::kRead && listing.target == Register::kInstruction;
}

// The smallest rectangle of `after` that covers every difference.
std::optional<reports::ScreenPatch> patch_between(const Picture& before, const Picture& after) {
  int left = after.size.width;
  int right = 0;
  int top = after.size.height;
  int bottom = 0;
  for (int y = 0; y < after.size.height; ++y) {
    const auto* old_row = reinterpret_cast<const std::uint8_t*>(&before.dots[before.index(0, y)]);
    const auto* row = reinterpret_cast<const std::uint8_t*>(&after.dots[after.index(0, y)]);
    if (std::equal(row, row + after.size.width, old_row)) {
      continue;
    }
    top = std::min(top, y);
    bottom = y + 1;
    for (int x = 0; x < after.size.width; ++x) {
      if (row[x] != old_row[x]) {
        left = std::min(left, x);
        right = std::max(right, x + 1);
      }
    }
  }
  if (bottom == 0) {
    return std::nullopt;
  }
  reports::ScreenPatch patch{left, top, {{right - left, bottom - top}, {}}, {}};
  for (int y = top; y < bottom; ++y) {
    const Dot* row = &after.dots[after.index(0, y)];
    patch.picture.dots.insert(patch.picture.dots.end(), row + left, row + right);
  }
  return patch;
}

}  // namespace

void TimelineKeeper::add(const Transfer& transfer, const rules::ControllerJudge& judge,
                         std::span<const reports::Finding> raised) {
  std::optional<reports::Listing> listing = judge.listing();
  if (!listing) {
    return;
  }
  ++timeline_.total;
  if (fold_poll(*listing)) {
    return;
  }
  const bool follows_screen =
      recent_.empty() && !timeline_.entries.empty() && timeline_.entries.back().screen_known;
  const Instant time = listing->time;
  recent_.push_back({.listing = std::move(*listing), .first = time});
  if (recent_.size() > kEntriesBefore) {
    skipped_ += recent_.front().repeats;
    recent_.pop_front();
  }
  if (!wants(transfer.end, raised)) {
    return;
  }
  keep_recent();
  reports::TimelineEntry& entry = timeline_.entries.back();
  if (follows_screen && transfer.is_status()) {
    entry.screen_known = true;
  } else if (patch_bytes_ < (arrived_ <= kOpeningEntries ? kOpeningPatchBytes : kMostPatchBytes)) {
    draw(judge.screen(), entry);
  }
}

reports::Timeline TimelineKeeper::finish(const Screen* final_screen) {
  keep_recent();
  if (final_screen != nullptr && !timeline_.entries.empty() &&
      !timeline_.entries.back().screen_known) {
    draw(*final_screen, timeline_.entries.back());
  }
  return std::move(timeline_);
}

bool TimelineKeeper::fold_poll(reports::Listing& listing) {
  if (!is_poll(listing) || (recent_.empty() && timeline_.entries.empty())) {
    return false;
  }
  reports::TimelineEntry& last = recent_.empty() ? timeline_.entries.back() : recent_.back();
  if (!is_poll(last.listing)) {
    return false;
  }
  last.listing = std::move(listing);
  ++last.repeats;
  return true;
}

bool TimelineKeeper::wants(Instant time, std::span<const reports::Finding> raised) {
  ++arrived_;
  for (; findings_seen_ < raised.size(); ++findings_seen_) {
    awaited_.push_back(raised[findings_seen_].time);
  }
  const bool at_finding = std::erase_if(awaited_, [&](Instant when) { return when <= time; }) > 0;
  const bool at_sample = arrived_ >= next_sample_;
  if (at_sample) {
    next_sample_ = std::max(arrived_, kOpeningEntries) * 5 / 4;
  }
  if (at_finding || at_sample) {
    keep_until_ = arrived_ + kEntriesAfter;
  }
  return arrived_ <= std::max(keep_until_, kOpeningEntries) &&
         timeline_.entries.size() < kMostEntries;
}

void TimelineKeeper::keep_recent() {
  for (reports::TimelineEntry& entry : recent_) {
    entry.skipped_before = std::exchange(skipped_, 0);
    timeline_.entries.push_back(std::move(entry));
  }
  recent_.clear();
}

void TimelineKeeper::draw(const Screen& screen, reports::TimelineEntry& entry) {
  Picture picture = reports::with_cursor(screen);
  if (picture.dots.empty()) {
    return;
  }
  if (drawn_.size != picture.size) {
    drawn_ = {picture.size, std::vector<Dot>(picture.dots.size(), Dot::kUnknown)};
  }
  entry.screen_known = true;
  entry.patch = patch_between(drawn_, picture);
  if (entry.patch) {
    entry.patch->text = screen.graphic ? "" : join(screen.lines, "\n");
    patch_bytes_ += entry.patch->picture.dots.size() + entry.patch->text.size();
    drawn_ = std::move(picture);
  }
}

}  // namespace lcdcheck::evidence
