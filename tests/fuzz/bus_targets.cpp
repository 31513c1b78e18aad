// The first two bytes choose the settings. Each three after that either disturb one pin, or send a
// well-formed byte, without which few inputs would get past the bus decoder to the controller.
#include <array>
#include <stdexcept>

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/spec/model/module_bus.hpp"
#include "lcdcheck/tests/support/evidence_lines.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {
namespace {

bool bit_of(unsigned byte, unsigned index) { return ((byte >> index) & 1U) != 0; }

class Host {
 public:
  Host(Bus bus, SignalSet signals, Duration resolution)
      : bus_(bus),
        signals_(signals),
        pins_(signals.members()),
        tick_(std::max(resolution, Duration{1})) {
    using enum Signal;
    edges_.push_back(
        {{}, kHighWhenAbsent | (SignalSet{kCsb, kSclk, kScl, kSda, kWr, kCe} & signals)});
  }

  void act(std::uint8_t action, std::uint8_t value, std::uint8_t pace) {
    // From a picosecond to some seconds.
    step_ = (Duration{(pace % 4 + 4LL) << (pace / 4 % 40)} / 4 / tick_ + 1) * tick_;
    const Signal pin = pins_[value % pins_.size()];
    if (action % 8 == 0) {
      set(pin, !edges_.back().high.has(pin));
    } else if (action % 8 == 1) {
      set(pin, false);
      edges_.back().unknown = edges_.back().unknown.with(pin);
    } else {
      enable_ = signals_.has(Signal::kE2) && bit_of(action, 5) ? Signal::kE2 : Signal::kE;
      send(value, bit_of(action, 3), action % 8 == 2, bit_of(action, 4));
    }
  }

  const std::vector<Edge>& edges() const { return edges_; }

 private:
  void show(SignalSet high, SignalSet driven) {
    const Edge last = edges_.back();
    edges_.push_back({last.time + step_, high, last.unknown - driven});
  }
  void set(Signal pin, bool high) { show(edges_.back().high.with(pin, high), {pin}); }
  void set_data(unsigned byte) {
    show(edges_.back().high.with_data(static_cast<std::uint8_t>(byte)), SignalSet::from_bits(0xFF));
  }
  void pulse(Signal pin, bool active) {
    set(pin, active);
    set(pin, !active);
  }

  void send(unsigned byte, bool data, bool read, bool fresh) {
    using enum Signal;
    if (bus_ == Bus::kParallel4 || bus_ == Bus::kParallel8) {
      set(kRs, data);
      set(kRw, read);
      set_data(byte & signals_of(bus_).data());
      pulse(enable_, true);
      if (bus_ == Bus::kParallel4 && !fresh) {
        set_data(byte << 4U);
        pulse(enable_, true);
      }
    } else if (bus_ == Bus::k8080) {
      set(kCd, !data);
      set_data(byte);
      set(kCe, false);
      pulse(read ? kRd : kWr, false);
      set(kCe, true);
    } else if (bus_ == Bus::kSpi) {
      set(kRs, data);
      set(kCsb, false);
      for (unsigned index = 8; index-- != 0;) {
        set(kSid, bit_of(byte, index));
        pulse(kSclk, false);
      }
      set(kCsb, fresh);
    } else if (bus_ == Bus::k74hc595) {
      for (unsigned index = 8; index-- != 0;) {
        set(kSer, bit_of(byte, index));
        pulse(kSrclk, true);
      }
      pulse(kRclk, true);
    } else {
      send_i2c(byte, data, read, fresh);
    }
  }

  void send_i2c(unsigned byte, bool data, bool read, bool fresh) {
    if (fresh) {
      set(Signal::kSda, false);
      set(Signal::kScl, true);
      pulse(Signal::kSda, true);
      set(Signal::kScl, false);
      shift_i2c((bus_ == Bus::kI2c ? 0x78U : 0x4EU) | (read ? 1U : 0U));
    }
    if (bus_ != Bus::kPcf8574 || read) {
      shift_i2c(byte);
      return;
    }
    for (const unsigned nibble : {byte & 0xF0U, (byte << 4U) & 0xF0U}) {
      shift_i2c(nibble | 0x0CU | (data ? 1U : 0U));
      shift_i2c(nibble | 0x08U | (data ? 1U : 0U));
    }
  }

  // With its acknowledge.
  void shift_i2c(unsigned byte) {
    for (unsigned index = 9; index-- != 0;) {
      set(Signal::kSda, bit_of(byte << 1U, index));
      pulse(Signal::kScl, true);
    }
  }

  Bus bus_;
  SignalSet signals_;
  std::vector<Signal> pins_;
  Duration tick_;
  Duration step_{};
  Signal enable_ = Signal::kE;
  std::vector<Edge> edges_;
};

const Module& module_on(Bus bus) {
  static const Module parallel = load_module("rc1602e");
  static const Module serial = load_module("mc22005a6w");
  static const Module graphic = load_module("rg160128a");
  return bus == Bus::k8080 ? graphic : bus == Bus::kSpi || bus == Bus::kI2c ? serial : parallel;
}

std::vector<Module> all_modules() {
  std::vector<Module> modules{load_module("hd44780", {.size = Size{40, 4}})};
  for (const std::string& name : built_in_module_names()) {
    modules.push_back(load_module(name));
  }
  return modules;
}

void verify(const Module& module, Bus bus, std::string_view bytes) {
  constexpr std::size_t kLongestInput = 6000;  // keeps the times within kLongestTime
  if (bytes.size() < 2 || bytes.size() > kLongestInput) {
    return;
  }
  const auto byte_at = [&](std::size_t index) { return static_cast<std::uint8_t>(bytes[index]); };
  constexpr std::array<Duration, 4> kResolutions{0ns, 1ns, Duration{41'667}, 5us};
  const unsigned flags = byte_at(0);
  const analysis::Probe probe{bus, signals_of(module, bus).with(Signal::kVdd),
                              kResolutions[flags % 4]};
  analysis::Options options{.strict = bit_of(flags, 2), .keep_evidence = bit_of(flags, 3)};
  options.keep_screens = options.keep_evidence;
  if (bit_of(flags, 4)) {
    options.power_on = Instant{};
  }
  if (bit_of(flags, 5)) {
    options.glitch_filter = 0ns;
  }
  if (bit_of(flags, 6)) {
    options.from = Instant{1ms};
    options.screen_at = Instant{50ms};
  }

  Host host(bus, probe.captured, probe.resolution);
  for (std::size_t at = 2; at + 2 < bytes.size(); at += 3) {
    host.act(byte_at(at), byte_at(at + 1), byte_at(at + 2));
  }
  const auto judge = [&](std::size_t block) {
    analysis::Verifier verifier(module, probe, options);
    for (std::span<const Edge> rest = host.edges(); !rest.empty();) {
      const std::size_t count = std::min(block, rest.size());
      verifier.feed(rest.first(count));
      rest = rest.subspan(count);
    }
    verifier.finish(host.edges().back().time + 1ms);
    return verifier.result();
  };
  const reports::Result whole = judge(host.edges().size());
  const reports::Result pieces = judge(byte_at(1) + 1U);
  if (whole.outcome != pieces.outcome || whole.counts.data_writes != pieces.counts.data_writes) {
    throw std::logic_error("the result depends on how the edges are cut into blocks");
  }
  options.to = Instant::max() - 1s;
  if (test::evidence_in(whole) != test::evidence_in(judge(host.edges().size()))) {
    throw std::logic_error("a short cut finds something else than the careful way");
  }
}

}  // namespace

void verify_bus(Bus bus, std::string_view bytes) { verify(module_on(bus), bus, bytes); }

void verify_any_module(std::string_view bytes) {
  static const std::vector<Module> kModules = all_modules();
  if (bytes.size() > 2) {
    const Module& module = kModules[static_cast<std::uint8_t>(bytes[0]) % kModules.size()];
    verify(module, module.buses[static_cast<std::uint8_t>(bytes[1]) % module.buses.size()],
           bytes.substr(2));
  }
}

}  // namespace lcdcheck::fuzz
