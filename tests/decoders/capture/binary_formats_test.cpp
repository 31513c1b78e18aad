#include <gmock/gmock.h>

#include "lcdcheck/tests/support/program.hpp"
#include "reading.hpp"

namespace lcdcheck::capture {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

using namespace std::string_literals;

TEST(SigrokFile, ChunksJoinInNumericOrder) {
  std::vector<std::string> chunks(11, "\0\0"s);
  chunks[9] = "\0\1"s;
  Members members = sigrok_members(chunks);
  std::sort(members.begin(), members.end());
  for (const bool deflate : {true, false}) {
    const Reading reading = read_bytes(zipped(members, deflate));
    EXPECT_THAT(reading.changes, ElementsAre(state(0us, 0), state(19us, 1), state(20us, 0)));
    EXPECT_EQ(reading.totals.end, Instant{22us});
    EXPECT_EQ(reading.header.resolution, 1us);
  }
}

TEST(SigrokFile, AChunkTooLargeToHoldIsStreamed) {
  std::string chunk(std::size_t{17} << 20U, '\0');
  chunk[17'000'000] = 2;
  Members members = sigrok_members({chunk});
  members.back().first = "logic-1";
  EXPECT_THAT(read_bytes(zipped(members)).changes,
              ElementsAre(state(0s, 0), state(17s, 2), state(17s + 1us, 0)));
}

TEST(SigrokFile, IdleStretchesAreSkippedButAFastClockIsNot) {
  for (const std::size_t unit : {1U, 2U, 3U, 4U, 8U}) {
    std::string samples;
    std::vector<Change> expected;
    const auto hold = [&](std::uint32_t levels, std::size_t count) {
      expected.push_back(state(static_cast<int>(samples.size() / unit) * 1us, levels));
      std::string sample(unit, '\0');
      sample[0] = static_cast<char>(levels);
      while (count-- != 0) {
        samples += sample;
      }
    };
    hold(0, 4096);
    hold(1, 4096);
    // These bytes repeat just as idle ones do.
    for (int cycle = 0; cycle < 2000; ++cycle) {
      hold(2, 1);
      hold(3, 1);
    }
    hold(0, 700'001);
    hold(2, 1);
    hold(0, 700'000);
    // Chunks that end in mid-sample, of which some share a batch and some do not.
    std::vector<std::string> chunks;
    for (std::size_t at = 0; at < samples.size(); at += chunks.back().size()) {
      chunks.push_back(samples.substr(at, chunks.size() % 3 == 2 ? 1'100'003 : 90'001));
    }
    Members members = sigrok_members(chunks);
    members[1].second += "unitsize=" + std::to_string(unit) + "\n";
    const Reading reading = read_bytes(zipped(members));
    EXPECT_TRUE(reading.changes == expected) << unit << " bytes";
    EXPECT_EQ(reading.totals.end, Instant{1'412'194us}) << unit << " bytes";
  }
}

TEST(SigrokFile, AWrongCrcIsFoundWhicheverThreadInflatesIt) {
  const Members members =
      sigrok_members(std::vector<std::string>(3, "\1" + std::string(999'999, '\0')));
  for (const int chunk : {2, 3}) {
    std::string bytes = zipped(members);
    const std::string name = "logic-1-" + std::to_string(chunk);
    bytes[bytes.rfind(name) - 30] ^= 1;
    EXPECT_THAT(refusal_of(bytes), AllOf(HasSubstr(name), HasSubstr("CRC")));
    EXPECT_EQ(read_bytes(bytes, {.allow_partial = true}).totals.end, Instant{(chunk - 1) * 1s});
  }
}

TEST(SigrokFile, AnalogChannelsJoinTheLogicOnes) {
  Members members = sigrok_members({"\0\1\1\0"s});
  members[1].second += "total analog=1\nanalog9=VDD\n";
  members.emplace_back("analog-1-9-1", packed(0.0F, 0.2F));
  members.emplace_back("analog-1-9-2", packed(4.9F, 5.0F));
  const Reading reading = read_bytes(zipped(members));
  EXPECT_EQ(reading.names(), "A B VDD");
  EXPECT_THAT(reading.changes,
              ElementsAre(state(0us, 0), state(1us, 1), state(2us, 0b101), state(3us, 0b100)));
}

void expect_sound_for_one_chunk(const std::string& bytes, const std::string& fault) {
  EXPECT_THAT(refusal_of(bytes), AllOf(HasSubstr("sent.dat"), HasSubstr(fault)));
  const Reading partial = read_bytes(bytes, {.allow_partial = true});
  EXPECT_THAT(partial.changes, ElementsAre(state(0us, 0), state(1us, 1))) << fault;
  EXPECT_EQ(partial.totals.end, Instant{2us}) << fault;
  EXPECT_NE(partial.totals.damage, "") << fault;
}

TEST(SigrokFile, DamageIsNeverSilent) {
  const Members whole = sigrok_members({"\0\1"s, std::string(999, '\2'), "\3\3"});
  for (const bool deflate : {true, false}) {
    std::string bytes = zipped(whole, deflate);
    const std::size_t second = bytes.find("logic-1-2");
    expect_sound_for_one_chunk(bytes.substr(0, second), "cut short");
    bytes[second + 12] ^= 1;
    expect_sound_for_one_chunk(bytes, "logic-1-2");
  }
  std::string wrong_crc = zipped(whole);
  wrong_crc[wrong_crc.rfind("logic-1-2") - 30] ^= 1;
  expect_sound_for_one_chunk(wrong_crc, "CRC");

  Members gap = whole;
  gap.erase(gap.begin() + 3);
  expect_sound_for_one_chunk(zipped(gap), "chunk 'logic-1-2' is missing");
  gap.back().first = "lngic-1-2";
  expect_sound_for_one_chunk(zipped(gap), "belongs to no channel");
}

TEST(SigrokFile, FaultyMetadataIsRefused) {
  const auto with = [](const std::string& line, const ReadOptions& options = {}) {
    Members members = sigrok_members({"\0\1\2"s});
    members[1].second += line + "\n";
    return refusal_of(zipped(members), options);
  };
  EXPECT_THAT(with("samplerate=0"), HasSubstr("--samplerate"));
  EXPECT_EQ(with("samplerate=0", {.sample_rate = Frequency{1000}}), "accepted");
  EXPECT_THAT(with("unitsize="), HasSubstr("unitsize"));
  EXPECT_THAT(with("unitsize=2"), HasSubstr("in the middle of sample 1"));
  EXPECT_THAT(with("unitsize=99"), HasSubstr("64 channels"));
  EXPECT_THAT(with("probe9=C"), HasSubstr("outside the 8-bit samples"));
  EXPECT_THAT(refusal_of(zipped(sigrok_members({}))), HasSubstr("missing"));
  EXPECT_THAT(refusal_of(zipped(sigrok_members({""}))), HasSubstr("no samples"));
}

Members dsview_members(const std::string& extra = "") {
  return {
      {"header",
       "[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = 12\ntotal blocks = 2\n"
       "samplerate = 1 MHz\nprobe1 = A\nprobe5 = B\n" +
           extra},
      {"L-1/0", "\x02"},
      {"L-1/1", "\xF0"},
      {"L-5/0", "\x80"},
      {"L-5/1", "\x01"}};
}

TEST(DsviewFile, BitsGoLowestFirstAndStopAtTheCount) {
  const Reading reading = read_bytes(zipped(dsview_members()));
  EXPECT_THAT(reading.changes, ElementsAre(state(0us, 0), state(1us, 1), state(2us, 0),
                                           state(7us, 2), state(9us, 0)));
  EXPECT_EQ(reading.header.channels[1].number, 5);
  EXPECT_EQ(reading.totals.end, Instant{12us});
  EXPECT_EQ(read_bytes(zipped(dsview_members("total samples = 999"))).totals.end, Instant{16us});
}

TEST(DsviewFile, TheFractionOfARateIsARemainder) {
  const auto period = [](const std::string& rate) {
    return read_bytes(zipped(dsview_members("samplerate = " + rate))).header.resolution;
  };
  EXPECT_EQ(period("12.500000 MHz"), 80ns);
  EXPECT_EQ(period("1.50000 MHz"), period_of({1'050'000}));
}

TEST(DsviewFile, OtherModesAndMissingBlocksAreRefused) {
  EXPECT_THAT(refusal_of(zipped(dsview_members("device mode = 1"))),
              HasSubstr("logic analyzer mode"));
  Members members = dsview_members();
  members.pop_back();
  EXPECT_THAT(refusal_of(zipped(members)), HasSubstr("'L-5/1' is missing"));
}

std::string saleae_file(std::int32_t version, std::int32_t type, const std::string& rest) {
  return "<SALEAE>" + packed(version, type) + rest;
}

TEST(SaleaeBinary, AFolderIsOneCapture) {
  const test::Scratch scratch;
  scratch.write("digital_10.bin", saleae_file(0, 0, packed(0, -1e-6, 9e-6, 1L, 3e-6)));
  scratch.write("digital_2.bin", saleae_file(0, 0, packed(1, -1e-6, 9e-6, 2L, 1e-6, 3e-6)));
  const Reading reading = read_path(scratch.path());
  EXPECT_EQ(reading.names(), "Channel 2 Channel 10");
  EXPECT_THAT(reading.changes, ElementsAre(state(-1us, 1), state(1us, 0), state(3us, 0b11)));
  EXPECT_EQ(reading.totals.end, Instant{9us});
}

TEST(SaleaeBinary, TheGapBetweenRunsIsUnknown) {
  const Reading reading = read_bytes(
      saleae_file(1, 0, packed(2L, 0, 1e7, 0.0, 2e-6, 1L, 1e-6, 1, 1e7, 5e-6, 6e-6, 0L)));
  EXPECT_THAT(reading.changes,
              ElementsAre(state(0us, 0), state(1us, 1), state(2us, 0, 1), state(5us, 1)));
  EXPECT_EQ(reading.header.resolution, 100ns);
}

TEST(SaleaeBinary, AnalogExportsGoThroughTheThresholds) {
  EXPECT_THAT(read_bytes(saleae_file(0, 1, packed(1.0, 2'000'000L, 2L, 2L, 0.1F, 3.3F))).changes,
              ElementsAre(state(1s, 0), state(1s + 1us, 1)));
}

TEST(SaleaeBinary, DamageIsNamedWithItsByte) {
  const auto with = [](const std::string& times) {
    return refusal_of(saleae_file(0, 0, packed(0, 0.0, 9.0, 2L) + times));
  };
  EXPECT_THAT(with(packed(1.0, 0.0F)), HasSubstr("byte 56: the file is cut short"));
  EXPECT_THAT(with(packed(2.0, 1.0)), HasSubstr("backwards"));
  EXPECT_THAT(with(packed(1.0, 1e300)), HasSubstr("overflows"));
  EXPECT_THAT(with(packed(1.0, 2.0, 3.0)), HasSubstr("more data"));
  EXPECT_THAT(refusal_of(saleae_file(1, 100, "")), HasSubstr(".sal"));
}

TEST(SaleaeBinary, APartialReadEndsWhereTheFirstChannelIsDamaged) {
  const test::Scratch scratch;
  scratch.write("digital_0.bin", saleae_file(0, 0, packed(0, 0.0, 9.0, 3L, 1.0, 4.0, 0.5)));
  scratch.write("digital_1.bin", saleae_file(0, 0, packed(0, 0.0, 9.0, 2L, 2.0, 7.0)));
  const Reading reading = read_path(scratch.path(), {.allow_partial = true});
  EXPECT_THAT(reading.changes, ElementsAre(state(0s, 0), state(1s, 1), state(2s, 0b11)));
  EXPECT_EQ(reading.totals.end, Instant{4s});
  EXPECT_THAT(reading.totals.damage, HasSubstr("digital_0.bin"));
}

TEST(OtherFiles, AreRefusedForWhatTheyAre) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"", "empty"},
      {"Dear support,\nit is broken.\n", "neither a VCD nor a table"},
      {"\x7F\x01\x13\x01\x0A"
       "Data save2\x01",
       "Export Data"},
      {"\x89PNG\r\n", "picture"},
      {"\1\2\3\4\5\6\7", "--input-format"},
      {zipped({{"xl/workbook.xml", "x"}}), "spreadsheet"},
      {zipped({{"capture.csv", "x"}}), "unpack"}};
  for (const auto& [bytes, reason] : files) {
    EXPECT_THAT(refusal_of(bytes), AllOf(HasSubstr("sent.dat: "), HasSubstr(reason)));
  }
}

}  // namespace
}  // namespace lcdcheck::capture
