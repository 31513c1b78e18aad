#include <gtest/gtest.h>

#include "lcdcheck/tests/support/program.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {
namespace {

// inputs/ holds each target's seeds, and every input that once showed a fault.
TEST(FuzzInputs, ShowNoFault) {
  for (const auto& [name, target] : targets()) {
    const std::filesystem::path folder = test::source_folder() / "tests/fuzz/inputs" / name;
    ASSERT_FALSE(std::filesystem::is_empty(folder)) << folder;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      const auto& run = target;
      EXPECT_NO_THROW(run(test::read_file(entry.path()))) << entry.path();
    }
  }
}

}  // namespace
}  // namespace lcdcheck::fuzz
