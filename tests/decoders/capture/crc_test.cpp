#include "lcdcheck/decoders/capture/archive/crc.hpp"

#include <gtest/gtest.h>
#include <zlib.h>

#include <random>

namespace lcdcheck::capture {
namespace {

TEST(CrcOfSamples, AgreesWithZlibOverIdleAndBusyStretches) {
  std::mt19937 random(1);
  std::string bytes;
  for (int run = 0; run < 400; ++run) {
    const std::string sample = std::to_string(random() % 2000);
    for (auto left = random() % 3000; left != 0; --left) {
      bytes += sample;
    }
    if (run % 40 == 0) {
      EXPECT_EQ(crc_of_samples(bytes),
                crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
    }
  }
}

}  // namespace
}  // namespace lcdcheck::capture
