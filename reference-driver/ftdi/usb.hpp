#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include <ftdi.h>
#include <libusb.h>

#include "lcdcheck/reference-driver/ftdi/chip.hpp"

// Owners of libftdi's and libusb's handles. Only this folder's sources include this.
namespace lcdcheck::driver::ftdi {

using Context = std::unique_ptr<ftdi_context, void (*)(ftdi_context*)>;

// Throws a StationFault where the host gives no access to USB at all.
Context make_context();

// The devices on the host's USB buses at one moment.
class DeviceList {
 public:
  explicit DeviceList(const ftdi_context& context);
  DeviceList(const DeviceList&) = delete;
  DeviceList& operator=(const DeviceList&) = delete;
  ~DeviceList();

  std::span<libusb_device* const> devices() const { return {devices_, count_}; }
  // Null where nothing is plugged in there.
  libusb_device* at(const std::string& usb_path) const;

 private:
  libusb_device** devices_ = nullptr;
  std::size_t count_ = 0;
};

std::string usb_path_of(libusb_device* device);

}  // namespace lcdcheck::driver::ftdi
