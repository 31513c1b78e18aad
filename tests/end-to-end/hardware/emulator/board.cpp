#include "lcdcheck/tests/end-to-end/hardware/emulator/board.hpp"

namespace lcdcheck::test {
namespace {

constexpr SignalSet kDataBus = SignalSet{}.with_data(0xFF);

bool has_bit(unsigned bits, unsigned position) { return ((bits >> position) & 1U) != 0; }

}  // namespace

Board::Board(const Module& module, const fixtures::UnitSettings& unit, BoardWiring wiring)
    : module_(module, unit), wiring_(std::move(wiring)) {
  set_pins(0, 0);
}

// The chip pulls its inputs up.
bool Board::level_of(unsigned pin) const { return !has_bit(outputs_, pin) || has_bit(high_, pin); }

void Board::set_pins(std::uint16_t high, std::uint16_t outputs) {
  const std::lock_guard lock(mutex_);
  high_ = high;
  outputs_ = outputs;
  has_been_driven_ = has_been_driven_ || outputs != 0;
  if (wiring_.power_pin && level_of(*wiring_.power_pin) == powered_) {
    last_shown_ = powered_ ? module_.glass().lines : last_shown_;
    powered_ = !powered_;
    module_.set_power(now_, powered_);
  }
  driven_ = {};
  driven_high_ = {};
  for (const auto& [signal, pin] : wiring_.pins) {
    bool driven = has_bit(outputs, pin);
    if (wiring_.direction_pin && kDataBus.has(signal)) {
      if (driven && !level_of(*wiring_.direction_pin)) {
        abuses_.insert("the adapter drove against the level shifter");
      }
      driven = level_of(*wiring_.direction_pin);
    }
    driven_ = driven_.with(signal, driven);
    driven_high_ = driven_high_.with(signal, driven && level_of(pin));
  }
  const SignalSet driven_low = driven_ - driven_high_;
  const bool reading = (driven_high_.has(Signal::kE) && driven_high_.has(Signal::kRw)) ||
                       (driven_low.has(Signal::kRd) && !driven_high_.has(Signal::kCe));
  if (powered_ && reading && (driven_ & kDataBus).any()) {
    abuses_.insert("the host drove the data bus during a read");
  }
  if ((driven_high_ & SignalSet{Signal::kScl, Signal::kSda}).any()) {
    abuses_.insert("an open-drain line was driven high");
  }
  module_.drive(now_, driven_high_, driven_);
  if (module_.saw_contention()) {
    abuses_.insert("the host drove the data bus before the module had let go");
  }
}

std::uint16_t Board::read_pins() {
  const std::lock_guard lock(mutex_);
  const SignalSet levels = module_.levels_at(now_);
  unsigned bits = high_ | ~unsigned{outputs_};
  for (const auto& [signal, pin] : wiring_.pins) {
    if (!levels.has(signal)) {
      bits &= ~(1U << pin);
    }
  }
  return static_cast<std::uint16_t>(bits);
}

Instant Board::take(std::vector<Edge>& edges) {
  const std::lock_guard lock(mutex_);
  module_.take_edges(now_, edges);
  return now_;
}

void Board::idle(Duration time) {
  const std::lock_guard lock(mutex_);
  now_ += time;
}

void Board::complain(const std::string& abuse) {
  const std::lock_guard lock(mutex_);
  abuses_.insert(abuse);
}

std::set<std::string> Board::abuses() const {
  const std::lock_guard lock(mutex_);
  return abuses_;
}

bool Board::has_been_driven() const {
  const std::lock_guard lock(mutex_);
  return has_been_driven_;
}

bool Board::is_safe() const {
  const std::lock_guard lock(mutex_);
  if ((driven_ & kDataBus).any()) {
    return false;
  }
  if (wiring_.power_pin) {
    return !powered_ && !driven_high_.any();
  }
  const SignalSet active_low{Signal::kWr, Signal::kRd, Signal::kCsb, Signal::kScl, Signal::kSda};
  return !driven_high_.has(Signal::kE) && !((driven_ - driven_high_) & active_low).any();
}

std::vector<std::string> Board::last_shown() const {
  const std::lock_guard lock(mutex_);
  return last_shown_;
}

std::size_t Board::dropped() const {
  const std::lock_guard lock(mutex_);
  return module_.dropped();
}

}  // namespace lcdcheck::test
