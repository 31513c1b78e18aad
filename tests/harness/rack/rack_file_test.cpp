#include "lcdcheck/harness/rack/rack_file.hpp"

#include <gtest/gtest.h>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/tests/support/program.hpp"
#include "lcdcheck/tests/support/schema.hpp"

namespace lcdcheck::rack {
namespace {

constexpr const char* kMixedRack = R"(format: 1
captures: kept
defaults: {module: rc1602e, fixture: virtual, plan: incoming, timeout: 30 s, strict: true}
stations:
  - {name: a, serial: A17, faults: [dead, "open:DB2"], strict: false}
  - {name: b, fixture: b.yaml, duration: 2 s, expect_text: --ok--, timeout: 5 s}
)";

TEST(RackFile, StationsTakeTheDefaultsThatApplyToThem) {
  using Words = std::vector<std::string>;
  const test::Scratch scratch;
  const Rack rack = load_rack(scratch.write("rack.yaml", kMixedRack));
  EXPECT_EQ(rack.captures, scratch.path("kept"));
  ASSERT_EQ(rack.stations.size(), 2U);
  EXPECT_EQ(rack.stations[0].options,
            (Words{"--module=rc1602e", "--fixture=virtual", "--plan=incoming", "--fault=dead",
                   "--fault=open:DB2"}));
  EXPECT_EQ(rack.stations[0].timeout, 30s);
  EXPECT_EQ(rack.stations[0].serial, "A17");
  EXPECT_EQ(rack.stations[1].options, (Words{"--module=rc1602e", "--fixture=b.yaml", "--strict",
                                             "--duration=2 s", "--expect-text=--ok--"}));
  EXPECT_EQ(rack.stations[1].timeout, 5s);
  EXPECT_TRUE(rack.stations[1].listens);
}

TEST(RackFile, MistakesAreRefusedWithTheirLine) {
  const test::Scratch scratch;
  for (const auto& [stations, message] : std::initializer_list<std::pair<std::string, std::string>>{
           {"[]", "from 1 to 256 stations"},
           {"[{name: a}]", "has no module"},
           {"[{name: a, module: m}, {name: A, module: m}]", "two stations are called"},
           {"[{name: a, module: m, serial: S1}, {name: b, module: m, serial: s1}]", "both hold"},
           {"[{name: ../a, module: m}]", "a station's name"},
           {"[{name: a, module: m, fault: dead}]", "did you mean 'faults'"},
           {"[{name: a, module: m, timeout: 0}]", "timeout of zero"},
           {"[{name: a, module: m, expect_text: hi}]", "give this one a duration"},
           {"[{name: a, module: m, duration: 1 s, plan: p}]", "only listens"}}) {
    try {
      load_rack(scratch.write("rack.yaml", "defaults: {fixture: f}\nstations: " + stations));
      ADD_FAILURE() << stations;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find("rack.yaml:2: "), std::string::npos) << error.what();
      EXPECT_NE(std::string(error.what()).find(message), std::string::npos) << error.what();
    }
  }
}

TEST(RackFile, TheSchemaTakesARackAndRefusesAMisspeltKey) {
  const test::Scratch scratch;
  const std::string rack = kMixedRack;
  EXPECT_EQ(test::schema_errors("rack", {scratch.write("good.yaml", rack)}), "");
  const std::string wrong = scratch.write("wrong.yaml", rack + "  - {name: c, falts: dead}\n");
  EXPECT_NE(test::schema_errors("rack", {wrong}).find("falts"), std::string::npos);
}

}  // namespace
}  // namespace lcdcheck::rack
