#pragma once

#include <cstdint>
#include <vector>

#include "lcdcheck/spec/vocabulary/quantities.hpp"
#include "lcdcheck/spec/vocabulary/rules.hpp"

namespace lcdcheck::bus::serial {

inline constexpr std::size_t kI2cAddressCount = 128;

struct I2cByte {
  Instant last_bit;
  Instant acknowledge;  // the rise of the ninth clock
  std::uint8_t value = 0;
  bool acknowledged = false;
};

struct I2cInterval {
  Rule rule;
  Instant from;
  Instant to;
};

// What ran from a START to the next START or STOP. A long one comes in parts.
struct I2cMessage {
  Instant start;
  Instant end;
  bool has_address = false;
  std::uint8_t address = 0;
  bool is_read = false;
  bool acknowledged = false;  // the address
  Instant address_acknowledge;
  bool continued = false;   // a later part
  bool in_scan = false;     // it probes the address next to the one probed before
  unsigned stray_bits = 0;  // after the last whole byte
  bool coarse = false;      // sampled so slowly that clocks may be missing
  bool uneven = false;      // its clock skips a beat, or its last acknowledge ends in the STOP
  std::vector<I2cByte> bytes;
  // They count only if the message turns out to be for the module.
  std::vector<I2cInterval> intervals;

  // It asks only whether a device is there.
  bool is_probe() const { return !continued && bytes.size() <= (is_read ? 1U : 0U); }
};

class I2cMessageSink {
 public:
  virtual ~I2cMessageSink() = default;
  virtual void take(const I2cMessage& message) = 0;
};

}  // namespace lcdcheck::bus::serial
