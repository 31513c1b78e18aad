#pragma once

#include <string>
#include <vector>

#include "lcdcheck/reference-driver/ftdi/chip.hpp"

namespace lcdcheck::driver::ftdi {

struct Adapter {
  Chip chip = Chip::kFt232h;
  std::string usb_path;  // "1-4.2": the bus, then each hub's port
  std::string serial;    // empty where the EEPROM has none, or it could not be read
  std::string product;
  bool forbidden = false;  // this user may not open it
};

// What a fixture asks for. An empty field matches anything.
struct AdapterChoice {
  Chip chip = Chip::kFt232h;
  Channel channel = Channel::kA;
  std::string serial;
  std::string usb_path;
};

// Every FT232H and FT2232H that is plugged in. It claims none of them.
std::vector<Adapter> list_adapters();

// The one adapter that fits. Throws a StationFault for none, several, or one that is forbidden.
Adapter choose_adapter(const std::vector<Adapter>& attached, const AdapterChoice& choice);

// "FT232H FT5XK2QA at USB 1-4.2"
std::string to_string(const Adapter& adapter);

inline constexpr std::string_view kPermissionCure =
    "copy 60-lcdcheck.rules to /etc/udev/rules.d, join the plugdev group, and plug it in again";

}  // namespace lcdcheck::driver::ftdi
