#pragma once

#include <cstdint>

#include "lcdcheck/spec/vocabulary/quantities.hpp"

namespace lcdcheck::capture {

// Turns sample numbers into times, to the nearest picosecond and with no drift.
class SampleClock {
 public:
  explicit SampleClock(Frequency rate, Instant origin = {});
  // A clock that takes `samples` samples in `span`.
  SampleClock(Duration span, std::int64_t samples, Instant origin);

  // `sample` must not exceed last_sample().
  Instant time_of(std::uint64_t sample) const {
    const auto carry =
        static_cast<std::uint64_t>((__uint128_t{sample} * fraction_ + kHalf) >> kFractionBits);
    return origin_ + Duration{static_cast<std::int64_t>(sample * whole_ + carry)};
  }
  // Whether the period is a whole number of picoseconds, so that times need no rounding.
  bool is_whole() const { return fraction_ == 0; }
  // The last sample whose time is within kLongestTime.
  std::uint64_t last_sample() const { return last_sample_; }
  // Rounded up.
  Duration period() const;

 private:
  static constexpr unsigned kFractionBits = 64;
  static constexpr std::uint64_t kHalf = std::uint64_t{1} << (kFractionBits - 1);

  Instant origin_;
  // The period in picoseconds, in fixed point, which saves a division for each edge.
  std::uint64_t whole_;
  std::uint64_t fraction_;
  std::uint64_t last_sample_;
};

}  // namespace lcdcheck::capture
