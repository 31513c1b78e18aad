#pragma once

#include <cstdint>

#include "lcdcheck/decoders/capture/edge_sink.hpp"

namespace lcdcheck::benchmark {

struct Traffic {
  Bus bus = Bus::kParallel4;
  Duration sample_period{};
  Duration byte_period{};  // from one byte to the next
  std::uint64_t bytes = 0;
};

// Draws an init and then `bytes` data bytes of random text, all on the sample grid, and finishes
// `sink`. Every limit is kept by more than a sample, so that only `byte_period` can break a rule.
void draw(const Traffic& traffic, capture::EdgeSink& sink);

}  // namespace lcdcheck::benchmark
