#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lcdcheck/spec/model/controller.hpp"

namespace lcdcheck {

// Reads the name of one of `backpack`'s pin maps, or a list such as
// "RS=0,RW=1,E=2,BL=3,DB4=4,DB5=5,DB6=6,DB7=7". A pin is 0 to 7 or P0 to P7. RW may be left out or
// "low"; BL, the backlight, may be left out, and is "/BL" where it is active low. An empty text is
// the commonest map. Throws an Error that says what is wrong.
BackpackPins parse_backpack_pins(const Backpack& backpack, std::string_view text);

// As a list that parse_backpack_pins() reads.
std::string to_string(const BackpackPins& pins);

// The port byte that puts these levels on the module. Pins that carry nothing are high.
std::uint8_t port_byte_of(const BackpackPins& pins, SignalSet high, bool backlight_on);
// The module's signals that are high for this port byte.
SignalSet levels_of(const BackpackPins& pins, std::uint8_t port_byte);

}  // namespace lcdcheck
