#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "lcdcheck/decoders/capture/parser.hpp"
#include "lcdcheck/decoders/capture/samples/sample_clock.hpp"

namespace lcdcheck::capture {

struct SampleRun {
  std::span<const std::uint8_t> bytes;
  bool repeating = false;  // every byte equals the one eight before it
};

// Makes samples on other threads than its caller's.
class SampleSupply {
 public:
  virtual ~SampleSupply() = default;
  // Valid until the next call. Empty at the end, and only then.
  virtual SampleRun next() = 0;
};

// Reads packed samples of `unit_size` bytes, in which a channel's number is its bit.
std::unique_ptr<Parser> parse_samples(Header header, SampleClock clock, std::size_t unit_size,
                                      std::unique_ptr<SampleSupply> supply);

// The rate of a file that holds every sample: its own, or else the user's. Notes in `header` the
// resolution, and any rate of the user's that is overruled. Throws an Error if there is neither.
Frequency settle_sample_rate(std::optional<Frequency> stated, const ReadOptions& options,
                             Header& header);

}  // namespace lcdcheck::capture
