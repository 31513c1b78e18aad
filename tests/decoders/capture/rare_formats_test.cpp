#include <gmock/gmock.h>

#include "lcdcheck/tests/support/program.hpp"
#include "reading.hpp"

namespace lcdcheck::capture {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using namespace std::string_literals;

TEST(LibsigrokModules, ReadRawSamples) {
  const ReadOptions options{.sample_rate = Frequency{1'000'000},
                            .sigrok_format = "binary:numchannels=16"};
  const Reading reading = read_bytes("\0\0\1\2\1\2"s, options);
  EXPECT_THAT(reading.changes, ElementsAre(state(0us, 0), state(1us, 0x201)));
  EXPECT_EQ(reading.totals.end, Instant{3us});
  EXPECT_THAT(refusal_of("\0\0\1\2\1"s, options), HasSubstr("cut short"));
  EXPECT_THAT(refusal_of("ab", {.sigrok_format = "binary"}), HasSubstr("--samplerate"));
  EXPECT_THAT(refusal_of("ab", {.sigrok_format = "binery"}), HasSubstr("did you mean 'binary'"));
  EXPECT_THAT(refusal_of("ab", {.sigrok_format = "binary:numchannels=x"}),
              HasSubstr("numchannels"));
}

TEST(LibsigrokModules, AWavFileIsFoundByItsContent) {
  const std::string wav = "RIFF" + packed(52) + "WAVEfmt " +
                          packed(16, short{3}, short{1}, 1000, 4000, short{4}, short{32}) + "data" +
                          packed(16, 0.0F, 3.0F, 3.0F, 0.0F);
  EXPECT_THAT(read_bytes(wav).changes, ElementsAre(state(0ms, 0), state(1ms, 1), state(3ms, 0)));
  EXPECT_THAT(refusal_of(wav.substr(0, wav.size() - 4)), HasSubstr("cut short"));
}

TEST(LibsigrokModules, AChronovuTrailerGivesTheRateAndIsNoSample) {
  std::string samples(std::size_t{8} << 20U, '\0');
  samples[10] = 1;
  const test::Scratch scratch;
  // The period is 10 ns times one more than the divider.
  const Reading reading = read_path(scratch.write("bus.kdt", samples + packed(char{99}, 0x1234)));
  EXPECT_THAT(reading.changes, ElementsAre(state(0us, 0), state(10us, 1), state(11us, 0)));
  EXPECT_EQ(reading.header.resolution, 1us);
  // The 16-channel model has twice the clock, and two bytes in a sample.
  EXPECT_THAT(read_path(scratch.write("bus.kd1", samples + packed(std::uint8_t{199}, 0))).changes,
              ElementsAre(state(0us, 0), state(5us, 1), state(6us, 0)));

  samples.resize(1000);
  EXPECT_THAT(refusal_of(samples, {.sigrok_format = "chronovu-la8"}), HasSubstr("--samplerate"));
  EXPECT_THAT(
      refusal_of(samples, {.sample_rate = Frequency{1000}, .sigrok_format = "chronovu-la8"}),
      HasSubstr("cut short"));
}

TEST(LibsigrokModules, ALogicPortFileIsFoundByItsContent) {
  std::string text =
      "Version|2.361|1| CAUTION: Do not change the contents of this file.\r\n"
      "AcquiredSamplePeriod|0.000001\r\nSampleData|2|3|x\r\n{\r\nD0,D1,Count\r\n"
      "0,0,2\r\n1,0,3\r\n0,1,1\r\n}\r\nAcquiredChannelList|True|True\r\nSignals|RS|E\r\n"
      "NotesString/||/\r\n";
  std::ranges::replace(text, '|', '\x11');
  const Reading reading = read_bytes(text);
  EXPECT_THAT(reading.changes, ElementsAre(state(0us, 0), state(2us, 1), state(5us, 2)));
  EXPECT_EQ(reading.header.channels.at(1).name, "E");
  EXPECT_THAT(refusal_of(text.substr(0, 130)), HasSubstr("logicport"));
}

// A record has a time in ticks of 12.8 GHz, and the levels of pod A.
std::string trace32_file(const std::vector<std::pair<std::uint64_t, std::uint16_t>>& records,
                         std::size_t record_size = 11) {
  std::string file =
      record_size == 11 ? "trace32 iprobe data \x1A" : "trace32 power integrator data \x1A";
  file.resize(56);
  file[54] = 10;
  file += packed(static_cast<int>(record_size), static_cast<int>(records.size()));
  file.resize(80);
  for (const auto& [ticks, levels] : records) {
    file += packed(ticks, levels) + std::string(record_size - 10, '\0');
  }
  return file;
}

TEST(Trace32, AgreesWithLibsigrokWhereItsStepsAreWhole) {
  const std::string file = trace32_file({{640, 0}, {1280, 0x8001}, {13440, 0x8000}, {14080, 2}});
  std::string new_header = file.substr(0, 0x36);
  new_header.resize(0xCA);
  new_header[0x48] = 11;
  new_header[0x58] = 4;
  for (const std::string& bytes : {file, new_header + file.substr(80)}) {
    const Reading reading = read_bytes(bytes);
    EXPECT_THAT(reading.changes, ElementsAre(state(0ns, 0), state(50ns, 0x8001), state(1us, 0x8000),
                                             state(1050ns, 2)));
    EXPECT_EQ(reading.changes,
              read_bytes(bytes + std::string(20, '\0'), {.sigrok_format = "trace32_ad"}).changes);
  }
}

TEST(Trace32, KeepsShortStepsAndLongPauses) {
  EXPECT_THAT(
      read_bytes(trace32_file({{0, 0}, {96, 1}, {192, 0}, {192 + 12'800'000'000, 1}})).changes,
      ElementsAre(state(0ns, 0), state(Duration{7500}, 1), state(15ns, 0), state(1s + 15ns, 1)));
}

TEST(Trace32, HasEveryPodOfAPowerIntegrator) {
  std::string file = trace32_file({{0, 0}, {512, 0}}, 45);
  file[80 + 45 + 24] = 2;
  const Reading reading = read_bytes(file);
  ASSERT_EQ(reading.header.channels.size(), 192U);
  EXPECT_EQ(reading.header.channels[97].name, "J1");
  EXPECT_EQ(reading.totals.edges[97], 1U);
}

TEST(Trace32, RefusesDamageAndCompression) {
  std::string file = trace32_file({{100, 0}, {200, 1}});
  EXPECT_THAT(refusal_of(file.substr(0, 95)), HasSubstr("byte 91: the file is cut short"));
  EXPECT_THAT(refusal_of(trace32_file({{100, 0}, {99, 1}})), HasSubstr("backwards"));
  EXPECT_THAT(refusal_of(trace32_file({{0, 0}, {~0ULL, 1}})), HasSubstr("overflows"));
  file[48] = 6;
  EXPECT_THAT(refusal_of(file), HasSubstr("/NoCompress"));
}

}  // namespace
}  // namespace lcdcheck::capture
