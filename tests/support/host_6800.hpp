#pragma once

#include <string>
#include <string_view>

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/tests/support/trace.hpp"

namespace lcdcheck::test {

// The defaults are ample for every module.
struct Timing6800 {
  Duration cycle = 6us;
  Duration width = 1us;
  Duration address_setup = 500ns;
  Duration address_hold = 500ns;
  Duration data_setup = 1500ns;
  Duration data_hold = 500ns;
  Duration read_delay = 50ns;
  Duration read_hold = 500ns;
};

// Draws the traffic of an HD44780 host and its module, with no help from the spec or the driver.
// Each wait runs from the last fall of E to the next rise.
class Host6800 {
 public:
  static constexpr Duration kWait = 70us;
  static constexpr Duration kLongWait = 2500us;

  explicit Host6800(Bus bus, SignalSet extra_signals = {});

  // One pulse of E, with `lines` on DB7 to DB0.
  void strobe(bool rs, bool rw, std::uint8_t lines);
  void wait(Duration time) { now = last_fall_ + time; }
  void nibble(unsigned value, Duration wait_after);
  void byte(bool rs, bool rw, std::uint8_t value, Duration wait_after);
  // A pulse of E that leaves the other lines alone, in the middle of the wait under way.
  void runt(Duration width);

  void command(std::uint8_t value, Duration wait_after = kWait) {
    byte(false, false, value, wait_after);
  }
  void data(std::uint8_t value, Duration wait_after = kWait) {
    byte(true, false, value, wait_after);
  }
  void status(std::uint8_t answer, Duration wait_after = 5us) {
    byte(false, true, answer, wait_after);
  }
  void read(std::uint8_t answer, Duration wait_after = kWait) {
    byte(true, true, answer, wait_after);
  }
  void text(std::string_view text);
  // The opening of Hitachi's flow, up to the whole Function Set.
  void open_init();
  // Display on, Clear, and Entry Mode.
  void finish_init();
  void initialise();

  // A `period` samples the trace as an analyzer would. The capture ends at `now`.
  reports::Result verify(const Module& module, const analysis::Options& options = {},
                         Duration period = {}, Duration phase = {}) const;

  Trace trace;
  Instant now{50ms};  // the next rise of E
  Timing6800 timing;
  bool restless = false;  // RS and the data have their levels only from setup to hold

 private:
  Bus bus_;
  Instant last_fall_;
};

}  // namespace lcdcheck::test
