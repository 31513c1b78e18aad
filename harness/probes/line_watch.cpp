#include "lcdcheck/harness/probes/line_watch.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "lcdcheck/decoders/capture/vector/scan.hpp"
#include "lcdcheck/harness/analysis/glitch_filter.hpp"
#include "lcdcheck/harness/wiring/common/wiring.hpp"

namespace lcdcheck::probes {
namespace {

using analysis::kWidestSpike;

constexpr std::size_t kOpeningEdges = 8192;
constexpr std::size_t kEndingEdges = 2048;
constexpr unsigned kPulsesKept = 64;

// The median width of the line's pulses of one level.
Duration usual_width(std::span<const Edge> edges, Signal signal, bool high) {
  std::vector<Duration> widths;
  std::optional<Instant> began;
  for (std::size_t at = 1; at < edges.size(); ++at) {
    if ((edges[at].high ^ edges[at - 1].high).has(signal)) {
      if (began && edges[at].high.has(signal) != high) {
        widths.push_back(edges[at].time - *began);
      }
      began = edges[at].time;
    }
  }
  constexpr std::size_t kFewestForAHabit = 4;
  if (widths.size() < kFewestForAHabit) {
    return kLongestTime;
  }
  std::ranges::sort(widths);
  return widths[widths.size() / 2];
}

}  // namespace

LineWatch::LineWatch(const Module& module, const analysis::Probe& probe,
                     const analysis::Options& options)
    : captured_(probe.captured),
      clocks_(wiring::clock_lines_of(probe.bus)),
      shortest_pulse_(analysis::shortest_legal_pulse(
          module, probe.bus, options.supply.value_or(*module.electrical.supply.typical))),
      // One sample may be a whole legal pulse, unless the samples are close.
      widest_spike_(
          std::max({kWidestSpike, shortest_pulse_ / 8,
                    3 * probe.resolution <= shortest_pulse_ ? probe.resolution : Duration{}})) {}

void LineWatch::on_edges(std::span<const Edge> edges, const rules::Ledger& /*ledger*/) {
  if (edges.empty()) {
    return;
  }
  const auto early = edges.first(std::min(edges.size(), kOpeningEdges - opening_.size()));
  opening_.reserve(kOpeningEdges);
  opening_.insert(opening_.end(), early.begin(), early.end());
  if (held_ >= 8 * kEndingEdges) {
    std::copy_n(&recent_[held_ - kEndingEdges], kEndingEdges, recent_.data());
    held_ = kEndingEdges;
  }
  recent_.reserve(9 * kEndingEdges);
  // Copying over old edges is several times as fast as appending.
  const std::size_t first = std::max<std::size_t>(held_, 1);
  recent_.resize(std::max(recent_.size(), held_ + edges.size()));
  std::memcpy(recent_.data() + held_, edges.data(), edges.size_bytes());
  held_ += edges.size();

  const capture::EdgeSurvey survey =
      capture::vector_loops().survey_edges(ending().subspan(first - 1), widest_spike_);
  moved_ = moved_ | survey.moved;
  if (survey.has_close_edges) {
    find_spikes_from(std::max<std::size_t>(first, 2));
  }
}

// A short pulse is a line that moves in two close edges, or it makes three edges close.
void LineWatch::find_spikes_from(std::size_t first) {
  const Edge* const all = recent_.data();
  const std::size_t count = held_;
  const Duration widest = widest_spike_;
  for (std::size_t at = first; at < count; ++at) {
    if (all[at].time - all[at - 1].time <= widest &&
        (((all[at].high ^ all[at - 1].high) & (all[at - 1].high ^ all[at - 2].high)).any() ||
         all[at].time - all[at - 2].time <= widest)) [[unlikely]] {
      note_spikes_ending_at(at);
    }
  }
}

void LineWatch::note_spikes_ending_at(std::size_t end) {
  const Edge& last = recent_[end];
  SignalSet open = last.high ^ recent_[end - 1].high;
  bool clock_moved = (open & clocks_).any();
  for (std::size_t at = end - 1;
       at > 0 && open.any() && last.time - recent_[at].time <= widest_spike_; --at) {
    const SignalSet moved = recent_[at].high ^ recent_[at - 1].high;
    for (const Signal signal :
         (moved & open).any() ? (moved & open).members() : std::vector<Signal>{}) {
      // While SCL is low, SDA is only a data line.
      const bool is_control =
          analysis::kControlLines.has(signal) &&
          (signal != Signal::kSda || (last.high | recent_[at].high).has(Signal::kScl));
      const Spike spike{
          signal, recent_[at].time, last.time, is_control,
          !is_control && signal != Signal::kSda && (clock_moved || (moved & clocks_).any())};
      unsigned& kept =
          kept_[static_cast<std::size_t>(signal)][is_control || spike.spans_clock_edge ? 0 : 1];
      if (kept < kPulsesKept && (is_control || spike.to - spike.from <= kWidestSpike)) {
        ++kept;
        short_pulses_.push_back(spike);
      }
    }
    open = open - moved;
    clock_moved = clock_moved || (moved & clocks_).any();
  }
}

void LineWatch::on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                            const rules::Ledger& ledger) {
  on_transfers({&transfer, 1}, judge, ledger);
}

void LineWatch::on_transfers(std::span<const Transfer> transfers,
                             const rules::ControllerJudge& /*judge*/,
                             const rules::Ledger& /*ledger*/) {
  // Unlike a product, a rotation does not hold up the next transfer's sum.
  constexpr std::uint64_t kMixer = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t sum = fingerprint_;
#pragma GCC unroll 4
  for (const Transfer& transfer : transfers) {
    sum = std::rotl(sum, 5) + (transfer.value + (transfer.is_data() ? 257U : 1U)) * kMixer;
  }
  fingerprint_ = sum;
}

std::vector<Spike> LineWatch::spikes() const {
  std::array<std::optional<Duration>, kSignalCount> usual;
  std::vector<Spike> spikes;
  for (const Spike& pulse : short_pulses_) {
    // A host whose pulses are all that short is too fast, and its probes are fine.
    std::optional<Duration>& width = usual[static_cast<std::size_t>(pulse.signal)];
    if (!width) {
      width = std::min(usual_width(opening_, pulse.signal, true),
                       usual_width(opening_, pulse.signal, false));
    }
    if (3 * (pulse.to - pulse.from) <= *width) {
      spikes.push_back(pulse);
    }
  }
  return spikes;
}

}  // namespace lcdcheck::probes
