#include <gmock/gmock.h>

#include <fmt/core.h>

#include "reading.hpp"

namespace lcdcheck::capture {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string vcd_of(const std::string& variables, const std::string& body,
                   const std::string& timescale = "1ns") {
  return "$timescale " + timescale + " $end\n" + variables + "\n$enddefinitions $end\n" + body;
}

std::string two_wires(const std::string& body) {
  return vcd_of("$var wire 1 ! A $end $var wire 1 # B $end", body);
}

TEST(Vcd, IsExactWhereItNamesNoRate) {
  const Reading reading = read_bytes(two_wires("#0 0! 1#\n#5 1!\n#7 0! 0#\n#9\n"));
  EXPECT_THAT(reading.changes, ElementsAre(state(0ns, 0b10), state(5ns, 0b11), state(7ns, 0)));
  EXPECT_THAT(reading.totals.edges, ElementsAre(2, 1));
  EXPECT_EQ(reading.totals.end, Instant{9ns});
  EXPECT_EQ(reading.header.resolution, 0ns);
}

TEST(Vcd, TimesThatSigrokRoundedGoBackToTheirSamples) {
  const Reading reading = read_bytes(
      vcd_of("$comment\n Acquisition with 1/8 channels at 24 MHz\n$end $var wire 1 ! A $end",
             "#0 0!\n#417 1!\n#1250 0!\n", "100 ps"));
  EXPECT_EQ(reading.header.resolution.count(), 41'667);
  EXPECT_THAT(reading.changes,
              ElementsAre(state(0ns, 0), state(Duration{41'667}, 1), state(125ns, 0)));
}

TEST(Vcd, RoundingThatCannotBeUndoneCountsInTheResolution) {
  EXPECT_EQ(read_bytes(two_wires("#0 0!\n"), {.sample_rate = Frequency{400'000'000}})
                .header.resolution.count(),
            3500);
}

TEST(Vcd, ShortVectorsExtendWithZeroOrUnknown) {
  const Reading reading = read_bytes(vcd_of(
      "$var wire 4 ! DB [7:4] $end", "#0 bx !\n#1 b1 !\n#2 b0001 !\n#3 bz10 !\n#4 b1x\n!\n"));
  EXPECT_EQ(reading.names(), "DB[7:4]");
  EXPECT_EQ(reading.header.channels[0].lowest_index, 4);
  EXPECT_THAT(reading.changes, ElementsAre(state(0ns, 0, 0b1111), state(1ns, 1),
                                           state(3ns, 0b10, 0b1100), state(4ns, 0b10, 1)));
  EXPECT_THAT(reading.totals.edges, ElementsAre(3));
}

TEST(Vcd, AnAscendingRangeStartsWithItsLowestIndex) {
  EXPECT_THAT(read_bytes(vcd_of("$var reg 4 ! d[0:3] $end", "#0 b1000 !\n")).changes,
              ElementsAre(state(0ns, 1)));
}

TEST(Vcd, TakesTheLevelsOfVhdl) {
  EXPECT_THAT(read_bytes(vcd_of("$var reg 6 ! d $end", "#0 bUW-LHh !\n#2000 b0 !", "1 fs")).changes,
              ElementsAre(state(0ns, 0b11, 0b111000), state(Duration{2}, 0)));
}

TEST(Vcd, SimavrDumpsBeforeAnyTimeAndWokwiRepeatsOne) {
  EXPECT_THAT(read_bytes(two_wires("$dumpvars x! x# $end\n#8 1!\n#9 1!\n")).changes,
              ElementsAre(state(0ns, 0, 0b11), state(8ns, 1, 0b10)));
  EXPECT_THAT(read_bytes(two_wires("#0\n1!\n#0\n0#\n#3\n$comment #1 0! $end 1#\n")).changes,
              ElementsAre(state(0ns, 1), state(3ns, 0b11)));
}

TEST(Vcd, ANetIsListedOnceAndNamesakesGetTheirScope) {
  EXPECT_EQ(read_bytes(vcd_of("$var wire 1 ! E $end $scope module lcd $end $var wire 1 ! E $end "
                              "$var wire 1 ! en $end $var wire 1 $$ E $end $upscope $end",
                              "#0 1! 0$$"))
                .names(),
            "E en lcd.E");
}

TEST(Vcd, RealVariablesGoThroughTheThresholds) {
  EXPECT_THAT(read_bytes(vcd_of("$var real 64 ! V $end", "#0 r0 ! #1 r3.3 ! #2 r1.2 ! #3 r4e-1 !"),
                         {.thresholds = Thresholds{{600}, {2200}}})
                  .changes,
              ElementsAre(state(0ns, 0), state(1ns, 1), state(3ns, 0)));
}

std::string long_vcd(int edges) {
  std::string body;
  for (int index = 0; index <= edges; ++index) {
    body += fmt::format("#{}\n{}!\n", index * 10, index % 2);
  }
  return two_wires(body);
}

TEST(Vcd, ReadsAlikeInAnyEncodingAndThroughGzip) {
  const std::string plain = long_vcd(15'000);
  std::string wide = "\xFF\xFE";
  std::string returns;
  for (const char letter : plain) {
    wide += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
    returns += letter == '\n' ? '\r' : letter;
  }
  const std::vector<Change> expected = read_bytes(plain).changes;
  ASSERT_EQ(expected.size(), 15'001U);
  for (const std::string& variant : {wide, returns, "\xEF\xBB\xBF" + plain, gzipped(wide),
                                     gzipped(plain.substr(0, 999)) + gzipped(plain.substr(999))}) {
    EXPECT_TRUE(read_bytes(variant).changes == expected);
  }
}

TEST(Vcd, DamageIsNamedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"#4 1!", "time runs backwards"},
      {"#9999999999999999999999", "overflows"},
      {"#4000000000000000", "overflows"},
      {"#1x", "not a time"},
      {"1?", "no variable has the code"},
      {"1", "cut short"},
      {"b12 !", "neither a time nor a value"},
      {"$dumpvars 1!", "cut short"},
      {"$comment", "cut short"},
      {std::string(3, '\0'), "neither a time nor a value"}};
  for (const auto& [line, fault] : faults) {
    const std::string bytes =
        two_wires("#0 0! 0#\n#5 1!\n#6" + std::string(400, ' ') + "\n" + line);
    EXPECT_THAT(refusal_of(bytes), AllOf(HasSubstr("sent.dat: line 7"), HasSubstr(fault),
                                         HasSubstr("--allow-partial")));
    const Reading partial = read_bytes(bytes, {.allow_partial = true});
    EXPECT_THAT(partial.totals.damage, HasSubstr(fault));
    EXPECT_THAT(partial.changes, ElementsAre(state(0ns, 0), state(5ns, 1))) << line;
  }
}

TEST(Vcd, LinesAreCountedAcrossBlocks) {
  EXPECT_THAT(refusal_of(long_vcd(30'000) + "#1\n"), HasSubstr("line 60006:"));
}

TEST(Vcd, FaultyDeclarationsAreRefused) {
  EXPECT_THAT(refusal_of("$var wire 1 ! A $end $enddefinitions $end #0 1!"),
              HasSubstr("no $timescale"));
  EXPECT_THAT(refusal_of("$timescale 1ns $end\n$var wire 1"),
              HasSubstr("line 2: the file is cut short"));
  EXPECT_THAT(refusal_of(vcd_of("$var wire ! A $end", "")), HasSubstr("line 2"));
  EXPECT_THAT(refusal_of(vcd_of("", "", "1 parsec")), HasSubstr("not a timescale"));
  EXPECT_THAT(refusal_of(two_wires("#0\n")), HasSubstr("no samples"));
}

TEST(Vcd, ACutGzipFileIsSoundUpToTheCutButACorruptOneIsNot) {
  std::string bytes = gzipped(long_vcd(5000));
  const std::string cut = bytes.substr(0, bytes.size() / 2);
  EXPECT_THAT(refusal_of(cut), HasSubstr(fmt::format("cut short after {} bytes", cut.size())));
  EXPECT_GT(read_bytes(cut, {.allow_partial = true}).changes.size(), 2000U);
  bytes[bytes.size() - 6] ^= 1;
  EXPECT_THAT(refusal_of(bytes, {.allow_partial = true}), HasSubstr("corrupt"));
}

}  // namespace
}  // namespace lcdcheck::capture
