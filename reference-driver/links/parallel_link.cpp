#include "lcdcheck/reference-driver/links/parallel_link.hpp"

#include <algorithm>

namespace lcdcheck::driver {

ParallelLink::ParallelLink(Program& program, const Limits& limits, Bus bus, SignalSet wired)
    : program_(&program),
      bus_(bus),
      wired_(wired),
      writes_(limits, Direction::kWrite),
      reads_(limits, Direction::kRead),
      read_delay_(limits.most(Rule::kReadDataDelay).value_or(Duration{})),
      // Most sheets give no time by which the outputs are off. They turn off as fast as on.
      turnaround_(std::max(limits.most(Rule::kReadDataHold).value_or(read_delay_) + limits.margin(),
                           limits.least(Rule::kReadDataHold))) {}

void ParallelLink::take_pins() {
  // The data lines stay inputs, for a module that was left in the middle of a read.
  const SignalSet control = signals_of(bus_).with_data(0);
  const SignalSet levels = bus_ == Bus::k8080 ? control : SignalSet{};
  for (const Direction direction : {Direction::kWrite, Direction::kRead}) {
    program_->set(strobe_line(direction), levels.has(strobe_line(direction)));
  }
  program_->hold(std::max(writes_.address_hold, turnaround_));
  program_->set(levels, control);
}

void ParallelLink::rest() {
  if (program_->driven().has(Signal::kCe)) {
    program_->set(Signal::kCe, true);
  }
}

Instant ParallelLink::write(const Outgoing& outgoing, Instant not_before) {
  const SignalSet control =
      control_levels(outgoing.target, Direction::kWrite).with(Signal::kCe, !outgoing.selected);
  const auto send = [&](std::uint8_t data) {
    program_->hold_until(bus_free_);
    program_->set(control.with_data(data), signals_of(bus_));
    const Instant settled = program_->now() + writes_.data_setup;
    begin_strobe(Direction::kWrite, not_before);
    program_->hold_until(settled);
    end_strobe(Direction::kWrite);
  };
  send(outgoing.byte);
  if (bus_ == Bus::kParallel4 && !outgoing.lone_nibble) {
    send(static_cast<std::uint8_t>(outgoing.byte << 4U));
  }
  return trailed_;
}

bool ParallelLink::is_wired_for_reads() const {
  return wired_.has(bus_ == Bus::k8080 ? Signal::kRd : Signal::kRw);
}

Incoming ParallelLink::read(Register target, Instant not_before) {
  program_->set(control_levels(target, Direction::kRead), signals_of(bus_).with_data(0));
  const auto receive = [&] {
    begin_strobe(Direction::kRead, not_before);
    // A strobe that outlasts the delay by its own width leaves time for the cable and a level
    // shifter, and lets an analyzer measure how late a slow module is.
    program_->hold(read_delay_);
    const std::size_t sample = program_->sample();
    end_strobe(Direction::kRead);
    return sample;
  };
  Incoming incoming;
  incoming.first_sample = receive();
  incoming.begin = led_;
  if (bus_ == Bus::kParallel4) {
    incoming.second_sample = receive();
  }
  incoming.end = trailed_;
  bus_free_ = trailed_ + turnaround_;
  return incoming;
}

std::uint8_t ParallelLink::byte_of(const Incoming& incoming,
                                   std::span<const SignalSet> samples) const {
  const std::uint8_t first = samples[incoming.first_sample].data();
  if (bus_ != Bus::kParallel4) {
    return first;
  }
  return static_cast<std::uint8_t>((first & 0xF0) | (samples[incoming.second_sample].data() >> 4));
}

SignalSet ParallelLink::control_levels(Register target, Direction direction) const {
  using enum Signal;
  if (bus_ == Bus::k8080) {
    return SignalSet{kWr, kRd, kReset, kHalt}.with(kCd, target == Register::kInstruction);
  }
  return SignalSet{}.with(kRs, target == Register::kData).with(kRw, direction == Direction::kRead);
}

void ParallelLink::begin_strobe(Direction direction, Instant not_before) {
  const StrobeLimits& limits = limits_for(direction);
  program_->hold_until(std::max(
      {not_before, program_->now() + limits.address_setup, cycle_end_, led_ + limits.cycle}));
  program_->set(strobe_line(direction), bus_ != Bus::k8080);
  led_ = program_->now();
  cycle_end_ = led_ + limits.cycle;
  program_->hold(limits.width);
}

void ParallelLink::end_strobe(Direction direction) {
  const StrobeLimits& limits = limits_for(direction);
  program_->set(strobe_line(direction), bus_ == Bus::k8080);
  trailed_ = program_->now();
  program_->hold(std::max(limits.address_hold, limits.data_hold));
}

Signal ParallelLink::strobe_line(Direction direction) const {
  if (bus_ != Bus::k8080) {
    return Signal::kE;
  }
  return direction == Direction::kWrite ? Signal::kWr : Signal::kRd;
}

const StrobeLimits& ParallelLink::limits_for(Direction direction) const {
  return direction == Direction::kWrite ? writes_ : reads_;
}

}  // namespace lcdcheck::driver
