#include <nlohmann/json.hpp>

#include <gmock/gmock.h>

#include "lcdcheck/tests/support/program.hpp"
#include "reading.hpp"

namespace lcdcheck::capture {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// The counts were made by a separate script, and come with the files.
struct KnownFile {
  std::string path;
  std::string names;  // of its first channels
  std::vector<std::uint64_t> edges;
  Duration length;
};

std::string in_corpus(const std::string& path) {
  return (test::corpus_folder().value_or("") / path).string();
}

TEST(OtherToolsFiles, GiveTheirKnownCountsAndLengths) {
  SKIP_WITHOUT_CORPUS();
  const std::vector<KnownFile> files{
      {"logic2-csv/cap1.csv", "Channel 0 Channel 1", {925, 926}, 300'033'900ns},
      {"logic2-csv/cap1_iso8601.csv", "Channel 0 Channel 1", {925, 926}, 300'033'900ns},
      {"logic2-bin/cap1", "Channel 0 Channel 1", {925, 926}, 300'033'892ns},
      {"logic2-bin/cap1/digital_1.bin", "Channel 1", {926}, 300'033'892ns},
      {"logic1-csv/duplicate_names.csv", "crank cam coil coil", {85, 26, 10, 10}, 3'422'544'750ns},
      {"dsview/demo_eeprom.dsl", "1 2", {15534, 59824}, 10s},
      {"dsview/demo_spi.dsl",
       "miso mosi cs clk 4 5",
       {2412, 6840, 1132, 27168, 0, 0},
       3'867'169'600ns},
      {"dsview/protocol.demo",
       "SDA SCL 2 3 4 UART",
       {154, 510, 28, 36, 39, 304, 29, 26, 24, 726, 31, 37, 4608, 8, 176, 1056},
       5'242'880ns},
      {"rigol/DS1054Z-A.csv", "CH1 CH2 CH3 CH4", {0, 0, 21, 10}, Duration{599'500}},
      {"rigol/DS4024-A.csv", "CH1 CH2", {5, 0}, 2710us},
      {"vcd/sigrok_jtag.vcd",
       "RESET TDI TMS ASEBRK TDO TRST TCK",
       {1, 160, 784, 1, 886, 1, 9543},
       2'213'166'625ns},
      {"vcd/icarus_counter.vcd", "out[1:0] clock enable reset", {11, 26, 2, 2}, 26s},
      {"vcd/verilator_cpu.vcd",
       "clk failed passed reset_async cyc_cnt[31:0] reset",
       {56, 0, 1, 1, 24, 2},
       56ns},
      {"vcd/ghdl_alu.vcd",
       "op1[31:0] op2[31:0] cin cmd[1:0] res[31:0] cout z n v vdd vss",
       {49, 49, 21, 5, 50, 25, 0, 27, 9, 0, 0},
       Duration{500}},
  };
  for (const KnownFile& file : files) {
    SCOPED_TRACE(file.path);
    Reading reading = read_path(in_corpus("formats/" + file.path));
    EXPECT_THAT(reading.names(), testing::StartsWith(file.names));
    reading.totals.edges.resize(file.edges.size());
    EXPECT_EQ(reading.totals.edges, file.edges);
    // The lengths are given to nine digits.
    EXPECT_LE(std::chrono::abs(reading.totals.end - reading.totals.start - file.length),
              file.length / 500'000'000);
  }
}

TEST(OtherToolsFiles, OneCaptureReadsAlikeInThreeForms) {
  SKIP_WITHOUT_CORPUS();
  const Reading csv = read_path(in_corpus("formats/logic2-csv/cap1.csv"));
  for (const char* other : {"formats/logic2-csv/cap1_iso8601.csv", "formats/logic2-bin/cap1"}) {
    const Reading reading = read_path(in_corpus(other));
    EXPECT_EQ(reading.header.resolution, csv.header.resolution) << other;
    ASSERT_EQ(reading.changes.size(), csv.changes.size()) << other;
    EXPECT_EQ(reading.changes.back().high, csv.changes.back().high) << other;
    EXPECT_EQ(reading.changes.back().time - reading.changes[1].time,
              csv.changes.back().time - csv.changes[1].time)
        << other;
  }
}

TEST(OtherToolsFiles, KingstTimesGiveAwayTheirGrid) {
  SKIP_WITHOUT_CORPUS();
  const Reading reading = read_path(in_corpus("captures/analyzer/kingst-hello.csv"));
  EXPECT_EQ(reading.header.resolution.count(), 31'250);
  EXPECT_THAT(reading.assumptions(), AllOf(HasSubstr("inferred"), HasSubstr("32 MHz")));
}

TEST(OtherToolsFiles, SalIsRefusedWithTheWayToExport) {
  SKIP_WITHOUT_CORPUS();
  EXPECT_THAT(refusal_of(test::read_file(in_corpus("formats/logic2-sal/cap1.sal"))),
              AllOf(HasSubstr(".sal"), HasSubstr("Export Data")));
}

TEST(OtherToolsFiles, EveryLcdCaptureReadsWithRisingTimes) {
  SKIP_WITHOUT_CORPUS();
  for (const auto& entry :
       nlohmann::json::parse(test::read_file(in_corpus("captures/expected.json")))) {
    const std::string file = entry.at("file");
    const std::vector<Change> changes = read_path(in_corpus("captures/" + file)).changes;
    EXPECT_GT(changes.size(), 50U) << file;
    const auto out_of_order = [](const Change& left, const Change& right) {
      return left.time >= right.time;
    };
    EXPECT_EQ(std::adjacent_find(changes.begin(), changes.end(), out_of_order), changes.end())
        << file;
  }
}

}  // namespace
}  // namespace lcdcheck::capture
