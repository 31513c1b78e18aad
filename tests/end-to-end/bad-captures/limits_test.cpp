// Each file is made by a shell command, and given to lcdcheck under a cap on memory and time.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "lcdcheck/tests/support/program.hpp"
#include "lcdcheck/tests/support/trace.hpp"

namespace lcdcheck::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
// A sanitizer reserves terabytes, so only the time is capped.
constexpr const char* kCaps = "ulimit -t 60";
#else
// 64 MiB of data, which counts the threads' stacks.
constexpr const char* kCaps = "ulimit -t 20 -s 1024 -d 65536";
#endif

constexpr const char* kVcdStart =
    R"(echo '$timescale 1ns $end $var wire 1 ! E $end $enddefinitions $end')";

// In `command`, $lcdcheck is the program. It runs in a scratch folder.
Exit run_capped(const std::string& preparation, const std::string& command) {
  const Scratch scratch;
  return run_program(
      {"bash", "-c", "cd \"$folder\"; " + preparation + "\n" + kCaps + "; " + command},
      {.environment = {{"folder", scratch.path()}, {"lcdcheck", build_folder() / "lcdcheck"}}});
}

// Writes a sigrok file whose one chunk holds `size` zeros, and is said to hold `claimed`.
std::string sigrok_file(const std::string& size, const std::string& claimed) {
  return R"(/usr/bin/python3 -c "
import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
    archive.writestr('version', '2')
    archive.writestr('metadata', '[device 1]\nsamplerate=1 MHz\nprobe1=E\nunitsize=1')
    archive.writestr('logic-1-1', bytes()" +
         size + R"())
    archive.filelist[-1].file_size = )" +
         claimed + "\"";
}

TEST(CaptureLimits, AreRefusedByNameUnderTheCaps) {
  const std::vector<std::pair<std::string, std::string>> files{
      {std::string(kVcdStart) + "; head -c 3M /dev/zero | tr '\\0' 1",
       "line 2 is longer than the limit"},
      {"head -c 3M /dev/zero | tr '\\0' a | gzip -1", "line 1 is longer than the limit"},
      {"seq -f '$var wire 1 %g a $end' 60000", "limit of 50000 variables"},
      {"yes '$scope module a $end' | head -n 9999", "256 nested scopes"},
      {"echo '$var wire 4000000000 ! a $end'", "limit of 65536 bits"},
      {"yes 1 | head -n 5000 | paste -s -d,", "limit of 1024 columns"},
      {sigrok_file("9", "1 << 40"), "limit of 512 MiB for one chunk"},
      {sigrok_file("1 << 24", "9999"), "'logic-1-1' is corrupt"},
      {sigrok_file("9", "1 << 28"), "'logic-1-1' is corrupt"},
  };
  for (const auto& [maker, reason] : files) {
    const Exit exit = run_capped("{ " + maker + "; } >sent.dat", "$lcdcheck info sent.dat");
    EXPECT_EQ(exit.code, 2) << maker;
    EXPECT_THAT(exit.errors, AllOf(HasSubstr("sent.dat"), HasSubstr(reason)));
  }
}

TEST(CaptureLimits, AnEndlessPipeOfSomethingElseIsRefused) {
  for (const std::string producer : {"yes", "cat /dev/zero"}) {
    const Exit exit = run_capped("", producer + " | $lcdcheck info -");
    EXPECT_EQ(exit.code, 2) << producer;
    EXPECT_THAT(exit.errors, HasSubstr("standard input"));
  }
}

TEST(CaptureLimits, AChunkLargerThanTheMemoryCapIsRead) {
  const Exit exit = run_capped(sigrok_file("80000000", "80000000") + " >big.sr",
                               "$lcdcheck info big.sr --json -");
  ASSERT_EQ(exit.code, 0) << exit.errors;
  EXPECT_EQ(exit.json().at("capture").at("duration_ns"), 80e9);
}

TEST(PipedCaptures, ReadAsFilesDo) {
  const std::string make =
      "{ " + std::string(kVcdStart) + "; echo '#0 0! #5 1! #9'; } | gzip >a.gz";
  for (const char* command :
       {"cat a.gz | $lcdcheck info - --json -", "$lcdcheck info <(cat a.gz) --json -"}) {
    const Exit exit = run_capped(make, command);
    ASSERT_EQ(exit.code, 0) << exit.errors;
    EXPECT_EQ(exit.json().at("capture").at("channels").at(0).at("edges"), 1);
  }
}

TEST(DamagedCaptures, NeverPass) {
  Trace trace(signals_of(Bus::kParallel8));
  Instant time{50ms};
  // Initialise by instruction, and write an "A".
  for (const int byte : {0x38, 0x38, 0x38, 0x38, 0x08, 0x01, 0x06, 0x0C, 0x41}) {
    trace.set_data(time, static_cast<std::uint8_t>(byte));
    trace.set(time, Signal::kRs, byte == 0x41);
    trace.set(time + 1us, Signal::kE, true);
    trace.set(time + 2us, Signal::kE, false);
    time += 5ms;
  }
  const std::string make =
      "echo '" + trace.vcd(time) + "' >a.vcd; gzip -c a.vcd | head -c -4 >cut.gz";
  const std::string verify = "$lcdcheck verify --module rc1602e ";
  const Exit exit = run_capped(make, "for words in a.vcd cut.gz 'cut.gz --allow-partial'; do " +
                                         verify + "$words >report; echo $?; done");
  EXPECT_EQ(exit.output, "0\n2\n3\n");
  EXPECT_THAT(exit.errors, HasSubstr("cut.gz: the gzip data is cut short"));
}

}  // namespace
}  // namespace lcdcheck::test
