#include "lcdcheck/decoders/bus/i8080/plain_cycles.hpp"

#include <algorithm>
#include <array>

#include "lcdcheck/decoders/bus/i8080/strobe_reporter.hpp"

namespace lcdcheck::bus::graphic {

namespace {

// C/D and the data, followed on from the end of a strobe in the direction `kBefore`.
template <Direction kBefore>
struct Lines {
  SignalSet levels;
  Instant address_set;
  Instant data_set;
  Instant strobe_ended;
  bool address_held = false;  // its first change since then has been seen
  bool data_held = false;

  // Returns false for a hold that is not routine.
  [[gnu::always_inline]] bool follow(const Edge& edge, const Evidence& evidence,
                                     Duration unseen_read_hold) {
    using enum Rule;
    constexpr bool kAfterWrite = kBefore == Direction::kWrite;
    const SignalSet moved = edge.high ^ levels;
    const Duration hold = edge.time - strobe_ended;
    levels = edge.high;
    if (moved.has(Signal::kCd)) {
      if (!address_held &&
          !evidence.is_routine(kAfterWrite ? kWriteAddressHold : kReadAddressHold, hold)) {
        return false;
      }
      address_held = true;
      address_set = edge.time;
    }
    if (moved.data() != 0) {
      if (!data_held && (kAfterWrite || hold <= unseen_read_hold) &&
          !evidence.is_routine(kAfterWrite ? kWriteDataHold : kReadDataHold, hold)) {
        return false;
      }
      data_held = true;
      data_set = edge.time;
    }
    return true;
  }
};

}  // namespace

// Each pair is of writes, then reads.
struct PlainCycles::Counts {
  std::array<std::uint64_t, 2> strobes{};
  std::array<std::uint64_t, 2> address_holds{};
  std::array<std::uint64_t, 2> data_holds{};
  std::uint64_t read_delays = 0;
};

PlainCycles::PlainCycles(const TimingTable& limits, const Settings& settings,
                         TransferSink& transfers, Evidence& evidence)
    : transfers_(&transfers),
      evidence_(&evidence),
      access_time_(limits_of(limits, Rule::kReadDataDelay).max.value_or(kLongestTime) +
                   settings.resolution) {
  const Range<Duration> hold = limits_of(limits, Rule::kReadDataHold);
  unseen_read_hold_ = std::max(hold.max.value_or(kLongestTime) - settings.resolution,
                               hold.min.value_or(Duration{}) + settings.resolution - Duration{1});
}

[[gnu::flatten]] std::size_t PlainCycles::take(std::span<const Edge> edges, Past& past) {
  const Edge* const first = edges.data();
  const Edge* const end = first + edges.size();
  const Edge* reached = first;
  Counts counts;
  if (!past.last.unknown.any() && past.address_set != kNever && past.data_set != kNever) {
    // A local copy stays in registers.
    Past own = past;
    for (std::size_t found = found_.size(); found == found_.size();) {
      for (found = 0; found < found_.size(); ++found) {
        const Edge* const next =
            own.direction == Direction::kWrite
                ? take_one<Direction::kWrite>(reached, end, own, counts, found_[found])
                : take_one<Direction::kRead>(reached, end, own, counts, found_[found]);
        if (next == nullptr) {
          break;
        }
        reached = next;
      }
      transfers_->take_all(std::span(found_).first(found));
    }
    past = own;
  }
  count(counts);
  return static_cast<std::size_t>(reached - first);
}

// Returns the edge after the one that ends the strobe; or null, having changed nothing.
template <Direction kBefore>
const Edge* PlainCycles::take_one(const Edge* edge, const Edge* end, Past& past, Counts& counts,
                                  Transfer& transfer) {
  using enum Signal;
  using enum Rule;
  constexpr SignalSet kRunning{kReset, kHalt};
  constexpr SignalSet kAtRest = kRunning | SignalSet{kWr, kRd};
  constexpr SignalSet kControls = kAtRest.with(kCe);
  const Evidence& evidence = *evidence_;

  Lines<kBefore> lines{past.last.high, past.address_set, past.data_set, past.end};
  const SignalSet& levels = lines.levels;
  const Instant& address_set = lines.address_set;
  const Instant& data_set = lines.data_set;

  for (; (levels & kAtRest) == kAtRest; ++edge) {
    if (edge == end || edge->unknown.any() || !lines.follow(*edge, evidence, unseen_read_hold_)) {
      return nullptr;
    }
  }
  const Instant begin = edge[-1].time;
  const SignalSet controls = levels & kControls;
  const bool writes = controls == kRunning.with(kRd);
  if (!writes && controls != kRunning.with(kWr)) {
    return nullptr;
  }
  const Instant address_at_begin = address_set;
  for (;; ++edge) {
    if (edge == end || edge->unknown.any()) {
      return nullptr;
    }
    if ((edge->high & kControls) != controls) {
      break;
    }
    if (!lines.follow(*edge, evidence, unseen_read_hold_)) {
      return nullptr;
    }
  }
  // The last edge must only end the strobe, or it would be a hold of no length.
  if ((edge->high ^ levels).with(kCe, false) != kAtRest - controls) {
    return nullptr;
  }
  const Instant now = edge->time;
  if (writes) {
    if (!evidence.is_routine(kWriteStrobeWidth, now - begin) ||
        !evidence.is_routine(kWriteCycle, begin - past.begin) ||
        !evidence.is_routine(kWriteAddressSetup, now - address_set) ||
        !evidence.is_routine(kWriteDataSetup, now - data_set)) {
      return nullptr;
    }
    past.last_written = levels.data();
    ++counts.strobes[0];
  } else {
    const bool answered = data_set >= begin;
    if (address_set != address_at_begin || !evidence.is_routine(kReadStrobeWidth, now - begin) ||
        !evidence.is_routine(kReadCycle, begin - past.begin) ||
        !evidence.is_routine(kReadAddressSetup, now - address_set) ||
        (answered && (data_set - begin > access_time_ ||
                      !evidence.is_routine(kReadDataDelay, data_set - begin)))) {
      return nullptr;
    }
    counts.read_delays += answered ? 1U : 0U;
    ++counts.strobes[1];
  }
  counts.address_holds[static_cast<std::size_t>(kBefore)] += lines.address_held ? 1U : 0U;
  counts.data_holds[static_cast<std::size_t>(kBefore)] += lines.data_held ? 1U : 0U;
  past.last = *edge;
  past.address_set = address_set;
  past.data_set = data_set;
  past.direction = writes ? Direction::kWrite : Direction::kRead;
  past.begin = begin;
  past.end = now;
  transfer.begin = begin;
  transfer.end = now;
  transfer.value = levels.data();
  transfer.target = levels.has(kCd) ? Register::kInstruction : Register::kData;
  transfer.direction = past.direction;
  return edge + 1;
}

void PlainCycles::count(const Counts& counts) {
  using enum Rule;
  const auto [writes, reads] = counts.strobes;
  for (const Rule rule :
       {kWriteStrobeWidth, kWriteCycle, kWriteAddressSetup, kWriteDataSetup, kBusUndriven}) {
    evidence_->measured_routinely(rule, writes);
  }
  for (const Rule rule : {kReadStrobeWidth, kReadCycle, kReadAddressSetup}) {
    evidence_->measured_routinely(rule, reads);
  }
  for (const Rule rule : {kBusInactive, kBusContention, kCaptureSampleRate}) {
    evidence_->measured_routinely(rule, writes + reads);
  }
  evidence_->measured_routinely(kWriteAddressHold, counts.address_holds[0]);
  evidence_->measured_routinely(kReadAddressHold, counts.address_holds[1]);
  evidence_->measured_routinely(kWriteDataHold, counts.data_holds[0]);
  evidence_->measured_routinely(kReadDataHold, counts.data_holds[1]);
  evidence_->measured_routinely(kReadDataDelay, counts.read_delays);
}

}  // namespace lcdcheck::bus::graphic
