#pragma once

#include <memory>
#include <optional>
#include <string>

#include "lcdcheck/decoders/capture/input/byte_stream.hpp"
#include "lcdcheck/decoders/capture/parser.hpp"
#include "lcdcheck/decoders/capture/samples/sample_clock.hpp"

namespace lcdcheck::capture {

// Turns one channel's volts into levels, with hysteresis.
class Comparator {
 public:
  explicit Comparator(const ReadOptions& options);

  // A first value between the thresholds goes to the nearer one.
  bool take(double volts) {
    high_ = started_ ? volts > rising_ || (high_ && !(volts < falling_))
                     : volts > (rising_ + falling_) / 2;
    started_ = true;
    return high_;
  }

 private:
  double falling_;
  double rising_;
  bool started_ = false;
  bool high_ = false;
};

// Says in `header` that it has analog channels, and how they are read.
void note_thresholds(const ReadOptions& options, Header& header);

// Reads one channel of 32-bit floating-point volts.
std::unique_ptr<Parser> parse_volts(const Channel& channel, SampleClock clock,
                                    std::unique_ptr<ByteStream> volts, const ReadOptions& options);

}  // namespace lcdcheck::capture
