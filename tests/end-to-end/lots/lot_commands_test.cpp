#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <future>

#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

class LotCommands : public testing::Test {
 protected:
  Exit run(std::vector<std::string> arguments, const std::string& input = "") const {
    return run_lcdcheck(
        std::move(arguments),
        {input, {{"XDG_DATA_HOME", scratch.path("data")}, {"LCDCHECK_DATABASE", ""}}});
  }
  // Up to 5 units, the sample is the whole lot and one defect rejects it.
  void open(const std::string& size) const {
    ASSERT_EQ(run({"lot", "open", "L", "--module", "rc1602e", "--supplier", "Acme", "--size", size,
                   "--simulated"})
                  .errors,
              "");
  }
  Exit test_units(const std::string& serials, std::vector<std::string> more = {}) const {
    more.insert(more.begin(), {"lot", "test", "L", "--fixture", "virtual"});
    return run(more, serials);
  }
  json records() const {
    return run({"lot", "export", "--json", "-"}).json()["lots"][0]["records"];
  }

  Scratch scratch;
};

TEST_F(LotCommands, PlanUsesTheModulesOwnLevelsAndTouchesNoDatabase) {
  const json plan = run({"lot", "plan", "--module", "nhd-0420dz", "--size", "500", "--supplier",
                         "A", "--json", "-"})
                        .json();
  EXPECT_EQ(plan["format"], 1);
  EXPECT_EQ(plan["classes"], json::parse(R"([
    {"name": "major", "aql": 0.65, "sample_size": 80, "accept": 1, "reject": 2, "inspection": "normal"},
    {"name": "minor", "aql": 1.0, "sample_size": 50, "accept": 1, "reject": 2, "inspection": "normal"}])"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("data")));
  for (const char* size : {"0", "-5", "16x2", "1.5", "", "99999999999999999999999"}) {
    EXPECT_EQ(run({"lot", "plan", "--module", "rc1602e", "--size", size}).code, 2) << size;
  }
}

TEST_F(LotCommands, AGoodLotResumesAndIsAcceptedOnlyWithItsUninspectedClassWaived) {
  open("2");
  EXPECT_TRUE(std::filesystem::exists(scratch.path("data/lcdcheck/lots.db")));
  EXPECT_EQ(test_units("\xEF\xBB\xBFS1\r\n\r\n").code, 3);
  EXPECT_THAT(test_units(std::string("\xFF\xFEs\0001\0\n\0S\0002\0", 12)).errors,
              HasSubstr("S1 is on record already"));
  EXPECT_EQ(run({"lot", "decide", "L"}).code, 3);
  const Exit decided = run({"lot", "decide", "L", "--waive", "minor", "--json", "-"});
  EXPECT_EQ(decided.code, 0);
  EXPECT_EQ(decided.json()["simulated"], true);
  EXPECT_EQ(decided.json()["records"].size(), 2U);
  EXPECT_THAT(run({"lot", "list"}).output, HasSubstr("accepted (simulated)"));
  EXPECT_THAT(test_units("S1").errors, HasSubstr("was decided"));
}

TEST_F(LotCommands, TheLoopStopsAtTheRejectNumber) {
  open("3");
  const Exit exit = test_units("S1\nS2\n", {"--fault", "short:DB1+DB2"});
  EXPECT_EQ(exit.code, 1);
  EXPECT_THAT(exit.output, HasSubstr("DB1 and DB2"));
  EXPECT_EQ(records().size(), 1U);
  EXPECT_EQ(run({"lot", "excuse", "L", "S1", "--reason", "swarf in the socket"}).code, 0);
  EXPECT_THAT(run({"lot", "status", "L"}).output, HasSubstr("swarf"));
}

TEST_F(LotCommands, RunRecordsWhoWhereAndWhatWasMeasured) {
  open("3");
  const std::string serial = "=1+1,\"');DROP TABLE lots;--";
  EXPECT_EQ(run({"run", "--module", "rc1602e", "--fixture", "virtual", "--lot", "L", "--serial",
                 serial, "--inspector", "Kim", "--station", "Bench 2"})
                .code,
            0);
  const json record = records().at(0);
  EXPECT_EQ(record["serial"], serial);
  EXPECT_EQ(record["inspector"], "Kim");
  EXPECT_EQ(record["station"], "Bench 2");
  EXPECT_EQ(record["spec_sha256"],
            run({"spec", "show", "rc1602e", "--json", "-"}).json()["sha256"]);
  const std::string csv = run({"lot", "export", "L"}).output;
  EXPECT_THAT(csv, HasSubstr("oscillator (kHz)"));
  EXPECT_THAT(csv, HasSubstr(",\"'=1+1,\"\"');DROP TABLE lots;--\","));
}

TEST_F(LotCommands, TheReportNamesThePlanAndEveryWaiver) {
  open("2");
  test_units("1\n2\n", {"--fault", "slow-read:1.5", "--waive", "read.data_delay"});
  const Exit decided = run({"lot", "decide", "L", "--waive", "minor", "--json", "-"});
  EXPECT_EQ(decided.code, 0);
  EXPECT_THAT(decided.json()["notices"].dump(),
              AllOf(HasSubstr("1, 2 waived read.data_delay"), HasSubstr("plan 'electrical'")));
}

TEST_F(LotCommands, AWrongSerialHoldsItsPlaceUntilItIsVoided) {
  open("2");
  test_units("oops\n", {"--fault", "dead"});
  run({"lot", "excuse", "L", "oops", "--reason", "empty socket"});
  test_units("S1\n");
  EXPECT_THAT(run({"lot", "status", "L"}).output, HasSubstr("1 again for major"));
  EXPECT_EQ(run({"lot", "void", "L", "OOPS", "--reason", "a stray scan"}).code, 0);
  test_units("S2\n");
  const Exit decided = run({"lot", "decide", "L", "--waive", "minor", "--json", "-"});
  EXPECT_EQ(decided.code, 0);
  EXPECT_THAT(decided.json()["notices"].dump(), HasSubstr("a stray scan"));
}

TEST_F(LotCommands, ASettledLotTakesNoMoreUnitsAndARetestKeepsTheFirstCapture) {
  open("3");
  const std::vector<std::string> saving{"--save-capture", scratch.path("{serial}.vcd")};
  test_units("S1\n", {"--fault", "dead", saving[0], saving[1]});
  const std::string first = read_file(scratch.path("S1.vcd"));
  EXPECT_EQ(test_units("S2\n").code, 1);
  EXPECT_EQ(records().size(), 1U);
  test_units("S1\n", {"--retest", saving[0], saving[1]});
  EXPECT_EQ(read_file(scratch.path("S1.vcd")), first);
  EXPECT_TRUE(std::filesystem::exists(scratch.path("S1-2.vcd")));
}

TEST_F(LotCommands, AnswersThatMatchNoUnitAreReported) {
  open("3");
  const std::string answers = scratch.write(
      "answers.yaml", "answers: {'*': pass, supply-current: 1.5 mA}\nunits: {A0017: {rows: fail}}");
  EXPECT_THAT(test_units("A17\n", {"--plan", "incoming", "--answers", answers}).output,
              HasSubstr("answers for A0017 were not used"));
  EXPECT_THAT(run({"run", "--module", "rc1602e", "--fixture", "virtual", "--plan", "incoming",
                   "--answers", answers})
                  .errors,
              HasSubstr("give --serial"));
  EXPECT_THAT(test_units("A18\n", {"--plan", "incoming"}).errors, HasSubstr("give --answers"));
}

TEST_F(LotCommands, AGraphicLotKeepsItsRamSize) {
  run({"lot", "open", "L", "--module", "rg160128a", "--supplier", "Acme", "--size", "3",
       "--ram-size", "1KiB", "--simulated"});
  test_units("S1\n");
  EXPECT_EQ(records().at(0)["verdict"], "pass");
  EXPECT_THAT(
      run({"run", "--module", "rg160128a", "--fixture", "virtual", "--lot", "L", "--serial", "S2"})
          .errors,
      HasSubstr("--ram-size 1024"));
  EXPECT_THAT(test_units("S2\n", {"--plan", "incoming"}).errors, HasSubstr("2880 bytes of RAM"));
}

TEST_F(LotCommands, StationsShareOneDatabase) {
  open("500");
  auto other = std::async(std::launch::async, [&] { return test_units("A1\nA2\n").code; });
  EXPECT_EQ(test_units("B1\nB2\n").code, 3);
  EXPECT_EQ(other.get(), 3);
  EXPECT_EQ(records().size(), 4U);
}

TEST_F(LotCommands, MistakesAreRefusedBeforeAnythingIsRecordedOrOverwritten) {
  open("3");
  EXPECT_EQ(
      run({"lot", "open", "real", "--module", "rc1602e", "--supplier", "A", "--size", "9"}).code,
      0);
  EXPECT_THAT(run({"lot", "test", "real", "--fixture", "virtual"}, "S1").errors,
              HasSubstr("never counts"));
  EXPECT_THAT(run({"lot", "status", "rael"}).errors, HasSubstr("did you mean 'real'"));
  EXPECT_THAT(run({"run", "--module", "rc1602e", "--fixture", "virtual", "--lot", "L"}).errors,
              HasSubstr("--serial is missing"));
  EXPECT_THAT(test_units("S\x1B[2J").errors,
              AllOf(HasSubstr("control character"), Not(HasSubstr("\x1B"))));
  EXPECT_EQ(test_units("S1", {"--expect-text", "Redy"}).code, 2);
  EXPECT_EQ(run({"lot", "decide", "L", "--allow-inconclusive"}).code, 2);
  const std::string database = scratch.path("data/lcdcheck/lots.db");
  EXPECT_EQ(run({"lot", "export", "--csv", database}).code, 2);
  EXPECT_EQ(run({"lot", "status", "L", "--html", database}).code, 2);
  EXPECT_EQ(records(), json::array());
}

}  // namespace
}  // namespace lcdcheck::test
