#pragma once

#include <initializer_list>
#include <vector>

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/tests/support/modules.hpp"
#include "lcdcheck/tests/support/results.hpp"
#include "lcdcheck/tests/support/trace.hpp"

namespace lcdcheck::test {

// Setup and hold times are counted from the strobe's trailing edge. The defaults are ample.
struct Timing8080 {
  Duration width = 400ns;
  Duration address_setup = 600ns;
  Duration address_hold = 200ns;
  Duration data_setup = 600ns;
  Duration data_hold = 200ns;
  Duration read_delay = 100ns;
  Duration read_hold = 30ns;
};

// Draws the traffic of a T6963C host and its module, with no help from the spec or the driver.
// C/D and the data leave their levels as soon as their hold times end.
class Host8080 {
 public:
  explicit Host8080(SignalSet signals = signals_of(Bus::k8080));

  void write_strobe(bool command, std::uint8_t byte);
  void read_strobe(bool status, std::uint8_t byte);
  void pulse(std::initializer_list<Signal> signals, Duration width);

  // While `polls` is set, each of these reads a status that is ready in every mode first.
  void data(std::uint8_t byte);
  void read(std::uint8_t answer);
  void command(std::uint8_t opcode, std::initializer_list<std::uint8_t> operands = {});
  void command_with_word(std::uint8_t opcode, unsigned word);
  void auto_write(unsigned address, const std::vector<std::uint8_t>& bytes);
  // Text at 0x0000 and graphics at 0x0400, both 20 bytes wide and on, in OR mode.
  void initialise();

  // A `period` samples the trace as an analyzer would.
  reports::Result verify(const Module& module, Duration period = {},
                         const analysis::Options& options = {}) const;

  Trace trace;
  Instant now{2ms};
  Timing8080 timing;
  bool polls = true;
  bool selects_with_high = false;

 private:
  Instant strobe(Signal line, bool address);
  void poll();
};

}  // namespace lcdcheck::test
