#include <gtest/gtest.h>

#include "lcdcheck/harness/analysis/glitch_filter.hpp"

namespace lcdcheck::analysis {
namespace {

TEST(GlitchFilter, DropsNoiseOnTheDataAndTheStrobeAtOnceInBlocksOfAnySize) {
  using enum Signal;
  const std::vector<Edge> edges{{Instant{0ns}, {}},
                                {Instant{1000ns}, {kDb4}},
                                {Instant{1010ns}, {kDb4, kE}},
                                {Instant{1020ns}, {kE}},
                                {Instant{1030ns}, {}},
                                {Instant{1090ns}, {kRs}},
                                {Instant{5000ns}, {kRs, kDb4}}};
  for (std::size_t block = 1; block <= edges.size(); ++block) {
    GlitchFilter filter(100ns);
    std::vector<Edge> kept;
    for (std::size_t at = 0; at < edges.size(); at += block) {
      std::ranges::copy(
          filter.feed(std::span(edges).subspan(at, std::min(block, edges.size() - at))),
          std::back_inserter(kept));
    }
    std::ranges::copy(filter.flush(), std::back_inserter(kept));
    EXPECT_EQ(kept, (std::vector{edges[0], edges[5], edges[6]})) << "blocks of " << block;
  }
}

}  // namespace
}  // namespace lcdcheck::analysis
