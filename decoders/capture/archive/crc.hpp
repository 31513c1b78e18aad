#pragma once

#include <cstdint>
#include <span>

namespace lcdcheck::capture {

// The CRC-32 of zip, with a short cut over the stretches in which samples do not change: on an
// idle bus, the plain CRC takes longer than inflating does.
std::uint32_t crc_of_samples(std::span<const char> bytes);

}  // namespace lcdcheck::capture
