#include "lcdcheck/reference-driver/links/i2c_links.hpp"

#include <algorithm>
#include <utility>

#include "lcdcheck/spec/model/backpack_pins.hpp"

namespace lcdcheck::driver {

I2cLink::I2cLink(Program& program, const Limits& limits, const I2cProtocol& protocol,
                 std::uint8_t address)
    : program_(&program), master_(program, limits, address), data_mask_(protocol.data_mask) {}

Instant I2cLink::write(const Outgoing& outgoing, Instant not_before) {
  // The address and the control byte pass while the last instruction still runs.
  program_->hold_until(not_before - 2 * master_.byte_time());
  master_.start(Direction::kWrite);
  master_.write(outgoing.target == Register::kData ? data_mask_ : std::uint8_t{0});
  const Instant end = master_.write(outgoing.byte);
  master_.stop();
  return end;
}

BackpackLink::BackpackLink(Program& program, const Limits& limits, BackpackPins pins,
                           std::uint8_t address)
    : program_(&program),
      master_(program, limits, address),
      pins_(std::move(pins)),
      writes_(limits, Direction::kWrite),
      reads_(limits, Direction::kRead),
      read_delay_(limits.most(Rule::kReadDataDelay).value_or(Duration{})) {}

// An expander powers up with every pin high, which is the middle of a strobe. E alone ends it.
void BackpackLink::prepare() {
  levels_ = signals_of(Bus::kParallel4);
  end_strobe(writes_);
}

Instant BackpackLink::write(const Outgoing& outgoing, Instant not_before) {
  const SignalSet address = SignalSet{}.with(Signal::kRs, outgoing.target == Register::kData);
  begin_strobe(address.with_data(outgoing.byte), writes_, not_before);
  end_strobe(writes_);
  if (!outgoing.lone_nibble) {
    begin_strobe(address.with_data(static_cast<std::uint8_t>(outgoing.byte << 4U)), writes_, {});
    end_strobe(writes_);
  }
  return changed_;
}

Incoming BackpackLink::read(Register target, Instant not_before) {
  // A port pin that is high is only pulled up, so the module can drive it.
  const SignalSet levels =
      SignalSet{Signal::kRw}.with(Signal::kRs, target == Register::kData).with_data(0xF0);
  const auto receive = [&] {
    master_.stop();
    program_->hold_until(changed_ + read_delay_);
    master_.start(Direction::kRead);
    const std::size_t sample = master_.read_last();
    master_.stop();
    end_strobe(reads_);
    return sample;
  };
  Incoming incoming;
  begin_strobe(levels, reads_, not_before);
  incoming.begin = changed_;
  incoming.first_sample = receive();
  begin_strobe(levels, reads_, {});
  incoming.second_sample = receive();
  incoming.end = changed_;
  return incoming;
}

std::uint8_t BackpackLink::byte_of(const Incoming& incoming,
                                   std::span<const SignalSet> samples) const {
  const auto nibble = [&](std::size_t sample) {
    return levels_of(pins_, I2cMaster::byte_at(sample, samples)).data() & 0xF0;
  };
  return static_cast<std::uint8_t>(nibble(incoming.first_sample) |
                                   nibble(incoming.second_sample) >> 4);
}

void BackpackLink::begin_strobe(SignalSet levels, const StrobeLimits& limits, Instant not_before) {
  Instant earliest = std::max({not_before, held_, cycle_end_});
  if (levels.with_data(0) != levels_.with_data(0)) {
    put(levels, held_);
    earliest = std::max(earliest, changed_ + limits.address_setup);
  }
  put(levels.with(Signal::kE), earliest);
  cycle_end_ = changed_ + limits.cycle;
}

void BackpackLink::end_strobe(const StrobeLimits& limits) {
  put(levels_.with(Signal::kE, false), changed_ + std::max(limits.width, limits.data_setup));
  held_ = changed_ + std::max(limits.address_hold, limits.data_hold);
}

void BackpackLink::put(SignalSet levels, Instant not_before) {
  if (not_before > program_->now() + master_.byte_time()) {
    master_.stop();
    program_->hold_until(not_before - master_.byte_time());
  }
  if (!master_.is_open()) {
    master_.start(Direction::kWrite);
  }
  changed_ = master_.write(port_byte_of(pins_, levels, true));
  levels_ = levels;
}

}  // namespace lcdcheck::driver
