#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::capture {

inline constexpr std::size_t kSpareOffsets = 32;

struct EdgeSurvey {
  SignalSet moved;
  bool has_close_edges = false;  // two neighbours are `close` or less apart
};

// The loops that look at every byte or every edge, in one set of vector instructions.
struct VectorLoops {
  // Writes the byte offset of each sample in `run` that differs from the one after it, and returns
  // how many there are. `run` holds under 64 KiB of whole samples, and `offsets` has room for one
  // entry a sample plus kSpareOffsets.
  std::size_t (*find_new_samples)(std::span<const std::uint8_t> run, std::size_t unit_size,
                                  std::uint16_t* offsets);
  std::size_t (*count_line_ends)(std::string_view text);
  EdgeSurvey (*survey_edges)(std::span<const Edge> edges, Duration close);
};

// Those that this processor can run, the quickest first.
std::vector<VectorLoops> usable_vector_loops();
const VectorLoops& vector_loops();

}  // namespace lcdcheck::capture
