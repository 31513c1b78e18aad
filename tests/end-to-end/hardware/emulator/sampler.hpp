#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "lcdcheck/tests/end-to-end/hardware/emulator/wires.hpp"

namespace lcdcheck::test {

// The times count from the first sample.
struct AnalyzerFaults {
  SignalSet stuck_low;  // loose probes
  SignalSet stuck_high;
  std::optional<Duration> stalls_at;
  std::optional<Duration> disconnects_at;
  std::optional<Duration> drops_from;
  Duration dropped{};
  bool mute = false;  // it never answers a command
};

// The part that every emulated analyzer has: it turns wires into packed samples.
class Sampler {
 public:
  // `probes` gives the signal on each channel, from channel 0.
  Sampler(Wires& wires, std::vector<Signal> probes, AnalyzerFaults faults = {});

  void start(std::int64_t hertz, std::size_t sample_size);
  // Appends samples until `bytes` has `most`, or there are no more as yet.
  void read(std::vector<std::uint8_t>& bytes, std::size_t most);
  // Lets the time pass that this many bytes of samples take.
  void idle_for(std::size_t bytes);

  const AnalyzerFaults& faults() const { return faults_; }
  bool has_stalled() const { return has_reached(faults_.stalls_at); }
  bool has_disconnected() const { return has_reached(faults_.disconnects_at); }

 private:
  bool has_reached(std::optional<Duration> time) const;
  // The first sample that is not before `time`.
  std::int64_t sample_at(Instant time) const;
  void append(std::vector<std::uint8_t>& bytes, std::size_t count) const;

  Wires* wires_;
  std::vector<Signal> probes_;
  AnalyzerFaults faults_;
  std::int64_t hertz_ = 1;
  std::size_t sample_size_ = 1;
  Instant origin_;
  Instant known_until_;
  std::vector<Edge> edges_;
  std::size_t next_edge_ = 0;
  std::int64_t next_sample_ = 0;
  SignalSet levels_;
};

}  // namespace lcdcheck::test
