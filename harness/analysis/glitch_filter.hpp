#pragma once

#include <array>
#include <span>
#include <vector>

#include "lcdcheck/harness/rules/ledger.hpp"
#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::analysis {

// The lines on which a chip acts on an edge. It only samples the others.
inline constexpr SignalSet kControlLines =
    SignalSet::from_bits(~0U) -
    SignalSet{Signal::kRs, Signal::kRw, Signal::kCd, Signal::kSid}.with_data(0xFF);

// A pulse this short is taken for noise on any line. It is a little over one sample at 24 MHz.
inline constexpr Duration kWidestSpike = 50ns;

// The least that the datasheet allows the bus's strobe or clock.
Duration shortest_legal_pulse(const Module& module, Bus bus, Voltage supply);

// Drops pulses of `width` or less from the control lines. A data line may rightly hold a level only
// briefly, so it loses only spikes, and none during which a control line moved: no byte changes.
class GlitchFilter {
 public:
  explicit GlitchFilter(Duration width) : width_(width) {}

  // The edges that can no longer be undone, valid until the next call.
  std::span<const Edge> feed(std::span<const Edge> edges);
  std::span<const Edge> flush();

  // Says what was dropped, and casts doubt on faults that the dropping may have made. Call it once
  // the ledger has all the other evidence.
  void report(rules::Ledger& ledger) const;

 private:
  struct Line {
    std::vector<Instant> open;  // its latest edges, each within `width_` of the one before
    std::uint64_t edges = 0;
    std::uint64_t dropped = 0;
    std::uint64_t dropped_wide = 0;  // too wide for a spike
  };
  // An edge that is left of a burst, where another edge of it could as well have been the real one.
  struct MovedEdge {
    Signal signal;
    Instant time;
    Duration doubt;
  };

  Duration width_for(Signal signal) const;
  void take(const Edge& edge);
  // Settles the lines that have not moved since then. It is called at every edge, so that the
  // result is the same however the edges were cut into blocks.
  void settle_before(Instant time);
  void settle(Signal signal);
  void settle_burst(Signal signal);
  bool undo(Signal signal, Instant from, Instant to);
  void release(std::size_t count);

  Duration width_;
  std::vector<Edge> pending_;
  std::vector<Edge> released_;
  std::array<Line, kSignalCount> lines_;
  SignalSet open_lines_;
  std::vector<Instant> burst_;  // edges of one line, each near enough to the last to end a glitch
  std::vector<MovedEdge> moved_edges_;
  Edge last_in_;
  Edge last_out_;
  bool any_in_ = false;
  bool any_out_ = false;
};

}  // namespace lcdcheck::analysis
