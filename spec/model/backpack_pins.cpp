#include "lcdcheck/spec/model/backpack_pins.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck {
namespace {

constexpr std::array kBackpackSignals{Signal::kRs,  Signal::kRw,  Signal::kE,  Signal::kDb4,
                                      Signal::kDb5, Signal::kDb6, Signal::kDb7};
constexpr std::size_t kBacklightLine = kBackpackSignals.size();
constexpr std::size_t kInvertedBacklightLine = kBacklightLine + 1;

// An index into kBackpackSignals, or one of the two backlight lines.
std::size_t parse_backpack_line(std::string_view name) {
  std::vector<std::string> names;
  names.reserve(kInvertedBacklightLine + 1);
  for (const Signal signal : kBackpackSignals) {
    names.emplace_back(name_of(signal));
  }
  names.insert(names.end(), {"BL", "/BL"});
  return choose("backpack line", name, names);
}

unsigned parse_port_pin(std::string_view line, std::string_view text) {
  std::string_view digit = text;
  if (digit.starts_with('P') || digit.starts_with('p')) {
    digit.remove_prefix(1);
  }
  if (digit.size() != 1 || digit.front() < '0' || digit.front() > '7') {
    throw Error("backpack pin map: '{}' is no port pin for {}; give 0 to 7", printable(text), line);
  }
  return static_cast<unsigned>(digit.front() - '0');
}

BackpackPins parse_pin_list(std::string_view text) {
  BackpackPins pins;
  std::array<std::string_view, 8> line_on_pin{};
  std::array<bool, kBacklightLine + 1> given{};
  for (const std::string_view entry : split(text, ',')) {
    const std::size_t equals = entry.find('=');
    if (equals == std::string_view::npos) {
      throw Error("backpack pin map: '{}' is not LINE=PIN, such as RS=0", printable(entry));
    }
    const std::string_view name = trim(entry.substr(0, equals));
    const std::string_view value = trim(entry.substr(equals + 1));
    const std::size_t line = parse_backpack_line(name);
    if (std::exchange(given[std::min(line, kBacklightLine)], true)) {
      throw Error("backpack pin map: {} is given twice; keep one", name);
    }
    if (equal_ignoring_case(name, name_of(Signal::kRw)) && equal_ignoring_case(value, "low")) {
      continue;
    }
    const unsigned pin = parse_port_pin(name, value);
    if (!line_on_pin[pin].empty()) {
      throw Error("backpack pin map: {} and {} are both on P{}; give each its own pin",
                  line_on_pin[pin], name, pin);
    }
    line_on_pin[pin] = name;
    if (line < kBacklightLine) {
      pins.port_bits[kBackpackSignals[line]] = pin;
    } else {
      pins.backlight_bit = pin;
      pins.backlight_active_low = line == kInvertedBacklightLine;
    }
  }
  for (const Signal signal : kBackpackSignals) {
    if (signal != Signal::kRw && !pins.port_bits.contains(signal)) {
      throw Error("backpack pin map: {0} has no pin; add {0}=PIN", name_of(signal));
    }
  }
  pins.name = to_string(pins);
  return pins;
}

}  // namespace

BackpackPins parse_backpack_pins(const Backpack& backpack, std::string_view text) {
  text = trim(text);
  if (text.find('=') != std::string_view::npos) {
    return parse_pin_list(text);
  }
  if (backpack.pin_maps.empty()) {
    throw Error("the spec names no backpack pin map; give one such as RS=0,RW=1,E=2,DB4=4,...");
  }
  std::vector<std::string> names;
  names.reserve(backpack.pin_maps.size());
  for (const BackpackPins& pins : backpack.pin_maps) {
    names.push_back(pins.name);
  }
  return backpack.pin_maps[text.empty() ? 0 : choose("backpack", text, names)];
}

std::string to_string(const BackpackPins& pins) {
  std::vector<std::string> entries;
  for (unsigned pin = 0; pin < 8; ++pin) {
    for (const auto& [signal, bit] : pins.port_bits) {
      if (bit == pin) {
        entries.push_back(fmt::format("{}={}", name_of(signal), pin));
      }
    }
    if (pins.backlight_bit == pin) {
      entries.push_back(fmt::format("{}BL={}", pins.backlight_active_low ? "/" : "", pin));
    }
  }
  return join(entries, ",");
}

std::uint8_t port_byte_of(const BackpackPins& pins, SignalSet high, bool backlight_on) {
  unsigned low = 0;
  for (const auto& [signal, bit] : pins.port_bits) {
    low |= high.has(signal) ? 0U : 1U << bit;
  }
  if (pins.backlight_bit && backlight_on == pins.backlight_active_low) {
    low |= 1U << *pins.backlight_bit;
  }
  return static_cast<std::uint8_t>(~low);
}

SignalSet levels_of(const BackpackPins& pins, std::uint8_t port_byte) {
  SignalSet high;
  for (const auto& [signal, bit] : pins.port_bits) {
    high = high.with(signal, ((port_byte >> bit) & 1U) != 0);
  }
  return high;
}

}  // namespace lcdcheck
