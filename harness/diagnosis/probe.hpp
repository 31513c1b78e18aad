#pragma once

#include <cstdint>
#include <vector>

#include "lcdcheck/reference-driver/operations/driver.hpp"

namespace lcdcheck::diagnosis {

// The probe waits this many times as long as the slowest legal unit needs, so that a slow
// oscillator does not look like a broken wire.
inline constexpr int kProbePatience = 8;

struct ProbeRead {
  Register source = Register::kData;
  std::uint8_t expected = 0;
  std::uint8_t seen = 0;  // with the bits that a good unit is free to choose as expected
};

// How a unit answered the probe.
struct Signature {
  std::vector<ProbeRead> reads;
  bool unacknowledged = false;  // I2C
  bool held_low = false;        // likewise

  // Whether two reads of one register ever differed.
  bool shows_life() const;
  // The walking patterns that came back wrong wherever they were stored. One bad RAM cell cannot
  // put a pattern here.
  std::vector<ProbeRead> lost_patterns() const;
  std::vector<ProbeRead> wrong_statuses() const;
};

// First contact: initialises the module, and walks a one and a zero over the data lines. The pin
// program is the same whatever the module answers, so that signatures can be compared. It leaves
// the driver on timed, patient waits.
Signature probe(const Module& module, driver::Driver& driver);

}  // namespace lcdcheck::diagnosis
