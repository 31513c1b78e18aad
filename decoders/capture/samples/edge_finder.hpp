#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lcdcheck/decoders/capture/reader.hpp"
#include "lcdcheck/decoders/capture/samples/sample_clock.hpp"

namespace lcdcheck::capture {

// Turns a stream of packed little-endian samples, as libsigrok makes them, into Changes.
class EdgeFinder {
 public:
  static constexpr std::size_t kWidestSample = 8;  // bytes

  // Throws an Error unless `unit_size`, the bytes in a sample, is from 1 to kWidestSample.
  EdgeFinder(SampleClock clock, std::size_t unit_size);

  // Where a sample's `bit` is set, so is `mask` in Change::high. Call it before feed().
  void route(unsigned bit, std::uint32_t mask);
  // Appends at most one Change a sample, the very first sample always being one. `bytes` may end
  // in the middle of a sample. Throws an Error once the time would pass kLongestTime.
  void feed(std::span<const std::uint8_t> bytes, std::vector<Change>& changes);

  std::uint64_t samples() const { return samples_; }
  // Where the last whole sample's period ends.
  Instant end() const { return clock_.time_of(samples_); }
  bool ends_mid_sample() const { return carried_ != 0; }
  // How often this bit has changed, routed or not.
  std::uint64_t edges(unsigned bit) const { return edges_.at(bit); }

 private:
  void require_time_for(std::size_t bytes) const;
  // Each byte of `sum` has the edges of one bit of a sample's `byte`.
  void count_edges(std::size_t byte, std::uint64_t sum);
  void take_one(const std::uint8_t* sample, std::vector<Change>& changes);
  // `run` starts with the previous sample, which is there only to compare the next one with.
  template <std::size_t kUnit>
  void take_run(std::span<const std::uint8_t> run, std::vector<Change>& changes);
  // Fills `out` from the samples that follow those at `offsets`, and returns where it stopped.
  template <std::size_t kUnit, class Time>
  Change* find_changes(const std::uint8_t* run, std::span<const std::uint16_t> offsets,
                       Time time_of, Change* out);

  SampleClock clock_;
  std::size_t unit_size_;
  std::uint64_t samples_ = 0;
  std::uint32_t high_ = 0;
  std::array<std::uint8_t, kWidestSample> last_{};
  std::array<std::uint8_t, kWidestSample> carry_{};
  std::size_t carried_ = 0;
  // For each byte of a sample, what each value routes to.
  std::vector<std::array<std::uint32_t, 256>> routes_;
  std::vector<std::uint64_t> edges_;  // for each bit
  std::vector<std::uint16_t> offsets_;
};

}  // namespace lcdcheck::capture
