#include "lcdcheck/reference-driver/operations/driver.hpp"

#include "lcdcheck/reference-driver/links/limits.hpp"
#include "lcdcheck/reference-driver/operations/init_flow.hpp"
#include "lcdcheck/reference-driver/operations/sequencer.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::driver {
namespace {

std::uint8_t opcode_for(const Sequencer& sequencer, Operation operation,
                        const std::vector<FieldValue>& fields) {
  const Module& module = sequencer.module();
  const Instruction& instruction = module.controller.require(operation);
  if (instruction.target != Register::kInstruction || instruction.direction != Direction::kWrite) {
    throw Error("{} is no command; use a read or a write", instruction.name);
  }
  if (operation != Operation::kFunctionSet) {
    return instruction.encode(fields);
  }
  const Bus bus = sequencer.settings().bus;
  const bool four_bits = bus == Bus::kParallel4 || bus == Bus::kPcf8574;
  return instruction.encode(
      with_defaults(fields, {{Field::kEightBit, four_bits ? 0U : 1U},
                             {Field::kTwoLines, module.glass.cells.height > 1 ? 1U : 0U}}));
}

bool is_wired(const Settings& settings, Signal line) {
  return signals_of(settings.bus).has(line) && (!settings.wired || settings.wired->has(line));
}

void require_wired(const Settings& settings, Signal line) {
  if (!is_wired(settings, line)) {
    throw Error("{} is not wired to the adapter on this {} bus", name_of(line),
                name_of(settings.bus));
  }
}

void initialise_character(Sequencer& sequencer) {
  const Module& module = sequencer.module();
  const Settings& settings = sequencer.settings();
  const std::vector<InitStep> steps = init_steps(module, settings.bus, settings.init_flow);
  for (const InitStep& step : steps) {
    // The first strobe may finish a byte that was half sent, which could be any instruction.
    const Duration execution =
        &step == &steps.front()
            ? sequencer.slowest().longest()
            : sequencer.slowest().of(&module.controller.require(step.operation));
    sequencer.write_blind(
        {.byte = opcode_for(sequencer, step.operation, step.fields),
         .lone_nibble = step.lone_nibble},
        settings.patience * execution + (step.wait ? step.wait->value : Duration{}));
  }
}

void initialise_graphic(Driver& driver, Sequencer& sequencer) {
  const Settings& settings = sequencer.settings();
  if (is_wired(settings, Signal::kReset)) {
    driver.pulse(Signal::kReset);
  }
  const Controller& controller = sequencer.module().controller;
  const Duration pause = settings.patience * sequencer.slowest().longest();
  const auto send = [&](Operation operation, unsigned operands = 0,
                        const std::vector<FieldValue>& fields = {}) {
    for (int count = controller.require(operation).operands; count > 0; --count, operands >>= 8U) {
      sequencer.write_blind({Register::kData, static_cast<std::uint8_t>(operands)}, pause);
    }
    sequencer.write_blind({.byte = opcode_for(sequencer, operation, fields)}, pause);
  };
  const Glass& glass = sequencer.module().glass;
  const auto columns =
      static_cast<unsigned>((glass.dots.width + glass.cell.width - 1) / glass.cell.width);
  const auto rows =
      static_cast<unsigned>((glass.dots.height + glass.cell.height - 1) / glass.cell.height);
  std::vector<FieldValue> or_mode;
  for (const auto& [value, combination] : controller.graphic.combinations) {
    if (combination == Combination::kOr && or_mode.empty()) {
      or_mode.push_back({Field::kCombination, value});
    }
  }
  send(Operation::kAutoReset);
  send(Operation::kDisplayMode);
  send(Operation::kModeSet, 0, or_mode);
  send(Operation::kSetTextHome, 0);
  send(Operation::kSetTextArea, columns);
  send(Operation::kSetGraphicHome, columns * rows);
  send(Operation::kSetGraphicArea, columns);
  send(Operation::kSetAddressPointer, 0);
}

}  // namespace

Driver::Driver(const Module& module, Port& port, const Settings& settings)
    : sequencer_(std::make_unique<Sequencer>(module, port, settings)) {}

Driver::~Driver() = default;

bool Driver::can_read() const { return sequencer_->can_read(); }

void Driver::wait_for_power() { sequencer_->start(); }

void Driver::initialise() {
  if (sequencer_->module().controller.family == Family::kGraphic) {
    initialise_graphic(*this, *sequencer_);
  } else {
    initialise_character(*sequencer_);
  }
}

void Driver::instruction(Operation operation, const std::vector<FieldValue>& fields) {
  raw_instruction(opcode_for(*sequencer_, operation, fields));
}

void Driver::command(Operation operation, unsigned operands,
                     const std::vector<FieldValue>& fields) {
  const std::uint8_t opcode = opcode_for(*sequencer_, operation, fields);
  const int count = sequencer_->module().controller.require(operation).operands;
  for (int sent = 0; sent < count; ++sent, operands >>= 8U) {
    write(static_cast<std::uint8_t>(operands));
  }
  raw_instruction(opcode);
}

void Driver::raw_instruction(std::uint8_t byte) { sequencer_->write({.byte = byte}); }

void Driver::write(std::uint8_t byte) { sequencer_->write({Register::kData, byte}); }

void Driver::write(std::span<const std::uint8_t> bytes) {
  for (const std::uint8_t byte : bytes) {
    write(byte);
  }
}

std::size_t Driver::read(std::size_t count) {
  const std::size_t first = sequencer_->bytes_asked_for();
  for (std::size_t index = 0; index < count; ++index) {
    sequencer_->read_data();
  }
  return first;
}

std::size_t Driver::read_status() { return sequencer_->read_status(); }

void Driver::write_ram(unsigned address, std::span<const std::uint8_t> bytes) {
  open_ram(address, Operation::kAutoWrite);
  write(bytes);
  close_ram();
}

std::size_t Driver::read_ram(unsigned address, std::size_t count) {
  open_ram(address, Operation::kAutoRead);
  const std::size_t first = read(count);
  close_ram();
  return first;
}

void Driver::open_ram(unsigned address, Operation auto_mode) {
  if (sequencer_->module().controller.family == Family::kGraphic) {
    command(Operation::kSetAddressPointer, address);
    instruction(auto_mode);
  } else {
    instruction(Operation::kSetDdramAddress, {{Field::kAddress, address}});
  }
}

void Driver::close_ram() {
  if (sequencer_->module().controller.family == Family::kGraphic) {
    instruction(Operation::kAutoReset);
  }
}

std::size_t Driver::sample_busy(Duration first, Duration interval, std::size_t count) {
  return sequencer_->sample_busy(first, interval, count);
}

void Driver::wait(Duration time) { sequencer_->wait(time); }

void Driver::pulse(Signal line) {
  if (line != Signal::kReset && line != Signal::kHalt) {
    throw Error("only RESET and HALT can be pulsed, not {}", name_of(line));
  }
  const Settings& settings = sequencer_->settings();
  require_wired(settings, line);
  const Module& module = sequencer_->module();
  const Limits limits(module.timing(settings.bus, supply_of(module, settings.supply)));
  // The width is a number of oscillator clocks.
  sequencer_->pulse_low(line, sequencer_->slowest().scaled(limits.least(Rule::kInitResetWidth)));
}

void Driver::write_deselected(Register target, std::uint8_t byte) {
  require_wired(sequencer_->settings(), Signal::kCe);
  sequencer_->write({.target = target, .byte = byte, .selected = false});
}

void Driver::set_waiting(Waiting waiting) { sequencer_->set_waiting(waiting); }

void Driver::assume_oscillator(Frequency oscillator) { sequencer_->assume_oscillator(oscillator); }

Replies Driver::flush() { return sequencer_->flush(); }

Duration Driver::bus_time() const { return sequencer_->bus_time(); }

std::size_t Driver::round_trips() const { return sequencer_->round_trips(); }

bool Driver::has_used(Operation operation) const { return sequencer_->has_used(operation); }

}  // namespace lcdcheck::driver
