#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"

#include <algorithm>

#include "lcdcheck/decoders/capture/vector/scan.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {
namespace {

// Short enough that a run's samples and offsets stay in the first-level cache.
constexpr std::size_t kSamplesInRun = 4096;

}  // namespace

EdgeFinder::EdgeFinder(SampleClock clock, std::size_t unit_size)
    : clock_(clock), unit_size_(unit_size), offsets_(kSamplesInRun), found_(kSamplesInRun) {
  if (unit_size == 0 || unit_size > kWidestSample) {
    throw Error("samples of {} bytes cannot be read; capture from 1 to {} channels", unit_size,
                kWidestSample * 8);
  }
  routes_.resize(unit_size);
  toggles_.resize(unit_size);
}

void EdgeFinder::route(unsigned bit, std::uint32_t mask) {
  auto& table = routes_.at(bit / 8);
  for (unsigned value = 0; value < table.size(); ++value) {
    table[value] |= ((value >> (bit % 8)) & 1U) != 0 ? mask : 0;
  }
}

std::uint64_t EdgeFinder::edges(unsigned bit) const {
  const auto& table = toggles_.at(bit / 8);
  std::uint64_t count = 0;
  for (unsigned pattern = 0; pattern < table.size(); ++pattern) {
    count += ((pattern >> (bit % 8)) & 1U) * table[pattern];
  }
  return count;
}

void EdgeFinder::feed(std::span<const std::uint8_t> bytes, std::vector<Change>& changes) {
  require_time_for(bytes.size());
  for (; carried_ != 0 && !bytes.empty(); bytes = bytes.subspan(1)) {
    carry_[carried_++] = bytes.front();
    if (carried_ == unit_size_) {
      take_one(carry_.data(), changes);
      carried_ = 0;
    }
  }
  if (bytes.size() >= unit_size_) {
    static constexpr std::array kTakers{&EdgeFinder::take_run<1>, &EdgeFinder::take_run<2>,
                                        &EdgeFinder::take_run<3>, &EdgeFinder::take_run<4>,
                                        &EdgeFinder::take_run<5>, &EdgeFinder::take_run<6>,
                                        &EdgeFinder::take_run<7>, &EdgeFinder::take_run<8>};
    take_one(bytes.data(), changes);
    while (const std::size_t count = std::min(bytes.size() / unit_size_ - 1, kSamplesInRun)) {
      (this->*kTakers[unit_size_ - 1])(bytes.first((count + 1) * unit_size_), changes);
      bytes = bytes.subspan(count * unit_size_);
    }
    std::copy_n(bytes.begin(), unit_size_, last_.begin());
    bytes = bytes.subspan(unit_size_);
  }
  for (const std::uint8_t byte : bytes) {
    carry_[carried_++] = byte;
  }
}

void EdgeFinder::require_time_for(std::size_t bytes) const {
  if ((carried_ + bytes) / unit_size_ > clock_.last_sample() - samples_) {
    throw Error("the samples last longer than {} days; check the sample rate", kLongestTime / 24h);
  }
}

void EdgeFinder::take_one(const std::uint8_t* sample, std::vector<Change>& changes) {
  std::uint32_t high = 0;
  for (std::size_t byte = 0; byte < unit_size_; ++byte) {
    high |= routes_[byte][sample[byte]];
    toggles_[byte][sample[byte] ^ last_[byte]] += samples_ != 0 ? 1 : 0;
    last_[byte] = sample[byte];
  }
  if (samples_ == 0 || high != high_) {
    changes.push_back({clock_.time_of(samples_), high});
  }
  high_ = high;
  ++samples_;
}

template <std::size_t kUnit>
void EdgeFinder::take_run(std::span<const std::uint8_t> run, std::vector<Change>& changes) {
  const auto offsets = std::span(offsets_).first(find_new_samples(run, kUnit, offsets_.data()));
  // Local copies stay in registers. The compiler would reload members after each store to a Change.
  const auto by_steps = [start = end(), period = clock_.period()](std::uint32_t sample) {
    return start + period * sample;
  };
  const auto by_clock = [first = samples_, clock = clock_](std::uint32_t sample) {
    return clock.time_of(first + sample);
  };
  Change* const out = found_.data();
  Change* const last = clock_.is_whole() ? find_changes<kUnit>(run.data(), offsets, by_steps, out)
                                         : find_changes<kUnit>(run.data(), offsets, by_clock, out);
  changes.insert(changes.end(), out, last);
  samples_ += run.size() / kUnit - 1;
}

template <std::size_t kUnit, class Time>
Change* EdgeFinder::find_changes(const std::uint8_t* run, std::span<const std::uint16_t> offsets,
                                 Time time_of, Change* out) {
  const auto* const routes = routes_.data();
  auto* const toggles = toggles_.data();
  std::uint32_t previous = high_;
#pragma GCC unroll 2
  for (const std::uint16_t offset : offsets) {
    const std::uint8_t* const old = run + offset;
    std::uint32_t high = 0;
#pragma GCC unroll 8
    for (std::size_t byte = 0; byte < kUnit; ++byte) {
      const std::uint8_t value = old[kUnit + byte];
      ++toggles[byte][value ^ old[byte]];
      high |= routes[byte][value];
    }
    out->time = time_of(static_cast<std::uint32_t>(offset / kUnit));
    out->high = high;
    out += high != previous ? 1 : 0;
    previous = high;
  }
  high_ = previous;
  return out;
}

}  // namespace lcdcheck::capture
