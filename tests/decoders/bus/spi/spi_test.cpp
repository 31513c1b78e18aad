#include <gmock/gmock.h>

#include "lcdcheck/tests/support/host_spi.hpp"
#include "lcdcheck/tests/support/judged.hpp"

namespace lcdcheck::test {
namespace {

using testing::HasSubstr;
using Bytes = std::vector<std::uint8_t>;

Judged judge_spi(SpiHost& host, Duration period = {}, const analysis::Options& options = {}) {
  return {"mc22005a6w", Bus::kSpi, host.trace(), options, period};
}

SpiHost greeting_on_spi(const SpiTiming& timing = {}) {
  SpiHost host(timing);
  host.init();
  host.text("Quick brown fox");
  return host;
}

struct SpiLimit {
  Rule rule;
  Duration at_5_volts;
  Duration at_2_7_volts;
  void (*apply)(SpiTiming&, Duration);
};

// MC22005A6W, "Serial interface timing (4-SPI)".
const std::vector<SpiLimit> kSpiLimits{
    {Rule::kWriteCycle, 480ns, 640ns,
     [](SpiTiming& timing, Duration value) {
       timing = {.low = 320ns, .high = value - 320ns, .data_setup = 300ns};
     }},
    {Rule::kWriteStrobeWidth, 240ns, 320ns,
     [](SpiTiming& timing, Duration value) { timing.low = value; }},
    {Rule::kWriteAddressSetup, 80ns, 120ns,
     [](SpiTiming& timing, Duration value) { timing.address_setup = value; }},
    {Rule::kWriteAddressHold, 40ns, 80ns,
     [](SpiTiming& timing, Duration value) { timing.address_hold = value; }},
    {Rule::kWriteDataSetup, 40ns, 160ns,
     [](SpiTiming& timing, Duration value) { timing.data_setup = value; }},
    {Rule::kWriteDataHold, 40ns, 80ns,
     [](SpiTiming& timing, Duration value) { timing.data_hold = value; }},
    {Rule::kWriteSelectSetup, 20ns, 160ns,
     [](SpiTiming& timing, Duration value) { timing.select_setup = value; }},
    {Rule::kWriteSelectHold, 160ns, 240ns,
     [](SpiTiming& timing, Duration value) { timing.select_hold = value; }},
};

TEST(Spi, EachLimitPassesWhenMetAndFailsAloneWhenMissedByOneNanosecond) {
  for (const char* module : {"mc22005a6w", "rc1602b4"}) {
    for (const SpiLimit& limit : kSpiLimits) {
      for (const Voltage supply : {Voltage{5000}, Voltage{2700}}) {
        SCOPED_TRACE(std::string(name_of(limit.rule)) + " at " + to_string(supply));
        const Duration value = supply.millivolts == 5000 ? limit.at_5_volts : limit.at_2_7_volts;
        const auto judge_with = [&](Duration interval) {
          SpiTiming timing;
          limit.apply(timing, interval);
          return Judged(module, Bus::kSpi, greeting_on_spi(timing).trace(), {.supply = supply});
        };
        const Judged met = judge_with(value);
        EXPECT_EQ(met.result().outcome, reports::Outcome::kPass);
        EXPECT_EQ(met.rule(limit.rule).worst, value);
        const Judged missed = judge_with(value - 1ns);
        EXPECT_EQ(missed.errors(), RuleIds{std::string(name_of(limit.rule))});
        EXPECT_EQ(missed.text(), "Quick brown fox");
      }
    }
  }
}

TEST(Spi, ClockMayIdleHighOrLow) {
  for (const bool idles_low : {false, true}) {
    SpiHost host = greeting_on_spi({.idles_low = idles_low});
    const Judged judged = judge_spi(host);
    EXPECT_EQ(judged.text(), "Quick brown fox");
    EXPECT_EQ(judged.errors(), RuleIds{});
    EXPECT_EQ(judged.warnings(), RuleIds{});
    EXPECT_EQ(judged.verdict(Rule::kAdviceSpiMode), Verdict::kPass);
  }
}

TEST(Spi, SeveralBytesShareOneSelect) {
  SpiHost host;
  host.init();
  host.select();
  for (const auto& [is_data, byte] : {std::pair{true, 'a'}, {false, '\xC0'}, {true, 'b'}}) {
    host.bits(is_data, static_cast<std::uint8_t>(byte));
    host.wait(30us);
  }
  host.deselect();
  const Judged judged = judge_spi(host);
  EXPECT_EQ(judged.text(), "ab");
  EXPECT_EQ(judged.result().counts.commands, 5U);
  EXPECT_EQ(judged.errors(), RuleIds{});
}

TEST(Spi, PartialByteFailsAndTheNextByteDecodes) {
  for (unsigned count = 1; count < 8; ++count) {
    SpiHost host;
    host.init();
    host.select();
    host.bits(true, 'x', count);
    host.deselect();
    host.text("ok");
    const Judged judged = judge_spi(host);
    EXPECT_EQ(judged.errors(), RuleIds{"serial.partial_byte"});
    EXPECT_EQ(judged.text(), "ok");
  }
}

TEST(Spi, FourBitFunctionSetFails) {
  SpiHost host;
  for (const std::uint8_t byte : Bytes{0x28, 0x0C, 0x01, 0x06}) {
    host.command(byte);
  }
  host.text("DL");
  EXPECT_EQ(judge_spi(host).errors(), RuleIds{"init.function_set"});
}

TEST(Spi, CaptureMayStartAndEndAtAnyEdge) {
  SpiHost host;
  host.text("abcdef");
  const std::vector<Edge> edges = host.trace().edges();
  for (std::ptrdiff_t cut = 0; cut < 20; ++cut) {
    const Judged judged("rc1602b4", {Bus::kSpi, host.trace().signals()},
                        {edges.begin() + cut, edges.end() - cut});
    EXPECT_THAT(judged.text(), testing::MatchesRegex("a?bcdef?")) << cut;
    EXPECT_EQ(judged.errors(), RuleIds{}) << cut;
  }
}

TEST(Spi, PausesAlignBytesWhereCsbIsTiedLow) {
  SpiHost host({}, true);
  host.bits(true, 0xFF, 3);
  for (const char letter : std::string("tied low")) {
    host.wait(40us);
    host.bits(true, static_cast<std::uint8_t>(letter));
  }
  const Judged judged = judge_spi(host);
  EXPECT_EQ(judged.text(), "tied low");
  EXPECT_EQ(judged.errors(), RuleIds{});
}

TEST(Spi, GlitchBeforeTheInitBreaksOnlyStartup) {
  SpiHost host = greeting_on_spi();
  for (const Signal signal : {Signal::kCsb, Signal::kSclk}) {
    host.trace().set(Instant{1ms}, signal, false);
  }
  host.trace().set(Instant{1ms + 5ns}, Signal::kSclk, true);
  host.trace().set(Instant{1ms + 9ns}, Signal::kCsb, true);
  const Judged judged = judge_spi(host, {}, {.power_on = Instant{}});
  EXPECT_EQ(judged.errors(), RuleIds{});
  EXPECT_EQ(judged.warnings(), RuleIds{"bus.startup"});
}

TEST(Spi, UndrivenDataFailsButUndrivenPinsAtPowerUpDoNot) {
  SpiHost host = greeting_on_spi();
  std::vector<Edge> edges = host.trace().edges();
  edges.insert(edges.begin(), {Instant{-1ms}, {}, host.trace().signals()});
  const analysis::Probe probe{Bus::kSpi, host.trace().signals()};
  EXPECT_EQ(Judged("rc1602b4", probe, edges).result().outcome, reports::Outcome::kPass);
  for (Edge& edge : std::span(edges).last(12)) {
    edge = {edge.time, edge.high.with(Signal::kSid, false), {Signal::kSid}};
  }
  EXPECT_EQ(Judged("rc1602b4", probe, edges).errors(), RuleIds{"bus.undriven"});
}

TEST(Spi, FastClocksForAnotherDeviceAreNoFault) {
  SpiHost host;
  host.init();
  for (int half = 0; half < 26; ++half) {
    host.trace().set(host.now() + half * 20ns, Signal::kSclk, half % 2 != 0);
    host.trace().set(host.now() + half * 20ns, Signal::kSid, half % 3 != 0);
  }
  host.text("mine");
  const Judged judged = judge_spi(host);
  EXPECT_EQ(judged.text(), "mine");
  EXPECT_EQ(judged.result().outcome, reports::Outcome::kPass);
}

TEST(Spi, DataThatMovesWithTheRiseIsTakenFromBeforeItAndNamesTheMode) {
  SpiHost host = greeting_on_spi({.data_hold = 0ns});
  const Judged judged = judge_spi(host);
  EXPECT_EQ(judged.text(), "Quick brown fox");
  EXPECT_EQ(judged.errors(), RuleIds{"write.data_hold"});
  EXPECT_THAT(judged.finding(Rule::kAdviceSpiMode), HasSubstr("mode 3"));
}

TEST(Spi, DataInTheSameSampleAsTheRiseDecodesWhicheverCameFirst) {
  for (const SpiTiming& timing : {SpiTiming{.data_setup = 50ns}, SpiTiming{.data_hold = 50ns}}) {
    for (const Duration period : {250ns, 260ns}) {
      SpiHost host = greeting_on_spi(timing);
      const Judged judged("rc1602b4", {Bus::kSpi, host.trace().signals(), period},
                          host.trace().sampled(period, 100ns));
      EXPECT_EQ(judged.text(), "Quick brown fox");
      EXPECT_EQ(judged.errors(), RuleIds{});
      EXPECT_EQ(judged.warnings(), RuleIds{});
      EXPECT_EQ(judged.result().outcome, reports::Outcome::kInconclusive);
    }
  }
}

TEST(Spi, LeastBitFirstIsNamedWithOrWithoutAnInit) {
  SpiHost with_init = greeting_on_spi({.least_bit_first = true});
  EXPECT_THAT(judge_spi(with_init).finding(Rule::kAdviceSpiMode), HasSubstr("0x38"));
  SpiHost text_only({.least_bit_first = true});
  text_only.text("Quick brown fox");
  EXPECT_THAT(judge_spi(text_only).finding(Rule::kAdviceSpiMode), HasSubstr("most significant"));
}

TEST(Spi, LeastBitFirstNeverPasses) {
  SpiHost host({.least_bit_first = true});
  host.text("Quick brown fox");
  const Judged judged = judge_spi(host);
  EXPECT_EQ(judged.errors(), RuleIds{});
  EXPECT_EQ(judged.result().outcome, reports::Outcome::kInconclusive);
  EXPECT_THAT(judged.result().reason, HasSubstr("advice.spi_mode"));
  EXPECT_EQ(judge_spi(host, {}, {.fail_on = Effect::kCorrupts}).result().outcome,
            reports::Outcome::kFail);
  EXPECT_EQ(judge_spi(host, {}, {.waived = {Rule::kAdviceSpiMode}}).result().outcome,
            reports::Outcome::kPass);
}

TEST(Spi, KatakanaIsNotTakenForReversedText) {
  SpiHost host;
  host.text("\xB1\xB2\xB4\xB6\xB8\xBA\xBC\xC2\xC4\xC6\xCA\xCE\xD2\xD6\xDD");
  EXPECT_EQ(judge_spi(host).verdict(Rule::kAdviceSpiMode), Verdict::kPass);
}

TEST(Spi, InvertedSelectIsNamed) {
  SpiHost host = greeting_on_spi();
  std::vector<Edge> edges = host.trace().edges();
  for (Edge& edge : edges) {
    edge.high = edge.high ^ SignalSet { Signal::kCsb };
  }
  const Judged judged("rc1602b4", {Bus::kSpi, host.trace().signals()}, edges);
  EXPECT_THAT(judged.finding(Rule::kAdviceChipEnable), HasSubstr("Drive CSB low"));
  EXPECT_EQ(judged.result().outcome, reports::Outcome::kInconclusive);
}

TEST(Spi, NoSampleRateFailsLegalTraffic) {
  SpiHost host = greeting_on_spi();
  for (Duration period = 100ns; period < 40us; period += period / 13) {
    const Judged judged = judge_spi(host, period);
    EXPECT_EQ(judged.errors(), RuleIds{}) << to_string(period);
    if (judged.text() != "Quick brown fox") {
      EXPECT_GT(period, 500ns);
      EXPECT_EQ(judged.result().outcome, reports::Outcome::kInconclusive) << to_string(period);
    }
  }
  EXPECT_THAT(judge_spi(host, 1500ns).finding(Rule::kCaptureSampleRate),
              HasSubstr("Capture again"));
}

TEST(Spi, PartialByteStillFailsWhereEveryClockIsSeen) {
  SpiHost host = greeting_on_spi();
  host.select();
  host.bits(true, 'x', 7);
  host.deselect();
  EXPECT_EQ(judge_spi(host, 250ns).errors(), RuleIds{"serial.partial_byte"});
}

}  // namespace
}  // namespace lcdcheck::test
