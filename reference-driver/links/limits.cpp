#include "lcdcheck/reference-driver/links/limits.hpp"

namespace lcdcheck::driver {

StrobeLimits::StrobeLimits(const Limits& limits, Direction direction) {
  using enum Rule;
  const bool write = direction == Direction::kWrite;
  cycle = limits.least(write ? kWriteCycle : kReadCycle);
  width = limits.least(write ? kWriteStrobeWidth : kReadStrobeWidth);
  address_setup = limits.least(write ? kWriteAddressSetup : kReadAddressSetup);
  address_hold = limits.least(write ? kWriteAddressHold : kReadAddressHold);
  if (write) {
    data_setup = limits.least(kWriteDataSetup);
    data_hold = limits.least(kWriteDataHold);
  }
}

}  // namespace lcdcheck::driver
