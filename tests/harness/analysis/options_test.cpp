#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/tests/support/character_checks.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using reports::Outcome;

Host6800 greeting() {
  Host6800 host = initialised();
  host.text("Hello");
  host.command(0xC2);
  host.text("world");
  return host;
}

TEST(Outcome, NoTrafficIsInconclusive) {
  EXPECT_EQ(Host6800(Bus::kParallel4).verify(rc1602e()).outcome, Outcome::kInconclusive);
}

TEST(Outcome, AWaivedRuleIsStillReportedAndAWarningFailsOnlyWhenStrict) {
  Host6800 host = greeting();
  host.data('a', 50us);
  host.data('b', 10us);
  host.text("c");
  EXPECT_EQ(host.verify(rc1602e()).outcome, Outcome::kFail);
  const reports::Result waived = host.verify(rc1602e(), {.waived = {Rule::kBusyWait}});
  EXPECT_EQ(waived.outcome, Outcome::kPass);
  EXPECT_EQ(result_of(waived, Rule::kBusyWait).verdict, Verdict::kFail);
  EXPECT_EQ(host.verify(rc1602e(), {.waived = {Rule::kBusyWait}, .strict = true}).outcome,
            Outcome::kFail);
}

TEST(Window, JudgesOnlyItsPartAndStillKnowsWhatCameBefore) {
  Host6800 host = initialised();
  host.text("A");
  const Instant before = host.now - 1us;
  host.data('B', 10us);
  host.text("C");
  const Instant after = host.now - 1us;
  host.text("D");
  EXPECT_EQ(host.verify(rc1602e(), {.to = before}).outcome, Outcome::kPass);
  EXPECT_EQ(host.verify(rc1602e(), {.from = before, .to = after}).outcome, Outcome::kFail);
  const reports::Result late = host.verify(rc1602e(), {.from = after});
  EXPECT_EQ(late.outcome, Outcome::kPass);
  EXPECT_EQ(late.counts.data_writes, 1U);
  EXPECT_THAT(row_of(late, 0), StartsWith("ABCD"));
  EXPECT_THAT(row_of(host.verify(rc1602e(), {.screen_at = before}), 0), StartsWith("A "));
  EXPECT_THROW(host.verify(rc1602e(), {.from = after, .to = before}), Error);
}

TEST(GlitchFilter, DropsPulsesUpToItsWidthOfEitherPolarity) {
  Host6800 host = initialised();
  host.text("A");
  host.runt(100ns);
  host.trace.set(host.now + 400ns, Signal::kE, false);
  host.trace.set(host.now + 450ns, Signal::kE, true);
  host.text("B");
  for (const Duration width : {Duration{}, Duration{100ns}}) {
    const reports::Result result = host.verify(rc1602e(), {.glitch_filter = width});
    EXPECT_THAT(complaints(result), IsEmpty());
    EXPECT_THAT(result.assumptions, Contains(HasSubstr("dropped 2 pulses")));
  }
  EXPECT_THAT(complaints(host.verify(rc1602e(), {.glitch_filter = 99ns})),
              Contains("advice.runt_pulse"));
}

Outcome with_text(const Host6800& host, const std::string& text) {
  return host.verify(rc1602e(), {.expected_texts = {text}}).outcome;
}

TEST(ExpectedText, MustBeOnTheGlassInThatOrderOfRows) {
  Host6800 host = greeting();
  EXPECT_EQ(with_text(host, "ello"), Outcome::kPass);
  EXPECT_EQ(with_text(host, "Hello\\nworld"), Outcome::kPass);
  EXPECT_EQ(with_text(host, "world\nHello"), Outcome::kFail);
  EXPECT_EQ(with_text(host, "hello"), Outcome::kFail);
  EXPECT_THROW(with_text(host, ""), Error);
  host.command(0x08);
  EXPECT_EQ(with_text(host, "Hello"), Outcome::kFail);
}

TEST(ExpectedText, ThatMayBeInUnknownCellsIsInconclusive) {
  Host6800 host(Bus::kParallel8);
  host.command(0x80);
  host.text("Rea");
  EXPECT_EQ(with_text(host, "Ready"), Outcome::kInconclusive);
}

TEST(ExpectedScreen, IsTheWholeGlassAsRowsOrAsDots) {
  const Scratch scratch;
  Host6800 host = greeting();
  const auto with_file = [&](const std::string& contents) {
    return host.verify(rc1602e(), {.expected_screen = scratch.write("screen", contents)}).outcome;
  };
  EXPECT_EQ(with_file("Hello\n  world\n"), Outcome::kPass);
  EXPECT_EQ(with_file("\xEF\xBB\xBFHello   \r\n  world"), Outcome::kPass);
  EXPECT_EQ(with_file("Hello\nworld\n"), Outcome::kFail);
  EXPECT_EQ(with_file("Hello\n"), Outcome::kFail);
  EXPECT_EQ(with_file("Hello\n  world\nmore"), Outcome::kFail);
  const std::string dots = reports::to_pbm(*host.verify(rc1602e()).screen);
  EXPECT_EQ(with_file(dots), Outcome::kPass);
  EXPECT_EQ(with_file("P4 80 16\n" + std::string(160, '\0')), Outcome::kFail);
  EXPECT_THROW(with_file(dots.substr(0, dots.size() / 2)), Error);
  host.text("!");
  EXPECT_EQ(with_file(dots), Outcome::kFail);
}

}  // namespace
}  // namespace lcdcheck::test
