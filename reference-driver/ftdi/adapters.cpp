#include "lcdcheck/reference-driver/ftdi/adapters.hpp"

#include <algorithm>
#include <array>

#include "lcdcheck/reference-driver/ftdi/usb.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::driver::ftdi {
namespace {

std::optional<Chip> chip_of(const libusb_device_descriptor& descriptor) {
  constexpr std::uint16_t kFtdiVendor = 0x0403;
  if (descriptor.idVendor != kFtdiVendor) {
    return std::nullopt;
  }
  if (descriptor.idProduct == 0x6014) {
    return Chip::kFt232h;
  }
  // The FT2232C and D share this product id, but cannot count clock pulses.
  if (descriptor.idProduct == 0x6010 && descriptor.bcdDevice == 0x0700) {
    return Chip::kFt2232h;
  }
  return std::nullopt;
}

std::string usb_string(libusb_device_handle* handle, std::uint8_t index) {
  std::array<unsigned char, 256> text{};
  const int length = index == 0 ? 0
                                : libusb_get_string_descriptor_ascii(handle, index, text.data(),
                                                                     static_cast<int>(text.size()));
  return {text.begin(), text.begin() + std::max(length, 0)};
}

std::string described(const std::vector<Adapter>& adapters) {
  std::vector<std::string> names;
  names.reserve(adapters.size());
  for (const Adapter& adapter : adapters) {
    names.push_back(to_string(adapter));
  }
  return names.empty() ? "none" : join(names, ", ");
}

}  // namespace

std::vector<Adapter> list_adapters() {
  const Context context = make_context();
  const DeviceList list(*context);
  std::vector<Adapter> adapters;
  for (libusb_device* device : list.devices()) {
    libusb_device_descriptor descriptor{};
    libusb_get_device_descriptor(device, &descriptor);
    const std::optional<Chip> chip = chip_of(descriptor);
    if (!chip) {
      continue;
    }
    Adapter& adapter = adapters.emplace_back(Adapter{*chip, usb_path_of(device)});
    libusb_device_handle* handle = nullptr;
    const int status = libusb_open(device, &handle);
    adapter.forbidden = status == LIBUSB_ERROR_ACCESS;
    if (status == LIBUSB_SUCCESS) {
      adapter.serial = usb_string(handle, descriptor.iSerialNumber);
      adapter.product = usb_string(handle, descriptor.iProduct);
      libusb_close(handle);
    }
  }
  std::sort(adapters.begin(), adapters.end(),
            [](const Adapter& one, const Adapter& other) { return one.usb_path < other.usb_path; });
  return adapters;
}

Adapter choose_adapter(const std::vector<Adapter>& attached, const AdapterChoice& choice) {
  std::vector<Adapter> fitting;
  std::vector<Adapter> forbidden;  // these may fit, but their serial numbers cannot be read
  for (const Adapter& adapter : attached) {
    if (adapter.chip != choice.chip ||
        (!choice.usb_path.empty() && adapter.usb_path != choice.usb_path)) {
      continue;
    }
    if (adapter.forbidden) {
      forbidden.push_back(adapter);
    } else if (choice.serial.empty() || adapter.serial == choice.serial) {
      fitting.push_back(adapter);
    }
  }
  if (fitting.size() > 1) {
    throw StationFault("{} adapters fit the fixture ({}); give its adapter a serial or usb_path",
                       fitting.size(), described(fitting));
  }
  if (!fitting.empty()) {
    return fitting.front();
  }
  if (!forbidden.empty()) {
    throw StationFault("no permission to open the {}; {}", to_string(forbidden.front()),
                       kPermissionCure);
  }
  throw StationFault(
      "no {} is plugged in (adapters found: {}); check its cable, and hold the fixture against "
      "'lcdcheck devices'",
      to_string(Adapter{choice.chip, choice.usb_path, choice.serial}), described(attached));
}

std::string to_string(const Adapter& adapter) {
  return fmt::format("{}{}{}{}{}", name_of(adapter.chip), adapter.serial.empty() ? "" : " ",
                     printable(adapter.serial), adapter.usb_path.empty() ? "" : " at USB ",
                     adapter.usb_path);
}

}  // namespace lcdcheck::driver::ftdi
