#pragma once

#include <cstdint>

#include "lcdcheck/spec/vocabulary/chip_set.hpp"
#include "lcdcheck/spec/vocabulary/quantities.hpp"

namespace lcdcheck {

// kInstruction is RS low or CD high; reading it gives the status.
enum class Register : std::uint8_t { kInstruction, kData };
enum class Direction : std::uint8_t { kWrite, kRead };

// One byte that crossed the bus.
struct Transfer {
  // Execution time runs from one transfer's `end` to the next one's `begin`. On a parallel bus
  // they are the first strobe's leading edge and the last strobe's trailing edge; on SPI and I2C
  // both are the last bit.
  Instant begin;
  Instant end;
  std::uint8_t value = 0;
  std::uint8_t unknown = 0;  // bits of `value` that the capture does not show
  Register target = Register::kInstruction;
  Direction direction = Direction::kWrite;
  bool lone_nibble = false;  // one strobe on a 4-bit bus, taken as a whole byte by a chip in reset
  bool opens_init = false;   // the bus decoder recognised the start of an init flow here
  ChipSet chips = ChipSet::only(0);  // those of the panel that it reaches; never none

  bool is_write() const { return direction == Direction::kWrite; }
  bool is_data() const { return target == Register::kData; }
  bool is_status() const { return !is_write() && !is_data(); }
  // A whole byte, every bit of which the capture shows.
  bool is_plain_data_write() const {
    return is_data() && is_write() && unknown == 0 && !lone_nibble && !opens_init;
  }
};

}  // namespace lcdcheck
