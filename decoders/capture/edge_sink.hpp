#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::capture {

// A stage that takes a bus's edges, block by block, and is then told when the capture ended.
class EdgeSink {
 public:
  virtual ~EdgeSink() = default;
  virtual void feed(std::span<const Edge> edges) = 0;
  virtual void finish(Instant end) = 0;
};

// Writes `signals` to a .vcd or .sr file, which appears only on finish(). `resolution` is the
// sample period of the edges, or zero where they are exact. Throws an Error for another ending.
std::unique_ptr<EdgeSink> open_capture_writer(const std::filesystem::path& path, SignalSet signals,
                                              Duration resolution);

}  // namespace lcdcheck::capture
