// The decoders and judges hurry through routine traffic, but not where --to is given. So judging
// until long after the capture shows what the careful way finds.
#include <random>

#include <gmock/gmock.h>

#include "lcdcheck/tests/support/character_checks.hpp"
#include "lcdcheck/tests/support/evidence_lines.hpp"
#include "lcdcheck/tests/support/host_8080.hpp"

namespace lcdcheck::test {
namespace {

constexpr int kCapturesOfEachBus = 12;
const analysis::Options kCarefully{.to = Instant{1h}};

// Now and then shortens one of a host's times, which are otherwise ample.
template <class Timing>
Timing now_and_then_short(std::mt19937& random, std::initializer_list<Duration Timing::*> times) {
  Timing timing;
  if (random() % 12 == 0) {
    Duration& time = timing.*times.begin()[random() % times.size()];
    time = time * static_cast<int>(random() % 40) / 32;
  }
  return timing;
}

TEST(ShortCuts, FindTheSameOnAn8080Bus) {
  using Timing = Timing8080;
  std::mt19937 random(1);
  for (int capture = 0; capture < kCapturesOfEachBus; ++capture) {
    Host8080 host;
    host.initialise();
    for (unsigned row = 0; row < 60; ++row) {
      host.timing =
          now_and_then_short(random, {&Timing::width, &Timing::address_setup, &Timing::address_hold,
                                      &Timing::data_setup, &Timing::data_hold, &Timing::read_delay,
                                      &Timing::read_hold});
      const auto byte = static_cast<std::uint8_t>(random());
      host.auto_write(row, {byte, byte});
      host.command_with_word(0x24, row);
      host.command(0xC5);
      host.read(byte);
    }
    const Duration period = capture % 3 * 20ns;
    ASSERT_EQ(evidence_in(host.verify(graphic_module(), period)),
              evidence_in(host.verify(graphic_module(), period, kCarefully)))
        << "capture " << capture;
  }
}

TEST(ShortCuts, FindTheSameOnA6800Bus) {
  using Timing = Timing6800;
  std::mt19937 random(1);
  for (int capture = 0; capture < kCapturesOfEachBus; ++capture) {
    Host6800 host(capture % 2 == 0 ? Bus::kParallel4 : Bus::kParallel8);
    host.restless = capture % 4 < 2;
    host.initialise();
    for (int row = 0; row < 60; ++row) {
      host.command(static_cast<std::uint8_t>(0x80 + random() % 0x50));
      for (int cell = 0; cell < 8; ++cell) {
        host.timing = now_and_then_short(
            random, {&Timing::width, &Timing::address_setup, &Timing::address_hold,
                     &Timing::data_setup, &Timing::data_hold});
        host.data(static_cast<std::uint8_t>(random()), random() % 100 == 0 ? 40us : 70us);
      }
    }
    const Duration period = capture % 3 * 125ns;
    ASSERT_EQ(evidence_in(host.verify(rc1602e(), {}, period)),
              evidence_in(host.verify(rc1602e(), kCarefully, period)))
        << "capture " << capture;
  }
}

TEST(ShortCuts, FindTheSameInLongAutoWrites) {
  std::mt19937 random(1);
  for (int capture = 0; capture < kCapturesOfEachBus; ++capture) {
    Host8080 host;
    host.initialise();
    // Text, graphics, and up to the end of the RAM and past it.
    for (const unsigned address : {0x0000U, 0x0400U, graphic_module().ram_size.value - 100}) {
      host.command_with_word(0x24, address);
      host.command(0xB0);
      for (int count = 0; count < 150; ++count) {
        const auto oddity = random() % (capture % 2 == 0 ? 60 : 2000);
        host.polls = oddity > 2;
        host.now += oddity == 3 ? 200ms : 0ms;
        if (oddity < 2) {
          host.read_strobe(true, oddity == 0 ? 0x03 : 0x00);
        }
        host.data(static_cast<std::uint8_t>(random()));
      }
      host.polls = true;
      host.command(0xB2);
    }
    ASSERT_EQ(evidence_in(host.verify(graphic_module())),
              evidence_in(host.verify(graphic_module(), {}, kCarefully)))
        << "capture " << capture;
  }
}

TEST(ShortCuts, FindTheSameInRunningText) {
  const std::array modules{rc1602e(), load_module("nhd-0420dz"), load_module("st7032"),
                           load_module("hd44780", {.size = Size{16, 1}})};
  const std::array<std::string_view, 5> texts{"Temperature 21.5 C and rising fast",
                                              "25\xC2\xB0 $_@\\", "ok\r\n", "  ", "abc"};
  const std::array<std::uint8_t, 9> commands{0x80, 0x8E, 0xC0, 0x94, 0xA6, 0x48, 0x18, 0x07, 0x06};
  std::mt19937 random(1);
  for (const Module& module : modules) {
    for (int capture = 0; capture < kCapturesOfEachBus / 2; ++capture) {
      Host6800 host = initialised();
      for (int line = 0; line < 20; ++line) {
        host.command(commands[random() % commands.size()]);
        host.text(texts[random() % texts.size()]);
        if (random() % 4 == 0) {
          host.status(static_cast<std::uint8_t>(random() % 0x50));
        }
        host.data('x', random() % 20 == 0 ? 20us : 70us);
        host.text(texts[random() % texts.size()]);
      }
      ASSERT_EQ(evidence_in(host.verify(module)), evidence_in(host.verify(module, kCarefully)))
          << module.name << ", capture " << capture;
    }
  }
}

}  // namespace
}  // namespace lcdcheck::test
