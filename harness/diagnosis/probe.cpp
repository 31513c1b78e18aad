#include "lcdcheck/harness/diagnosis/probe.hpp"

#include <algorithm>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::diagnosis {
namespace {

constexpr unsigned kWalkingPatterns = 16;
constexpr unsigned kPlacesForEachPattern = 2;

std::uint8_t walking_pattern(unsigned index) {
  const unsigned one = 1U << (index % 8);
  return static_cast<std::uint8_t>(index % kWalkingPatterns < 8 ? one : ~one);
}

class ProbeScript {
 public:
  ProbeScript(const Module& module, driver::Driver& driver)
      : status_(module.controller.require(Operation::kReadStatus)), driver_(driver) {}

  void character(unsigned address, std::uint8_t pattern) {
    driver_.instruction(Operation::kSetDdramAddress, {{Field::kAddress, address}});
    driver_.write(pattern);
    driver_.instruction(Operation::kSetDdramAddress, {{Field::kAddress, address}});
    if (address % 4 == 1) {
      expect_status(status_.encode({{Field::kAddress, address}}), 0xFF);
    }
    expect_data(pattern);
  }

  void graphic(unsigned address, std::uint8_t pattern) {
    driver_.command(Operation::kSetAddressPointer, address);
    driver_.command(Operation::kWriteInPlace, pattern);
    driver_.instruction(Operation::kReadInPlace);
    expect_data(pattern);
    if (address % 4 == 1) {
      const std::uint8_t ready =
          status_.encode({{Field::kCommandReady, 1}, {Field::kDataReady, 1}});
      expect_status(ready, ready);
    }
  }

  Signature play() {
    const driver::Replies replies = driver_.flush();
    for (std::size_t index = 0; index < reads_.size(); ++index) {
      const unsigned mask = masks_[index];
      reads_[index].seen = static_cast<std::uint8_t>((replies.bytes.at(index) & mask) |
                                                     (reads_[index].expected & ~mask));
    }
    return {reads_, replies.trouble.unacknowledged > 0, replies.trouble.held_low > 0, {}};
  }

 private:
  void expect_status(std::uint8_t value, std::uint8_t mask) {
    driver_.read_status();
    reads_.push_back({Register::kInstruction, value, 0});
    masks_.push_back(mask);
  }
  void expect_data(std::uint8_t value) {
    driver_.read();
    reads_.push_back({Register::kData, value, 0});
    masks_.push_back(0xFF);
  }

  const Instruction& status_;
  driver::Driver& driver_;
  std::vector<ProbeRead> reads_;
  std::vector<std::uint8_t> masks_;
};

// Auto mode's opcodes survive some faults that garble the Data Read and Write commands.
void try_auto_mode(driver::Driver& driver) {
  const std::vector<std::uint8_t> bytes{0xFF, 0x55, 0xAA, 0x00};
  driver.read_status();
  driver.command(Operation::kSetAddressPointer, 0);
  driver.instruction(Operation::kAutoWrite);
  driver.read_status();
  driver.write(bytes);
  driver.instruction(Operation::kAutoReset);
  driver.read_ram(0, bytes.size());
  driver.read_status();
}

// Releases the data lines, and takes each control line from its rest in turn. No step makes a
// transfer, unless another line is stuck or shorted.
std::vector<driver::PinStep> idle_bus_program(const fixtures::BenchInfo& bench) {
  constexpr Duration kSettling = 100us;
  const SignalSet controls = (signals_of(bench.bus) & bench.wired).with_data(0);
  const SignalSet rest = controls.with(Signal::kE, false);
  std::vector<driver::PinStep> program{{rest, controls, kSettling, true}};
  for (const Signal line : {Signal::kRs, Signal::kRd, Signal::kCe, Signal::kCd, Signal::kReset}) {
    if (controls.has(line)) {
      program.push_back({rest.with(line, false), controls, kSettling, true});
      program.push_back({rest, controls, kSettling, false});
    }
  }
  return program;
}

}  // namespace

bool Signature::shows_life() const {
  for (const ProbeRead& read : reads) {
    const auto first = std::find_if(reads.begin(), reads.end(), [&](const ProbeRead& other) {
      return other.source == read.source;
    });
    if (read.seen != first->seen) {
      return true;
    }
  }
  return false;
}

std::vector<ProbeRead> Signature::lost_patterns() const {
  std::vector<ProbeRead> lost;
  for (const ProbeRead& read : reads) {
    const auto is_twin = [&](const ProbeRead& other) {
      return other.source == Register::kData && other.expected == read.expected;
    };
    const auto came_back = [&](const ProbeRead& other) {
      return is_twin(other) && other.seen == other.expected;
    };
    if (read.source == Register::kData && std::none_of(reads.begin(), reads.end(), came_back) &&
        std::none_of(lost.begin(), lost.end(), is_twin)) {
      lost.push_back(read);
    }
  }
  return lost;
}

std::vector<ProbeRead> Signature::wrong_statuses() const {
  std::vector<ProbeRead> wrong;
  std::copy_if(reads.begin(), reads.end(), std::back_inserter(wrong), [](const ProbeRead& read) {
    return read.source == Register::kInstruction && read.seen != read.expected;
  });
  return wrong;
}

Signature probe(const Module& module, driver::Driver& driver) {
  const Controller& controller = module.controller;
  driver.set_waiting(driver::Waiting::kTimed);
  driver.wait_for_power();
  driver.initialise();
  driver.assume_oscillator(
      {controller.oscillator.min.value_or(Frequency{}).hertz / kProbePatience});
  ProbeScript script(module, driver);
  for (unsigned index = 0; driver.can_read() && index < kWalkingPatterns * kPlacesForEachPattern;
       ++index) {
    if (controller.family == Family::kGraphic) {
      script.graphic(index, walking_pattern(index));
    } else {
      const AddressSpan line = controller.character.two_lines.at(0);
      script.character(line.first + index % line.count, walking_pattern(index));
    }
  }
  return script.play();
}

void look_closer(const Module& module, const fixtures::BenchInfo& bench, driver::Driver& driver,
                 driver::Port& port, Signature& signature) {
  if (!driver.can_read() || bench.bus == Bus::kPcf8574) {
    return;
  }
  if (module.controller.family == Family::kGraphic) {
    try_auto_mode(driver);
    signature.clues = driver.flush().bytes;
  }
  for (const SignalSet levels : port.play(idle_bus_program(bench))) {
    signature.clues.push_back((levels & signals_of(bench.bus)).data());
  }
}

}  // namespace lcdcheck::diagnosis
