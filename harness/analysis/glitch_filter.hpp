#pragma once

#include <array>
#include <span>
#include <vector>

#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::analysis {

// Drops pulses of `width` or less from the strobes, clocks and selects. Data lines are left alone,
// because their short pulses are harmless and their edges are what setup and hold are measured to.
class GlitchFilter {
 public:
  explicit GlitchFilter(Duration width) : width_(width) {}

  // The edges that can no longer be undone, valid until the next call.
  std::span<const Edge> feed(std::span<const Edge> edges);
  std::span<const Edge> flush();

  Duration width() const { return width_; }
  std::uint64_t dropped() const { return dropped_; }

 private:
  void take(const Edge& edge);
  void release(std::size_t count);

  Duration width_;
  std::vector<Edge> pending_;
  std::vector<Edge> released_;
  std::array<Instant, kSignalCount> changed_at_{};
  SignalSet open_;  // signals whose last change may still turn out to start a glitch
  Edge last_in_;
  Edge last_out_;
  bool any_in_ = false;
  bool any_out_ = false;
  std::uint64_t dropped_ = 0;
};

}  // namespace lcdcheck::analysis
