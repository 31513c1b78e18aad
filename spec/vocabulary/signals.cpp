#include "lcdcheck/spec/vocabulary/signals.hpp"

#include <array>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck {
namespace {

constexpr std::array<std::string_view, kSignalCount> kSignalNames{
    "DB0",  "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "RS",    "RW",   "E",  "CSB",
    "SCLK", "SID", "SCL", "SDA", "WR",  "RD",  "CE",  "CD",  "RESET", "HALT", "VDD"};
constexpr std::array<std::string_view, 6> kBusNames{"parallel4", "parallel8", "spi",
                                                    "i2c",       "pcf8574",   "8080"};

}  // namespace

std::vector<Signal> SignalSet::members() const {
  std::vector<Signal> signals;
  for (std::size_t index = 0; index < kSignalCount; ++index) {
    if (has(static_cast<Signal>(index))) {
      signals.push_back(static_cast<Signal>(index));
    }
  }
  return signals;
}

SignalSet signals_of(Bus bus) {
  using enum Signal;
  switch (bus) {
    case Bus::kParallel4:
      return SignalSet{kRs, kRw, kE}.with_data(0xF0);
    case Bus::kParallel8:
      return SignalSet{kRs, kRw, kE}.with_data(0xFF);
    case Bus::kSpi:
      return {kRs, kCsb, kSclk, kSid};
    case Bus::kI2c:
    case Bus::kPcf8574:
      return {kScl, kSda};
    case Bus::k8080:
      return SignalSet{kWr, kRd, kCe, kCd, kReset, kHalt}.with_data(0xFF);
  }
  return {};
}

SignalSet required_signals_of(Bus bus) {
  using enum Signal;
  return signals_of(bus) - SignalSet{kRw, kCsb, kCe, kRd, kReset, kHalt};
}

std::string_view name_of(Signal signal) { return kSignalNames[static_cast<std::size_t>(signal)]; }

std::string_view name_of(Bus bus) { return kBusNames[static_cast<std::size_t>(bus)]; }

Signal parse_signal(std::string_view name) {
  return static_cast<Signal>(choose("signal", name, {kSignalNames.begin(), kSignalNames.end()}));
}

Bus parse_bus(std::string_view name) {
  return static_cast<Bus>(choose("bus", name, {kBusNames.begin(), kBusNames.end()}));
}

}  // namespace lcdcheck
