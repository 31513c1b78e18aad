#include "lcdcheck/decoders/bus/i8080/plain_cycles.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "lcdcheck/decoders/bus/i8080/strobe_reporter.hpp"

namespace lcdcheck::bus::graphic {
namespace {

constexpr SignalSet kRunning{Signal::kReset, Signal::kHalt};
constexpr SignalSet kAtRest = kRunning | SignalSet{Signal::kWr, Signal::kRd};
constexpr SignalSet kControls = kAtRest.with(Signal::kCe);
constexpr SignalSet kDataLines = SignalSet{}.with_data(0xFF);

// GCC makes two branches of a comparison of time points.
bool is_before(Instant one, Instant other) {
  return one.time_since_epoch().count() < other.time_since_epoch().count();
}

bool is_at_rest(SignalSet levels) { return (levels & kAtRest) == kAtRest; }

// Up to the last end of a strobe at which every line has had a level. So the loops below are sure
// to stop, and need look at nothing else.
std::span<const Edge> plain_part(std::span<const Edge> edges) {
  SignalSet unknown;
#pragma GCC unroll 8
  for (const Edge& edge : edges) {
    unknown = unknown | edge.unknown;
  }
  auto end =
      unknown.any() ? std::ranges::find_if(edges, &SignalSet::any, &Edge::unknown) : edges.end();
  while (end - edges.begin() >= 2 && (!is_at_rest(end[-1].high) || is_at_rest(end[-2].high))) {
    --end;
  }
  return edges.first(end - edges.begin() >= 2 ? static_cast<std::size_t>(end - edges.begin()) : 0);
}

// When one of `lines` last moved among `edges`, which follow `before`.
Instant last_move(std::span<const Edge> edges, SignalSet before, SignalSet lines,
                  Instant otherwise) {
  for (std::size_t at = edges.size(); at-- > 0;) {
    if (((edges[at].high ^ (at == 0 ? before : edges[at - 1].high)) & lines).any()) {
      return edges[at].time;
    }
  }
  return otherwise;
}

}  // namespace

// What was measured, as a byte of one word for each count, since it then needs only one register.
class PlainCycles::Tally {
 public:
  // Each pair is of writes, then reads.
  enum Item : std::uint8_t { kStrobes = 0, kAddressHolds = 2, kDataHolds = 4, kReadDelays = 6 };
  static constexpr std::size_t kMost = 255;

  void add(Item item, Direction direction = {}) {
    word_ += std::uint64_t{1} << shift(item, direction);
  }
  std::uint64_t of(Item item, Direction direction = {}) const {
    return word_ >> shift(item, direction) & kMost;
  }

 private:
  static unsigned shift(Item item, Direction direction) {
    return 8 * (item + static_cast<unsigned>(direction));
  }

  std::uint64_t word_ = 0;
};

// Where the walk through the edges has got to. It is small enough to stay in registers.
struct PlainCycles::Walk {
  const Edge* edge;
  SignalSet levels;
  Instant address_set;
  Instant data_set;
  Tally tally;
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

std::size_t PlainCycles::take(std::span<const Edge> edges, Past& past) {
  if (past.last.unknown.any() || past.address_set == kNever || past.data_set == kNever) {
    return 0;
  }
  // It starts with a few, as most calls on odd traffic get nowhere.
  constexpr std::size_t kFewestEdges = 32;
  constexpr std::size_t kMostEdges = 2 * Tally::kMost;
  std::size_t taken = 0;
  for (std::size_t most = kFewestEdges;; most = kMostEdges) {
    const std::span<const Edge> some =
        plain_part(edges.subspan(taken, std::min(most, edges.size() - taken)));
    const std::size_t more = take_some(some, past);
    taken += more;
    if (more == 0 || more < some.size()) {
      return taken;
    }
  }
}

[[gnu::flatten]] std::size_t PlainCycles::take_some(std::span<const Edge> edges, Past& past) {
  static_assert(std::tuple_size_v<decltype(found_)> > Tally::kMost);
  using enum Rule;
  for (const Rule rule :
       {kWriteStrobeWidth, kWriteCycle, kWriteAddressSetup, kWriteAddressHold, kWriteDataSetup,
        kWriteDataHold, kReadStrobeWidth, kReadCycle, kReadAddressSetup, kReadAddressHold}) {
    least_routine_[index_of(rule)] = evidence_->least_routine(rule);
  }
  Transfer* last = found_.data();
  *last = {.begin = past.begin, .end = past.end, .direction = past.direction};
  Walk walk{edges.data(), past.last.high, past.address_set, past.data_set, {}};
  const Edge* reached = walk.edge;
  Tally tally;
  while (reached != edges.data() + edges.size() &&
         (last->is_write() ? take_one<Direction::kWrite>(walk, last[0], last[1])
                           : take_one<Direction::kRead>(walk, last[0], last[1]))) {
    reached = walk.edge;
    tally = walk.tally;
    ++last;
  }
  const std::span<const Edge> taken(edges.data(), reached);
  if (taken.empty()) {
    return 0;
  }
  // The walk may have gone on into a cycle that it then gave up.
  past.address_set = last_move(taken, past.last.high, {Signal::kCd}, past.address_set);
  past.data_set = last_move(taken, past.last.high, kDataLines, past.data_set);
  past.last = taken.back();
  past.direction = last->direction;
  past.begin = last->begin;
  past.end = last->end;
  const std::span<const Transfer> transfers(found_.data() + 1, last + 1);
  if (const auto write =
          std::find_if(transfers.rbegin(), transfers.rend(), std::mem_fn(&Transfer::is_write));
      write != transfers.rend()) {
    past.last_written = write->value;
  }
  count(tally);
  transfers_->take_all(transfers);
  return taken.size();
}

// Follows C/D and the data over one edge. Returns false for a hold that is not routine.
template <Direction kBefore>
bool PlainCycles::follow(Walk& walk, Instant strobe_ended) const {
  using enum Rule;
  constexpr bool kAfterWrite = kBefore == Direction::kWrite;
  const Edge& edge = *walk.edge++;
  const SignalSet moved = edge.high ^ std::exchange(walk.levels, edge.high);
  const Duration hold = edge.time - strobe_ended;
  if (moved.has(Signal::kCd) &&
      !is_before(strobe_ended, std::exchange(walk.address_set, edge.time))) {
    walk.tally.add(Tally::kAddressHolds, kBefore);
    if (!is_ample(kAfterWrite ? kWriteAddressHold : kReadAddressHold, hold)) {
      return false;
    }
  }
  if (moved.data() != 0 && !is_before(strobe_ended, std::exchange(walk.data_set, edge.time))) {
    walk.tally.add(Tally::kDataHolds, kBefore);
    return kAfterWrite ? is_ample(kWriteDataHold, hold)
                       : hold > unseen_read_hold_ || evidence_->is_routine(kReadDataHold, hold);
  }
  return true;
}

template <Direction kBefore>
bool PlainCycles::take_one(Walk& walk, const Transfer& before, Transfer& transfer) const {
  using enum Signal;
  using enum Rule;
  do {
    if (!follow<kBefore>(walk, before.end)) {
      return false;
    }
  } while (is_at_rest(walk.levels));
  const Instant begin = walk.edge[-1].time;
  const SignalSet controls = walk.levels & kControls;
  while ((walk.edge->high & kControls) == controls) {
    if (!follow<kBefore>(walk, before.end)) {
      return false;
    }
  }
  // The last edge must only end the strobe, or it would be a hold of no length.
  const Edge& last = *walk.edge++;
  if ((last.high ^ walk.levels).with(kCe, false) != kAtRest - controls) {
    return false;
  }
  const Instant now = last.time;
  transfer.begin = begin;
  transfer.end = now;
  transfer.value = walk.levels.data();
  transfer.target = walk.levels.has(kCd) ? Register::kInstruction : Register::kData;
  walk.levels = last.high;
  if (controls == kRunning.with(kRd)) {
    transfer.direction = Direction::kWrite;
    walk.tally.add(Tally::kStrobes, Direction::kWrite);
    return is_ample(kWriteStrobeWidth, now - begin) &&
           is_ample(kWriteCycle, begin - before.begin) &&
           is_ample(kWriteAddressSetup, now - walk.address_set) &&
           is_ample(kWriteDataSetup, now - walk.data_set);
  }
  transfer.direction = Direction::kRead;
  walk.tally.add(Tally::kStrobes, Direction::kRead);
  if (const Duration delay = walk.data_set - begin; delay >= Duration{}) {
    walk.tally.add(Tally::kReadDelays);
    if (delay > access_time_ || !evidence_->is_routine(kReadDataDelay, delay)) {
      return false;
    }
  }
  return controls == kRunning.with(kWr) && !is_before(begin, walk.address_set) &&
         is_ample(kReadStrobeWidth, now - begin) && is_ample(kReadCycle, begin - before.begin) &&
         is_ample(kReadAddressSetup, now - walk.address_set);
}

void PlainCycles::count(Tally tally) {
  Evidence& evidence = *evidence_;
  using enum Rule;
  using enum Direction;
  const std::uint64_t writes = tally.of(Tally::kStrobes, kWrite);
  const std::uint64_t reads = tally.of(Tally::kStrobes, kRead);
  for (const Rule rule :
       {kWriteStrobeWidth, kWriteCycle, kWriteAddressSetup, kWriteDataSetup, kBusUndriven}) {
    evidence.measured_routinely(rule, writes);
  }
  for (const Rule rule : {kReadStrobeWidth, kReadCycle, kReadAddressSetup}) {
    evidence.measured_routinely(rule, reads);
  }
  for (const Rule rule : {kBusInactive, kBusContention, kCaptureSampleRate}) {
    evidence.measured_routinely(rule, writes + reads);
  }
  evidence.measured_routinely(kWriteAddressHold, tally.of(Tally::kAddressHolds, kWrite));
  evidence.measured_routinely(kReadAddressHold, tally.of(Tally::kAddressHolds, kRead));
  evidence.measured_routinely(kWriteDataHold, tally.of(Tally::kDataHolds, kWrite));
  evidence.measured_routinely(kReadDataHold, tally.of(Tally::kDataHolds, kRead));
  evidence.measured_routinely(kReadDataDelay, tally.of(Tally::kReadDelays));
}

}  // namespace lcdcheck::bus::graphic
