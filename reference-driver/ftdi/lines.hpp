#pragma once

#include "lcdcheck/reference-driver/pins/port.hpp"

// How an adapter treats each kind of line.
namespace lcdcheck::driver::ftdi {

// Driven by the host or by the module, in turn.
inline constexpr SignalSet kDataLines = SignalSet{}.with_data(0xFF);
// Pulled low or let go. Every line that is neither of these is always driven.
inline constexpr SignalSet kOpenDrainLines{Signal::kScl, Signal::kSda};

// Nothing selected, no strobe active, and the data lines let go.
inline constexpr PinStep kRestingPins{.high = {Signal::kCsb, Signal::kSclk, Signal::kWr,
                                               Signal::kRd, Signal::kCe, Signal::kReset,
                                               Signal::kHalt}};

// `step`, with each always-driven line that it leaves out at its level in `before`: a strobe that
// floated could fire.
constexpr PinStep keeping_control_lines(PinStep step, const PinStep& before) {
  step.high =
      (step.high & step.driven) | (before.high - step.driven - kDataLines - kOpenDrainLines);
  return step;
}

}  // namespace lcdcheck::driver::ftdi
