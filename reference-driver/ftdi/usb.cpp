#include "lcdcheck/reference-driver/ftdi/usb.hpp"

#include <array>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::driver::ftdi {

Context make_context() {
  Context context(ftdi_new(), ftdi_free);
  if (!context) {
    throw StationFault("cannot start libusb; in a container, pass /dev/bus/usb through");
  }
  return context;
}

DeviceList::DeviceList(const ftdi_context& context) {
  const auto count = libusb_get_device_list(context.usb_ctx, &devices_);
  if (count < 0) {
    throw StationFault("cannot list USB devices ({}); in a container, pass /dev/bus/usb through",
                       libusb_error_name(static_cast<int>(count)));
  }
  count_ = static_cast<std::size_t>(count);
}

DeviceList::~DeviceList() { libusb_free_device_list(devices_, 1); }

libusb_device* DeviceList::at(const std::string& usb_path) const {
  for (libusb_device* device : devices()) {
    if (usb_path_of(device) == usb_path) {
      return device;
    }
  }
  return nullptr;
}

std::string usb_path_of(libusb_device* device) {
  std::array<std::uint8_t, 7> ports{};
  const int depth = libusb_get_port_numbers(device, ports.data(), static_cast<int>(ports.size()));
  std::string path = std::to_string(libusb_get_bus_number(device));
  for (int level = 0; level < depth; ++level) {
    path += fmt::format("{}{}", level == 0 ? '-' : '.', ports.at(static_cast<std::size_t>(level)));
  }
  return path;
}

}  // namespace lcdcheck::driver::ftdi
