#include <csignal>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "lcdcheck/tests/end-to-end/hardware/emulator/laboratory.hpp"

namespace lcdcheck::test {
namespace {

std::vector<std::string> verdicts_of(const nlohmann::json& report) {
  std::vector<std::string> verdicts;
  for (const auto& result : report.at("results")) {
    verdicts.push_back(result.at("verdict"));
  }
  return verdicts;
}

constexpr const char* kEightStations = R"(format: 1
captures: kept
defaults: {fixture: virtual, module: rc1602e}
stations:
  - {name: bay-1}
  - {name: bay-2, module: nhd-0420dz}
  - {name: bay-3, module: rc1602b4}
  - {name: bay-4, module: mc22005a6w}
  - {name: bay-5, module: rg160128a, ram_size: 8192}
  - {name: bay-6, bus: parallel4}
  - {name: bay-7, faults: "stuck-low:DB5"}
  - {name: bay-8, module: hd44780, size: 16x4}
)";

TEST(Rack, EightVirtualStationsGiveOneReportAndKeepTheFailedCapture) {
  const Laboratory lab;
  const Exit exit =
      lab.lcdcheck({"rack", lab.scratch.write("rack.yaml", kEightStations), "--json", "-",
                    "--junit", lab.scratch.path("rack.xml"), "--serial", "bay-7=X9"});
  EXPECT_EQ(exit.code, 1) << exit.errors;
  std::vector<std::string> expected(8, "pass");
  expected[2] = expected[3] = "inconclusive";  // write-only, with nobody to look at the glass
  expected[6] = "fail";
  EXPECT_EQ(verdicts_of(exit.json()), expected);
  const nlohmann::json failed = exit.json()["results"][6];
  EXPECT_EQ(failed["diagnosis"][0]["fault"], "stuck-low:DB5");
  EXPECT_EQ(failed["unit"]["serial"], "X9");
  EXPECT_NE(read_file(lab.scratch.path("rack.xml")).find("bay-8"), std::string::npos);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(lab.scratch.path("kept")), {}), 3);
  EXPECT_EQ(run_lcdcheck({"info", failed["unit"]["saved_capture"]}).code, 0);
}

TEST(Rack, RefusesOneSerialOnTwoStations) {
  const Laboratory lab;
  const Exit exit = lab.lcdcheck({"rack", lab.scratch.write("rack.yaml", kEightStations),
                                  "--serial", "bay-1=X9", "--serial", "bay-2=x9 "});
  EXPECT_EQ(exit.code, 2);
  EXPECT_NE(exit.errors.find("bay-1 and bay-2 both hold"), std::string::npos) << exit.errors;
}

TEST(Rack, RunsOnlyTheStationsAskedFor) {
  const Laboratory lab;
  const std::string rack = lab.scratch.write("rack.yaml", kEightStations);
  const Exit exit = lab.lcdcheck({"rack", rack, "--station", "bay-2", "--json", "-"});
  EXPECT_EQ(exit.code, 0);
  EXPECT_EQ(verdicts_of(exit.json()), std::vector<std::string>{"pass"});
  EXPECT_EQ(lab.lcdcheck({"rack", rack, "--station", "bay-9"}).code, 2);
}

// Two real benches whose fixtures are bench-1.yaml and bench-2.yaml, beside the rack file.
class RealRack : public testing::Test {
 protected:
  EmulatedBench& build(const std::string& serial) {
    return lab.build(
        {.chip = {.serial = serial}, .edits = {{"# serial: FT5XK2QA", "serial: " + serial}}});
  }
  Exit run() const {
    const std::string rack = lab.scratch.write("rack.yaml", R"(
captures: kept
defaults: {module: nhd-0420dz}
stations: [{name: one, fixture: bench-1.yaml}, {name: two, fixture: bench-2.yaml}])");
    return lab.lcdcheck({"rack", rack, "--json", "-"});
  }

  Laboratory lab;
  EmulatedBench& one = build("FTONE");
  EmulatedBench& two = build("FTTWO");
};

TEST_F(RealRack, TellsABrokenStationFromItsNeighbour) {
  one.chip->before_write(30, [&] { one.chip->plugged_in = false; });
  const Exit exit = run();
  EXPECT_EQ(exit.code, 2);
  EXPECT_EQ(verdicts_of(exit.json()), (std::vector<std::string>{"error", "pass"}));
}

TEST_F(RealRack, ACancelledStationLeavesItsPinsSafe) {
  one.chip->before_write(30, [&] { kill(one.chip->user, SIGTERM); });
  EXPECT_EQ(verdicts_of(run().json()).at(0), "error");
  EXPECT_TRUE(one.board->is_safe());
}

}  // namespace
}  // namespace lcdcheck::test
