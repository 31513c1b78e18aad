#include "lcdcheck/spec/vocabulary/quantities.hpp"

#include <gmock/gmock.h>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Quantities, DecimalsAreReadExactly) {
  EXPECT_EQ(parse_duration("1.53ms"), 1530us);
  EXPECT_EQ(parse_duration(" -18.5 \u00B5s"), -18500ns);
  EXPECT_EQ(parse_duration("0"), 0ns);
  EXPECT_EQ(parse_frequency("3.932 MHz").hertz, 3'932'000);
  EXPECT_EQ(parse_voltage("3.3V").millivolts, 3300);
  EXPECT_EQ(parse_current("1.8 mA").microamps, 1800);
}

TEST(Quantities, BadTextIsRefusedWithItsCause) {
  EXPECT_THAT([] { parse_duration("460"); }, ThrowsMessage<Error>(HasSubstr("no unit")));
  EXPECT_THAT([] { parse_duration("460 V"); }, ThrowsMessage<Error>(HasSubstr("wrong unit")));
  EXPECT_THAT([] { parse_duration("1,53 ms"); }, ThrowsMessage<Error>(HasSubstr("comma")));
  EXPECT_THAT([] { parse_duration("99999999999 s"); }, ThrowsMessage<Error>(HasSubstr("large")));
  EXPECT_THROW(parse_frequency("0 Hz"), Error);
}

TEST(Quantities, ExecutionTimeScalesWithTheOscillator) {
  // HD44780U: 1.52 ms at 270 kHz is 2.16 ms at 190 kHz.
  EXPECT_EQ(rescale(1520us, {270'000}, {190'000}), 2160us);
}

TEST(Quantities, PrintInTheLargestUnitThatFits) {
  EXPECT_EQ(to_string(Duration{1530us}), "1.53 ms");
  EXPECT_EQ(to_string(Duration{-1ns}), "-1 ns");
  EXPECT_EQ(to_string(Instant{1203590125ns}), "1.203590125 s");
  EXPECT_EQ(to_string(Frequency{270'000}), "270 kHz");
  EXPECT_EQ(to_string(Voltage{600}), "0.6 V");
}

}  // namespace
}  // namespace lcdcheck
