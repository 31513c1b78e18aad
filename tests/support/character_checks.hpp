#pragma once

#include <gmock/gmock.h>

#include "lcdcheck/tests/support/host_6800.hpp"
#include "lcdcheck/tests/support/modules.hpp"
#include "lcdcheck/tests/support/results.hpp"

// What the tests of the parallel character modules share.
namespace lcdcheck::test {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

inline Host6800 initialised(Bus bus = Bus::kParallel4) {
  Host6800 host(bus);
  host.initialise();
  return host;
}

inline std::string row_of(const reports::Result& result, std::size_t row) {
  return result.screen->lines.at(row);
}

}  // namespace lcdcheck::test
