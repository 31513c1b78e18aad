#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "lcdcheck/spec/vocabulary/signals.hpp"

// The loops that look at every byte or every edge, in the widest vector instructions that the
// processor has.
namespace lcdcheck::capture {

// Writes the byte offset of each sample in `run` that differs from the one after it, and returns
// how many there are. `run` holds under 64 KiB of whole samples, and `offsets` has room for one
// entry a sample.
std::size_t find_new_samples(std::span<const std::uint8_t> run, std::size_t unit_size,
                             std::uint16_t* offsets);

std::size_t count_line_ends(std::string_view text);

struct EdgeSurvey {
  SignalSet moved;
  bool has_close_edges = false;  // two neighbours are `close` or less apart
};
EdgeSurvey survey_edges(std::span<const Edge> edges, Duration close);

}  // namespace lcdcheck::capture
