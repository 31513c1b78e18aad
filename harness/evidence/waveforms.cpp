#include "lcdcheck/harness/evidence/waveforms.hpp"

#include <algorithm>

namespace lcdcheck::evidence {
namespace {

// The opening holds power-on and the init flow, which findings refer to long afterwards.
constexpr std::ptrdiff_t kOpeningEdges = 2048;
constexpr std::ptrdiff_t kLatestEdges = 32768;
// Edges shown each side of a moment. A serial byte takes up to 27.
constexpr std::ptrdiff_t kAroundMoment = 28;
constexpr std::ptrdiff_t kAroundInterval = 12;

// The index of the edge in force at `time`, or 0 before the first.
std::ptrdiff_t edge_at(const std::vector<Edge>& edges, Instant time) {
  const auto after = std::ranges::upper_bound(edges, time, {}, &Edge::time);
  return std::max<std::ptrdiff_t>(after - edges.begin() - 1, 0);
}

}  // namespace

void WaveformKeeper::add(std::span<const Edge> edges, std::span<const reports::Finding> raised) {
  history_.insert(history_.end(), edges.begin(), edges.end());
  if (std::ssize(history_) - std::ssize(edges) > kOpeningEdges + 2 * kLatestEdges) {
    // Cutting as late as this leaves each finding the edges that followed it.
    for (const reports::Finding& finding : raised.subspan(kept_.size())) {
      kept_.push_back({finding.rule, finding.time, cut(finding)});
    }
    history_.erase(history_.begin() + kOpeningEdges,
                   history_.end() - std::ssize(edges) - kLatestEdges);
    forgot_ = true;
  }
}

void WaveformKeeper::attach_to(std::span<reports::Finding> findings) const {
  for (reports::Finding& finding : findings) {
    const auto kept = std::ranges::find_if(kept_, [&](const Kept& candidate) {
      return candidate.rule == finding.rule && candidate.time == finding.time;
    });
    finding.waveform = kept == kept_.end() ? cut(finding) : kept->waveform;
  }
}

std::optional<reports::Waveform> WaveformKeeper::cut(const reports::Finding& finding) const {
  if (history_.empty()) {
    return std::nullopt;
  }
  const auto& interval = finding.interval;
  const std::ptrdiff_t around = interval ? kAroundInterval : kAroundMoment;
  const std::ptrdiff_t from =
      edge_at(history_, interval ? std::min(interval->from, interval->to) : finding.time);
  const std::ptrdiff_t to =
      edge_at(history_, interval ? std::max(interval->from, interval->to) : finding.time);
  // The last edge of the opening stands for all the time that was forgotten.
  const std::ptrdiff_t hole = forgot_ ? kOpeningEdges - 1 : -1;
  if (to == hole) {
    return std::nullopt;
  }

  reports::Waveform waveform{.signals = captured_};
  std::ptrdiff_t previous = -1;
  const auto take_around = [&](std::ptrdiff_t centre) {
    const std::ptrdiff_t lowest = centre > hole ? hole + 1 : 0;
    const std::ptrdiff_t highest = centre > hole ? std::ssize(history_) - 1 : hole - 1;
    const std::ptrdiff_t first = std::max({centre - around, lowest, previous + 1});
    const std::ptrdiff_t last = std::min(centre + around, highest);
    if (previous >= 0 && first > previous + 1) {
      waveform.gap_after = waveform.edges.size() - 1;
    }
    waveform.edges.insert(waveform.edges.end(), history_.begin() + first,
                          history_.begin() + last + 1);
    previous = last;
  };
  if (from != hole) {
    take_around(from);
  }
  take_around(to);
  const bool is_followed = previous + 1 < std::ssize(history_);
  waveform.end = is_followed ? history_[static_cast<std::size_t>(previous + 1)].time
                             : std::max(history_.back().time, finding.time);
  return waveform;
}

}  // namespace lcdcheck::evidence
