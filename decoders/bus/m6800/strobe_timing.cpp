#include "lcdcheck/decoders/bus/m6800/strobe_timing.hpp"

#include <algorithm>
#include <utility>

#include "lcdcheck/spec/hardware/bus.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::bus::parallel {
namespace {

struct Holds {
  std::uint64_t count = 0;
  Duration shortest = Duration::max();

  void add(Instant from, Instant to) {
    if (to != kNotSeen) {
      ++count;
      shortest = std::min(shortest, to - from);
    }
  }
};

}  // namespace

StrobeTiming::StrobeTiming(const Module& module, const Settings& settings, Evidence& evidence)
    : evidence_(&evidence),
      resolution_(settings.resolution),
      through_expander_(description_of(settings.bus).bridge != nullptr) {
  TimingTable limits = module.timing(settings.bus, settings.supply);
  limits_gaps_ = limits.contains(Rule::kWriteStrobeGap) || limits.contains(Rule::kReadStrobeGap);
  shortest_strobe_ = limits[Rule::kWriteStrobeWidth].min.value_or(Duration{});
  longest_delay_ = limits[Rule::kReadDataDelay].max.value_or(Duration{});
  const Range<Frequency>& oscillator = module.controller.oscillator;
  for (const Instruction& instruction : module.controller.instructions) {
    longest_busy_ = std::max(longest_busy_, instruction.execution.value);
  }
  // Twice over, so that a unit with a slow oscillator is not also accused of late data.
  longest_busy_ = 2 * rescale(longest_busy_, *oscillator.typical, *oscillator.min);
}

[[gnu::always_inline]] inline void StrobeTiming::interval(Rule rule, Instant from, Instant to) {
  if (from == kNotSeen || to == kNotSeen) {
    return;
  }
  if (through_expander_ && from == to) {
    evidence_->measured_exactly(rule, from, to);
  } else {
    evidence_->measured(rule, from, to);
  }
}

void StrobeTiming::measure(const Strobe& strobe) {
  // One copy for each direction makes every rule a constant.
  if (strobe.is_write()) {
    measure_as(strobe, true);
  } else {
    measure_as(strobe, false);
  }
}

[[gnu::always_inline]] inline void StrobeTiming::measure_as(const Strobe& strobe, bool write) {
  const Instant rise = strobe.cut ? kNotSeen : strobe.rise;
  interval(last_cycle_, last_rise_, rise);
  last_rise_ = rise;
  if (limits_gaps_) {
    interval(last_cycle_ == Rule::kWriteCycle ? Rule::kWriteStrobeGap : Rule::kReadStrobeGap,
             last_fall_, rise);
    last_fall_ = strobe.fall;
  }
  last_cycle_ = write ? Rule::kWriteCycle : Rule::kReadCycle;
  interval(write ? Rule::kWriteStrobeWidth : Rule::kReadStrobeWidth, rise, strobe.fall);
  interval(write ? Rule::kWriteAddressSetup : Rule::kReadAddressSetup, strobe.address_set, rise);
  interval(write ? Rule::kWriteAddressHold : Rule::kReadAddressHold, strobe.fall,
           strobe.address_left);
  if (write) {
    interval(Rule::kWriteDataSetup, strobe.data_set, strobe.fall);
    interval(Rule::kWriteDataHold, strobe.fall, strobe.data_left);
  } else if (!through_expander_ && strobe.width() + resolution_ >= longest_delay_ &&
             strobe.unknown == 0) {
    measure_answer(strobe);
  }
  if (strobe.floating || (write && strobe.unknown != 0)) {
    report_undriven(strobe);
  } else if (write) {
    evidence_->kept(Rule::kBusUndriven);
  }
  if (write || strobe.target == Register::kData || last_work_ == kNotSeen) {
    last_work_ = strobe.fall;
  }
}

bool StrobeTiming::measure_plain(Strobes run) {
  using enum Rule;
  if (run.empty() || !run[0].is_write() || run[0].address_set == kNotSeen ||
      run[0].data_set == kNotSeen || last_rise_ == kNotSeen || last_cycle_ != kWriteCycle ||
      limits_gaps_) {
    return false;
  }
  // The shortest of each.
  Duration cycle = Duration::max();
  Duration width = Duration::max();
  Duration address_setup = Duration::max();
  Duration data_setup = Duration::max();
  Holds address_holds;
  Holds data_holds;
  Instant last_rise = last_rise_;
  unsigned oddities = 0;
  for (const Strobe& strobe : run) {
    oddities |= unsigned{strobe.cut} | unsigned{strobe.floating} | strobe.unknown;
    cycle = std::min(cycle, strobe.rise - std::exchange(last_rise, strobe.rise));
    width = std::min(width, strobe.width());
    address_setup = std::min(address_setup, strobe.rise - strobe.address_set);
    data_setup = std::min(data_setup, strobe.fall - strobe.data_set);
    address_holds.add(strobe.fall, strobe.address_left);
    data_holds.add(strobe.fall, strobe.data_left);
  }
  const auto are_routine = [&](Rule rule, Duration shortest) {
    return shortest >= evidence_->least_routine(rule);
  };
  if (oddities != 0 || !are_routine(kWriteCycle, cycle) || !are_routine(kWriteStrobeWidth, width) ||
      !are_routine(kWriteAddressSetup, address_setup) ||
      !are_routine(kWriteDataSetup, data_setup) ||
      !are_routine(kWriteAddressHold, address_holds.shortest) ||
      !are_routine(kWriteDataHold, data_holds.shortest)) {
    return false;
  }
  // A strobe of routine width is no runt.
  for (const Rule rule : {kWriteCycle, kWriteStrobeWidth, kWriteAddressSetup, kWriteDataSetup,
                          kBusUndriven, kAdviceRuntPulse}) {
    evidence_->measured_routinely(rule, run.size());
  }
  evidence_->measured_routinely(kWriteAddressHold, address_holds.count);
  evidence_->measured_routinely(kWriteDataHold, data_holds.count);
  last_rise_ = last_rise;
  last_work_ = run.back().fall;
  return true;
}

void StrobeTiming::measure_answer(const Strobe& strobe) {
  interval(Rule::kReadDataHold, strobe.fall, strobe.data_left);
  if (strobe.cut || strobe.data_set < strobe.rise) {
    return;  // the bus already held the answer
  }
  // The status may change in mid-read for as long as the module can still be at work.
  const bool may_change = strobe.target == Register::kInstruction &&
                          (last_work_ == kNotSeen || strobe.rise - last_work_ < longest_busy_);
  if (!may_change || strobe.data_set - strobe.rise + resolution_ <= longest_delay_) {
    interval(Rule::kReadDataDelay, strobe.rise, strobe.data_set);
  }
}

void StrobeTiming::report_undriven(const Strobe& strobe) {
  evidence_->broken(Rule::kBusUndriven, strobe.fall, [&] {
    std::vector<std::string> names;
    for (const Signal signal : SignalSet::from_bits(strobe.unknown).members()) {
      names.emplace_back(name_of(signal));
    }
    return Explanation{(strobe.floating ? "RS, R/W or E" : join(names, ", ")) +
                       " had no level (x or z) when E fell."};
  });
}

}  // namespace lcdcheck::bus::parallel
