#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"

#include <algorithm>

#include "lcdcheck/decoders/capture/vector/scan.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {
namespace {

// Short enough that a run's samples and offsets stay in the first-level cache.
constexpr std::size_t kSamplesInRun = 4096;

// Spreads the bits of a byte over the bytes of a word, so that one addition counts eight channels.
constexpr auto kSpread = [] {
  std::array<std::uint64_t, 256> words{};
  for (unsigned byte = 0; byte < words.size(); ++byte) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      words[byte] |= std::uint64_t{byte >> bit & 1U} << (8 * bit);
    }
  }
  return words;
}();
constexpr std::size_t kMostInOneSum = 255;

}  // namespace

EdgeFinder::EdgeFinder(SampleClock clock, std::size_t unit_size)
    : clock_(clock), unit_size_(unit_size), offsets_(kSamplesInRun + kSpareOffsets) {
  if (unit_size == 0 || unit_size > kWidestSample) {
    throw Error("samples of {} bytes cannot be read; capture from 1 to {} channels", unit_size,
                kWidestSample * 8);
  }
  routes_.resize(unit_size);
  edges_.resize(8 * unit_size);
}

void EdgeFinder::route(unsigned bit, std::uint32_t mask) {
  auto& table = routes_.at(bit / 8);
  for (unsigned value = 0; value < table.size(); ++value) {
    table[value] |= ((value >> (bit % 8)) & 1U) != 0 ? mask : 0;
  }
}

void EdgeFinder::count_edges(std::size_t byte, std::uint64_t sum) {
#pragma GCC unroll 8
  for (std::size_t bit = 0; bit < 8; ++bit) {
    edges_[8 * byte + bit] += sum >> (8 * bit) & 0xFFU;
  }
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
    count_edges(byte, samples_ != 0 ? kSpread[sample[byte] ^ last_[byte]] : 0);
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
  const auto offsets =
      std::span(offsets_).first(vector_loops().find_new_samples(run, kUnit, offsets_.data()));
  // Local copies stay in registers. The compiler would reload members after each store to a Change.
  const auto by_steps = [start = end(), period = clock_.period()](std::size_t sample) {
    return start + period * static_cast<Duration::rep>(sample);
  };
  const auto by_clock = [first = samples_, clock = clock_](std::size_t sample) {
    return clock.time_of(first + sample);
  };
  const std::size_t before = changes.size();
  changes.resize(before + offsets.size());
  Change* last = changes.data() + before;
  for (std::size_t at = 0; at < offsets.size(); at += kMostInOneSum) {
    const auto some = offsets.subspan(at, std::min(kMostInOneSum, offsets.size() - at));
    last = clock_.is_whole() ? find_changes<kUnit>(run.data(), some, by_steps, last)
                             : find_changes<kUnit>(run.data(), some, by_clock, last);
  }
  changes.resize(static_cast<std::size_t>(last - changes.data()));
  samples_ += run.size() / kUnit - 1;
}

template <std::size_t kUnit, class Time>
[[gnu::noinline]] Change* EdgeFinder::find_changes(const std::uint8_t* run,
                                                   std::span<const std::uint16_t> offsets,
                                                   Time time_of, Change* out) {
  const auto* const routes = routes_.data();
  std::array<std::uint64_t, kUnit> sums{};
  std::uint32_t previous = high_;
  for (const std::size_t offset : offsets) {
    std::uint32_t high = 0;
#pragma GCC unroll 8
    for (std::size_t byte = 0; byte < kUnit; ++byte) {
      const std::size_t value = run[offset + kUnit + byte];
      sums[byte] += kSpread[value ^ run[offset + byte]];
      high |= routes[byte][value];
    }
    out->time = time_of(offset / kUnit);
    out->high = high;
    out += high != previous ? 1 : 0;
    previous = high;
  }
  high_ = previous;
#pragma GCC unroll 8
  for (std::size_t byte = 0; byte < kUnit; ++byte) {
    count_edges(byte, sums[byte]);
  }
  return out;
}

}  // namespace lcdcheck::capture
