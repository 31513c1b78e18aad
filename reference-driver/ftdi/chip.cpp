#include "lcdcheck/reference-driver/ftdi/chip.hpp"

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::driver::ftdi {

std::string_view name_of(Chip chip) { return chip == Chip::kFt232h ? "FT232H" : "FT2232H"; }

std::size_t fifo_size(Chip chip) { return chip == Chip::kFt232h ? 1024 : 4096; }

// TXD, RTS# and DTR#.
bool is_serial_output(Pin pin) { return pin.index == 0 || pin.index == 2 || pin.index == 4; }

Pin parse_pin(std::string_view name, Channel channel) {
  for (unsigned index = 0; index < 16; ++index) {
    const std::string full = name_of(Pin{index}, channel);
    const std::string brief = full.substr(0, 2) + full.back();
    if (equal_ignoring_case(name, full) || equal_ignoring_case(name, brief) ||
        equal_ignoring_case(name, brief.substr(1))) {
      return {index};
    }
  }
  throw Error("unknown adapter pin '{}'; choose from {} to {} and {} to {}", name,
              name_of(Pin{1}, channel), name_of(Pin{7}, channel), name_of(Pin{8}, channel),
              name_of(Pin{15}, channel));
}

std::string name_of(Pin pin, Channel channel) {
  return fmt::format("{}{}BUS{}", channel == Channel::kA ? 'A' : 'B', pin.index < 8 ? 'D' : 'C',
                     pin.index % 8);
}

SignalSet PinMap::wired() const {
  SignalSet set;
  for (const auto& [signal, pin] : signals) {
    set = set.with(signal);
  }
  return set;
}

}  // namespace lcdcheck::driver::ftdi
