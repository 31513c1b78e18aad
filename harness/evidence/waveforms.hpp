#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::evidence {

// Remembers the opening of a stream and its latest edges, and cuts a waveform for each finding
// before its edges are forgotten.
class WaveformKeeper {
 public:
  explicit WaveformKeeper(SignalSet captured) : captured_(captured) {}

  // `raised` is every finding so far, in the order raised.
  void add(std::span<const Edge> edges, std::span<const reports::Finding> raised);
  void attach_to(std::span<reports::Finding> findings) const;

 private:
  struct Kept {
    Rule rule;
    Instant time;
    std::optional<reports::Waveform> waveform;
  };

  std::optional<reports::Waveform> cut(const reports::Finding& finding) const;

  SignalSet captured_;
  std::vector<Edge> history_;
  bool forgot_ = false;  // edges are missing between the opening and the rest of `history_`
  std::vector<Kept> kept_;
};

}  // namespace lcdcheck::evidence
