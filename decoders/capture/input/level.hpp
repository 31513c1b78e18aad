#pragma once

#include <cstdint>

#include "lcdcheck/decoders/capture/reader.hpp"

namespace lcdcheck::capture {

// What a text file says of one wire.
enum class Level : std::uint8_t { kLow, kHigh, kUnknown, kInvalid };

// Puts the wires of `mask` at `level`, which is valid.
inline void set_level(Change& state, std::uint32_t mask, Level level) {
  const auto bits = static_cast<std::uint32_t>(level);
  state.high = (state.high & ~mask) | (mask * (bits & 1U));
  state.unknown = (state.unknown & ~mask) | (mask * (bits >> 1U));
}

}  // namespace lcdcheck::capture
