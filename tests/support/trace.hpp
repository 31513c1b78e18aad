#pragma once

#include <map>
#include <string>
#include <vector>

#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::test {

// A waveform drawn edge by edge, in any order, with no help from the reference driver.
class Trace {
 public:
  // Signals outside `signals` stay at their absent levels.
  explicit Trace(SignalSet signals, SignalSet initially_high = {});

  void set(Instant time, Signal signal, bool high);
  // Sets those of the data lines that the trace has.
  void set_data(Instant time, std::uint8_t byte);

  SignalSet signals() const { return signals_; }
  std::vector<Edge> edges() const;
  // As an analyzer with this period would see it, its first sample `phase` after zero.
  std::vector<Edge> sampled(Duration period, Duration phase = {}) const;
  // With exact times, and one wire a signal.
  std::string vcd(Instant end) const;

 private:
  SignalSet signals_;
  SignalSet initial_;
  std::map<Instant, std::map<Signal, bool>> changes_;
};

}  // namespace lcdcheck::test
