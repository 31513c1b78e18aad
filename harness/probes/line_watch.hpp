#pragma once

#include <array>
#include <span>
#include <vector>

#include "lcdcheck/harness/analysis/verifier.hpp"

namespace lcdcheck::probes {

// A pulse far shorter than its line's others.
struct Spike {
  Signal signal = Signal::kE;
  Instant from;
  Instant to;
  // It is on a strobe, a clock or a select, so a chip could take it for an edge of the traffic.
  bool on_control_line = false;
  bool spans_clock_edge = false;  // it hides the level that was latched
};

// Watches the lines themselves as a capture streams by, in bounded memory, for what the checks of
// the probes need afterwards.
class LineWatch final : public analysis::Observer {
 public:
  LineWatch(const Module& module, const analysis::Probe& probe, const analysis::Options& options);

  void on_edges(std::span<const Edge> edges, const rules::Ledger& ledger) override;
  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;
  void on_transfers(std::span<const Transfer> transfers, const rules::ControllerJudge& judge,
                    const rules::Ledger& ledger) override;
  bool looks_at_the_judge() const override { return false; }

  // The first and the last few thousand edges. They overlap in a short capture.
  std::span<const Edge> opening() const { return opening_; }
  std::span<const Edge> ending() const { return std::span(recent_).first(held_); }
  // The least that the datasheet allows the bus's strobe or clock.
  Duration shortest_pulse() const { return shortest_pulse_; }
  // The captured signals that never changed.
  SignalSet still() const { return captured_ - moved_; }
  // The first few on each line, in time order.
  std::vector<Spike> spikes() const;
  // Equal for two decodes that found the same transfers.
  std::uint64_t fingerprint() const { return fingerprint_; }

 private:
  void find_spikes_from(std::size_t first);
  [[gnu::noinline]] void note_spikes_ending_at(std::size_t end);

  SignalSet captured_;
  SignalSet clocks_;
  Duration shortest_pulse_;
  Duration widest_spike_;
  SignalSet moved_;
  std::vector<Edge> opening_;
  std::vector<Edge> recent_;
  std::size_t held_ = 0;  // how many of those count
  std::vector<Spike> short_pulses_;
  // For each signal: those that could change a transfer, and the others.
  std::array<std::array<unsigned, 2>, kSignalCount> kept_{};
  std::uint64_t fingerprint_ = 0;
};

}  // namespace lcdcheck::probes
