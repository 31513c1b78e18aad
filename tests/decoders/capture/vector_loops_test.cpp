// Every set of vector instructions that this processor has must agree with a plain loop.
#include <algorithm>
#include <cstring>
#include <random>

#include <gtest/gtest.h>

#include "lcdcheck/decoders/capture/vector/scan.hpp"

namespace lcdcheck::capture {
namespace {

TEST(VectorLoops, FindEachNewSample) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 600; ++trial) {
    const std::size_t unit = 1 + random() % 8;
    const unsigned odds = std::array{1U, 3U, 40U, 400U}[random() % 4];
    std::vector<std::uint8_t> run(unit * (2 + random() % 200));
    std::vector<std::uint16_t> expected;
    for (std::size_t at = unit; at < run.size(); at += unit) {
      std::memcpy(&run[at], &run[at - unit], unit);
      if (random() % odds == 0) {
        run[at + random() % unit] ^= static_cast<std::uint8_t>(1U << random() % 8);
        expected.push_back(static_cast<std::uint16_t>(at - unit));
      }
    }
    for (const VectorLoops& loops : usable_vector_loops()) {
      std::vector<std::uint16_t> found(run.size() / unit + kSpareOffsets);
      found.resize(loops.find_new_samples(run, unit, found.data()));
      ASSERT_EQ(found, expected) << "trial " << trial;
    }
  }
}

TEST(VectorLoops, CountLineEnds) {
  std::mt19937 random(1);
  for (std::string text; text.size() < 300; text += "a\n\r"[random() % 3]) {
    for (const VectorLoops& loops : usable_vector_loops()) {
      ASSERT_EQ(loops.count_line_ends(text), std::ranges::count(text, '\n'));
    }
  }
}

TEST(VectorLoops, SeeOneMoveAndOneCloseEdgeWhereverItIs) {
  for (std::size_t count = 2; count < 24; ++count) {
    for (std::size_t odd = 1; odd < count; ++odd) {
      std::vector<Edge> edges{{Instant{-1us}, {Signal::kRs}}};
      while (edges.size() < count) {
        const bool is_odd = edges.size() == odd;
        edges.push_back({edges.back().time + (is_odd ? 50ns : 51ns),
                         edges.back().high ^ SignalSet{}.with(Signal::kE, is_odd),
                         SignalSet{}.with(Signal::kRw, is_odd)});
      }
      for (const VectorLoops& loops : usable_vector_loops()) {
        ASSERT_EQ(loops.survey_edges(edges, 50ns).moved, SignalSet{Signal::kE});
        ASSERT_TRUE(loops.survey_edges(edges, 50ns).has_close_edges);
        ASSERT_FALSE(loops.survey_edges(edges, 50ns - Duration{1}).has_close_edges);
      }
    }
  }
}

}  // namespace
}  // namespace lcdcheck::capture
