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

}  // namespace lcdcheck::driver::ftdi
