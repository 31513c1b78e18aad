#include "lcdcheck/tests/support/host_8080.hpp"

namespace lcdcheck::test {

Host8080::Host8080(SignalSet signals)
    : trace(signals, signals.with_data(0).with(Signal::kCd, false)) {}

Instant Host8080::strobe(Signal line, bool address) {
  const Instant end = now + timing.width + 1us;
  trace.set(now, Signal::kCd, !address);
  trace.set(end - timing.address_setup, Signal::kCd, address);
  trace.set(end + timing.address_hold, Signal::kCd, !address);
  trace.set(end - timing.width, Signal::kCe, selects_with_high);
  trace.set(end, Signal::kCe, !selects_with_high);
  trace.set(end - timing.width, line, false);
  trace.set(end, line, true);
  now = end + 1us;
  return end;
}

void Host8080::write_strobe(bool command, std::uint8_t byte) {
  const auto other = static_cast<std::uint8_t>(~byte);
  trace.set_data(now, other);
  const Instant end = strobe(Signal::kWr, command);
  trace.set_data(end - timing.data_setup, byte);
  trace.set_data(end + timing.data_hold, other);
}

void Host8080::read_strobe(bool status, std::uint8_t byte) {
  const auto other = static_cast<std::uint8_t>(~byte);
  trace.set_data(now, other);
  const Instant end = strobe(Signal::kRd, status);
  trace.set_data(end - timing.width + timing.read_delay, byte);
  trace.set_data(end + timing.read_hold, other);
}

void Host8080::pulse(std::initializer_list<Signal> signals, Duration width) {
  for (const Signal signal : signals) {
    trace.set(now, signal, false);
    trace.set(now + width, signal, true);
  }
  now += width + 1us;
}

void Host8080::poll() {
  if (polls) {
    read_strobe(true, 0xAF);
  }
}

void Host8080::data(std::uint8_t byte) {
  poll();
  write_strobe(false, byte);
}

void Host8080::read(std::uint8_t answer) {
  poll();
  read_strobe(false, answer);
}

void Host8080::command(std::uint8_t opcode, std::initializer_list<std::uint8_t> operands) {
  for (const std::uint8_t operand : operands) {
    data(operand);
  }
  poll();
  write_strobe(true, opcode);
}

void Host8080::command_with_word(std::uint8_t opcode, unsigned word) {
  command(opcode, {static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8U)});
}

void Host8080::auto_write(unsigned address, const std::vector<std::uint8_t>& bytes) {
  command_with_word(0x24, address);
  command(0xB0);
  for (const std::uint8_t byte : bytes) {
    data(byte);
  }
  command(0xB2);
}

void Host8080::initialise() {
  command_with_word(0x40, 0x0000);
  command_with_word(0x41, 20);
  command_with_word(0x42, 0x0400);
  command_with_word(0x43, 20);
  command(0x80);
  command(0x9C);
}

reports::Result Host8080::verify(const Module& module, Duration period,
                                 const analysis::Options& options) const {
  analysis::Verifier verifier{module, {Bus::k8080, trace.signals(), period}, options};
  verifier.feed(period == Duration{} ? trace.edges() : trace.sampled(period));
  verifier.finish(now + 10us);
  return verifier.result();
}

}  // namespace lcdcheck::test
