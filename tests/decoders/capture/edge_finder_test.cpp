#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"

#include <gtest/gtest.h>

#include <random>

#include "lcdcheck/spec/support/error.hpp"
#include "reading.hpp"

namespace lcdcheck::capture {
namespace {

TEST(EdgeFinder, FindsEachFlipAtAnyWidthDensityAndPacketSize) {
  std::mt19937 random(1);
  for (std::size_t unit = 1; unit <= EdgeFinder::kWidestSample; ++unit) {
    for (const unsigned rarity : {1U, 9U, 700U}) {
      // The lowest and highest bits are routed; flips of the others are only counted.
      const auto top = static_cast<unsigned>(unit * 8 - 1);
      std::vector<std::uint8_t> bytes;
      std::vector<Change> expected{state(0us, 0)};
      std::vector<std::uint64_t> flips(top + 1);
      std::uint64_t sample = 0;
      for (int index = 0; index < 10'000; ++index) {
        if (index != 0 && random() % rarity == 0) {
          const auto bit = static_cast<unsigned>(random() % (top + 1));
          sample ^= std::uint64_t{1} << bit;
          ++flips[bit];
          if (bit == 0 || bit == top) {
            expected.push_back(state(index * 1us, expected.back().high ^ (bit == 0 ? 1U : 2U)));
          }
        }
        const auto* const raw = reinterpret_cast<const std::uint8_t*>(&sample);
        bytes.insert(bytes.end(), raw, raw + unit);
      }

      EdgeFinder finder(SampleClock(Frequency{1'000'000}), unit);
      finder.route(0, 1);
      finder.route(top, 2);
      std::vector<Change> changes;
      for (std::span<const std::uint8_t> rest = bytes; !rest.empty();) {
        const auto size =
            std::min<std::size_t>(rest.size(), random() % (random() % 2 == 0 ? 5 : 6000 * unit));
        finder.feed(rest.first(size), changes);
        rest = rest.subspan(size);
      }
      EXPECT_TRUE(changes == expected) << unit << " bytes, 1 in " << rarity;
      EXPECT_EQ(finder.end(), Instant{10ms});
      for (unsigned bit = 0; bit <= top; ++bit) {
        EXPECT_EQ(finder.edges(bit), flips[bit]);
      }
    }
  }
}

TEST(SampleClock, DoesNotDriftWhereThePeriodIsNoWholePicosecond) {
  const SampleClock clock(Frequency{24'000'000});
  EXPECT_EQ(clock.time_of(2), Instant{Duration{83'333}});
  EXPECT_EQ(clock.time_of(24'000'000ULL * 3600 * 24 * 30), Instant{24h * 30});
}

TEST(EdgeFinder, RefusesSamplesPastTheLongestTime) {
  EdgeFinder finder(SampleClock(Frequency{1}), 1);
  std::vector<Change> changes;
  finder.feed(std::vector<std::uint8_t>(kLongestTime / 1s), changes);
  EXPECT_THROW(finder.feed(std::vector<std::uint8_t>(1), changes), Error);
}

}  // namespace
}  // namespace lcdcheck::capture
