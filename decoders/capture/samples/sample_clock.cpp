#include "lcdcheck/decoders/capture/samples/sample_clock.hpp"

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {

SampleClock::SampleClock(Frequency rate, Instant origin) : SampleClock(1s, rate.hertz, origin) {}

SampleClock::SampleClock(Duration span, std::int64_t samples, Instant origin) : origin_(origin) {
  if (samples <= 0 || span.count() < samples) {
    throw Error("the sample rate must be above 0 Hz and at most 1000 GHz");
  }
  const auto ticks = static_cast<std::uint64_t>(span.count());
  const auto count = static_cast<std::uint64_t>(samples);
  whole_ = ticks / count;
  fraction_ = static_cast<std::uint64_t>(
      ((__uint128_t{ticks % count} << kFractionBits) + count - 1) / count);
  const auto room = static_cast<std::uint64_t>((Instant{kLongestTime} - origin).count());
  last_sample_ = static_cast<std::uint64_t>(__uint128_t{room} * count / ticks);
}

Duration SampleClock::period() const {
  return Duration{static_cast<std::int64_t>(whole_ + (fraction_ != 0 ? 1 : 0))};
}

}  // namespace lcdcheck::capture
