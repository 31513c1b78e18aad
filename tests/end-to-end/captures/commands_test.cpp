#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "lcdcheck/spec/support/text.hpp"
#include "lcdcheck/tests/support/host_6800.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string sample() { return source_folder() / "tests/samples/thermostat.vcd"; }

// 400 ns suits the NHD-0420DZ (300 ns) and not the RC1602E (460 ns).
std::string narrow_strobes() {
  Host6800 host(Bus::kParallel4);
  host.timing.width = 400ns;
  host.initialise();
  host.text("=A,\"");
  return host.trace.vcd(host.now);
}

TEST(Verify, FindsTheSamplesShortWaitAfterClear) {
  const Exit exit = run_lcdcheck({"verify", sample(), "--module", "RC1602E"});
  EXPECT_EQ(exit.code, 1);
  EXPECT_THAT(exit.output, HasSubstr("│Heating on      │"));
  EXPECT_THAT(exit.output, HasSubstr("1 ms after Clear Display"));
  EXPECT_THAT(exit.output, HasSubstr("UTF-8"));
}

TEST(Verify, TheVerdictOptionsDecideTheExitCode) {
  const auto code_with = [](std::vector<std::string> options) {
    options.insert(options.begin(), {"verify", sample(), "--module", "rc1602e"});
    return run_lcdcheck(options).code;
  };
  EXPECT_EQ(code_with({"--waive", "busy.wait"}), 0);
  EXPECT_EQ(code_with({"--waive", "busy.wait", "--strict"}), 1);
  EXPECT_EQ(code_with({"--fosc", "420kHz", "--expect-text", "Heating on"}), 0);
  EXPECT_EQ(code_with({"--fosc", "420kHz", "--expect-text", "Heating off"}), 1);
  EXPECT_EQ(code_with({"--fosc", "420kHz", "--power-on", "20ms"}), 1);
  EXPECT_EQ(code_with({"--to", "55ms"}), 0);
  EXPECT_EQ(code_with({"--to", "10ms"}), 3);
  EXPECT_EQ(code_with({"--to", "10ms", "--allow-inconclusive"}), 0);
}

TEST(Verify, ReadsStandardInput) {
  const Exit exit = run_lcdcheck({"verify", "-", "--module", "nhd-0420dz", "--json", "-"},
                                 {.input = narrow_strobes()});
  EXPECT_EQ(exit.code, 0) << exit.errors;
  EXPECT_EQ(exit.json()["counts"]["data_writes"], 4);
}

TEST(Verify, ABadFileDoesNotStopTheOthersAndNeverPasses) {
  const Scratch scratch;
  const std::string good = scratch.write("good.vcd", narrow_strobes());
  const Exit exit = run_lcdcheck({"verify", good, scratch.write("bad.sr", "no capture"), sample(),
                                  "--module", "nhd-0420dz", "--json", "-"});
  EXPECT_EQ(exit.code, 2);
  const nlohmann::json results = exit.json()["results"];
  ASSERT_EQ(results.size(), 3U);
  EXPECT_EQ(results[0]["verdict"], "pass");
  EXPECT_EQ(results[1]["verdict"], "error");
  EXPECT_EQ(results[2]["verdict"], "fail");
}

TEST(Verify, ADamagedCaptureIsRefusedOrJudgedAsPartial) {
  const Scratch scratch;
  const std::string path = scratch.write("cut.vcd", narrow_strobes() + "#5\n1K\n");
  const Exit refused = run_lcdcheck({"verify", path, "--module", "nhd-0420dz"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.errors, HasSubstr("cut.vcd"));
  const Exit partial =
      run_lcdcheck({"verify", path, "--module", "nhd-0420dz", "--allow-partial", "--json", "-"});
  EXPECT_EQ(partial.code, 3);
  EXPECT_EQ(rule_in(partial.json(), "capture.complete")["verdict"], "inconclusive");
}

TEST(Verify, AMistakeInTheCommandIsExplained) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
      {{"--module", "rc1620e"}, "did you mean 'rc1602e'"},
      {{"--module", "rc1602e", "--waive", "busy.wiat"}, "did you mean 'busy.wait'"},
      {{"--modul", "rc1602e"}, "did you mean '--module'"},
      {{"--module", "rc1602e", "--power-on", "40"}, "--power-on"},
      {{"--module", "rc1602e", "--bus", "spi"}, "has no spi bus"},
      {{"--module", "rc1602e", "--duration", "1s"}, "--fixture"},
      {{}, "--module is missing"}};
  for (auto [arguments, words] : mistakes) {
    arguments.insert(arguments.begin(), {"verify", sample()});
    const Exit exit = run_lcdcheck(arguments);
    EXPECT_EQ(exit.code, 2) << words;
    EXPECT_THAT(exit.errors, HasSubstr(words));
  }
}

TEST(Decode, ListsOneInstructionARowInEachFormat) {
  const auto listing = [](const char* format) {
    const Exit exit = run_lcdcheck({"decode", "-", "--module", "rc1602e", "--format", format},
                                   {.input = narrow_strobes()});
    EXPECT_EQ(exit.code, 0) << exit.errors;
    const std::vector<std::string_view> rows = split(trim(exit.output), '\n');
    return std::vector<std::string>(rows.begin(), rows.end());
  };
  const std::vector<std::string> text = listing("text");
  ASSERT_EQ(text.size(), 12U);
  EXPECT_THAT(text[4], HasSubstr("4-bit, 2 lines"));
  EXPECT_THAT(text[9], HasSubstr("Write 'A' to 0x01"));
  EXPECT_THAT(listing("csv").back(), HasSubstr("0x22,write_data,\"Write '\"\"' to 0x03\""));
  const nlohmann::json first = nlohmann::json::parse(listing("jsonl").front());
  EXPECT_EQ(first["time_ns"], 50e6);
  EXPECT_EQ(first["bytes"], "3?");
}

TEST(Info, CountsEachChannelsEdges) {
  const nlohmann::json report =
      run_lcdcheck({"info", "-", "--json", "-"}, {.input = narrow_strobes()}).json();
  EXPECT_EQ(report["format"], 1);
  // Four lone nibbles and eight bytes are twenty strobes.
  EXPECT_EQ(report["capture"]["channels"].back()["name"], "E");
  EXPECT_EQ(report["capture"]["channels"].back()["edges"], 40);
}

TEST(Compare, ShowsWhichModulesTheFirmwareSuits) {
  const Exit exit =
      run_lcdcheck({"compare", "-", "--module", "rc1602e", "--module", "nhd-0420dz", "--json", "-"},
                   {.input = narrow_strobes()});
  const nlohmann::json results = exit.json()["results"];
  ASSERT_EQ(results.size(), 2U);
  EXPECT_THAT(failed_rules(results[0]), ElementsAre("write.strobe_width"));
  EXPECT_EQ(results[1]["verdict"], "pass");
}

TEST(Compare, TakesEveryModuleWithTheBusByDefault) {
  const std::string table = run_lcdcheck({"compare", sample()}).output;
  EXPECT_THAT(table, HasSubstr("mc22005a6w"));
  EXPECT_THAT(table, testing::Not(HasSubstr("rg160128a")));
}

}  // namespace
}  // namespace lcdcheck::test
