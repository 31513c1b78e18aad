#include "lcdcheck/decoders/capture/archive/crc.hpp"

#include <libdeflate.h>

#include <array>
#include <bit>
#include <cstring>

#include "lcdcheck/decoders/capture/input/byte_stream.hpp"

namespace lcdcheck::capture {
namespace {

constexpr std::size_t kStretch = 1024;
using Pattern = std::uint64_t;

// A CRC is linear: crc(start, stretch) is crc(0, stretch) xor a function of `start` alone, and
// both can be looked up.
class StretchShift {
 public:
  StretchShift() {
    const std::array<char, kStretch> zeros{};
    const std::uint32_t base = libdeflate_crc32(0, zeros.data(), kStretch);
    for (unsigned byte = 0; byte < tables_.size(); ++byte) {
      auto& table = tables_[byte];
      for (unsigned value = 1; value < table.size(); ++value) {
        const unsigned top = std::bit_floor(value);
        table[value] = value == top
                           ? libdeflate_crc32(value << (8 * byte), zeros.data(), kStretch) ^ base
                           : table[top] ^ table[value - top];
      }
    }
  }

  std::uint32_t operator()(std::uint32_t start) const {
    return tables_[0][start & 0xFFU] ^ tables_[1][(start >> 8U) & 0xFFU] ^
           tables_[2][(start >> 16U) & 0xFFU] ^ tables_[3][start >> 24U];
  }

 private:
  std::array<std::array<std::uint32_t, 256>, 4> tables_{};
};

bool repeats_one_pattern(const char* stretch) {
  return std::memcmp(stretch, stretch + sizeof(Pattern), kStretch - sizeof(Pattern)) == 0;
}

void add_repeat(Repeats& repeats, std::span<const char> stretch) {
  if (!repeats.empty() && std::to_address(repeats.back().end()) == stretch.data() &&
      value_at<Pattern>(repeats.back().data()) == value_at<Pattern>(stretch.data())) {
    repeats.back() = {repeats.back().data(), repeats.back().size() + stretch.size()};
  } else {
    repeats.push_back(stretch);
  }
}

}  // namespace

std::uint32_t crc_of_samples(std::span<const char> bytes, Repeats* repeats) {
  static const StretchShift shift;
  struct Known {
    Pattern pattern = 0;
    std::uint32_t crc = 0;
    bool valid = false;
  };
  constexpr Pattern kMixer = 0x9E3779B97F4A7C15;
  std::array<Known, 256> known{};

  std::uint32_t crc = 0;
  std::size_t done = 0;
  for (std::size_t at = 0; at + kStretch <= bytes.size(); at += kStretch) {
    if (!repeats_one_pattern(&bytes[at])) {
      continue;
    }
    const auto pattern = value_at<Pattern>(&bytes[at]);
    Known& entry = known[pattern * kMixer >> 56U];
    if (!entry.valid || entry.pattern != pattern) {
      entry = {pattern, libdeflate_crc32(0, &bytes[at], kStretch), true};
    }
    crc = shift(at == done ? crc : libdeflate_crc32(crc, &bytes[done], at - done)) ^ entry.crc;
    done = at + kStretch;
    if (repeats != nullptr) {
      add_repeat(*repeats, bytes.subspan(at, kStretch));
    }
  }
  return libdeflate_crc32(crc, bytes.data() + done, bytes.size() - done);
}

}  // namespace lcdcheck::capture
