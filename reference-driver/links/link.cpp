#include "lcdcheck/reference-driver/links/link.hpp"

#include <algorithm>

#include "lcdcheck/reference-driver/links/i2c_links.hpp"
#include "lcdcheck/reference-driver/links/parallel_link.hpp"
#include "lcdcheck/reference-driver/links/spi_link.hpp"
#include "lcdcheck/spec/model/backpack_pins.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::driver {

Voltage supply_of(const Module& module, std::optional<Voltage> chosen) {
  return chosen.value_or(module.electrical.supply.typical.value_or(Voltage{}));
}

void require_bus(const Module& module, Bus bus) {
  const bool described = (bus != Bus::kI2c || module.controller.i2c) &&
                         (bus != Bus::kPcf8574 || module.controller.backpack);
  if (!module.supports(bus) || !described) {
    std::vector<std::string> names;
    names.reserve(module.buses.size());
    for (const Bus choice : module.buses) {
      names.emplace_back(name_of(choice));
    }
    throw Error("{} has no {} bus; choose from {}", module.name, name_of(bus), join(names, ", "));
  }
}

std::uint8_t i2c_address_of(const Module& module, Bus bus, std::optional<std::uint8_t> chosen) {
  const std::optional<Backpack>& backpack = module.controller.backpack;
  const std::optional<I2cProtocol>& protocol = module.controller.i2c;
  std::vector<std::uint8_t> addresses;
  if (bus == Bus::kPcf8574 && backpack) {
    addresses = backpack->addresses;
    chosen = chosen.value_or(backpack->usual_address);
  } else if (bus == Bus::kI2c && protocol) {
    addresses = protocol->addresses;
  }
  if (addresses.empty()) {
    throw Error("the spec of {} gives no address for the {} bus", module.name, name_of(bus));
  }
  const std::uint8_t address = chosen.value_or(addresses.front());
  if (std::ranges::find(addresses, address) == addresses.end()) {
    std::vector<std::string> names;
    names.reserve(addresses.size());
    for (const std::uint8_t choice : addresses) {
      names.push_back(fmt::format("0x{:02X}", choice));
    }
    throw Error("{} cannot have the I2C address 0x{:02X} on the {} bus; choose from {}",
                module.name, address, name_of(bus), join(names, ", "));
  }
  return address;
}

std::unique_ptr<Link> make_link(const Module& module, const Settings& settings, Program& program) {
  const Bus bus = settings.bus;
  require_bus(module, bus);
  const SignalSet wired = settings.wired.value_or(signals_of(bus));
  if (const SignalSet missing = required_signals_of(bus) - wired; missing.any()) {
    throw Error("the {} bus needs {}; wire it to the adapter", name_of(bus),
                name_of(missing.members().front()));
  }
  const Voltage supply = supply_of(module, settings.supply);
  const Limits limits(module.timing(bus, supply), settings.margin);
  const Controller& controller = module.controller;
  if (bus == Bus::kSpi) {
    return std::make_unique<SpiLink>(program, limits);
  }
  if (bus == Bus::kI2c && controller.i2c) {
    return std::make_unique<I2cLink>(program, limits, *controller.i2c,
                                     i2c_address_of(module, bus, settings.i2c_address));
  }
  if (bus == Bus::kPcf8574 && controller.backpack) {
    return std::make_unique<BackpackLink>(
        program, limits, parse_backpack_pins(*controller.backpack, settings.backpack),
        i2c_address_of(module, bus, settings.i2c_address));
  }
  return std::make_unique<ParallelLink>(program, limits, bus, wired);
}

}  // namespace lcdcheck::driver
