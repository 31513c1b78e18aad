#include "lcdcheck/decoders/bus/m6800/strobe.hpp"

#include <utility>

namespace lcdcheck::bus::parallel {
namespace {

// It is filled in place, as copying what was only just written field by field stalls the processor.
[[gnu::always_inline]] inline Strobe& add_strobe(std::vector<Strobe>& strobes, SignalSet levels,
                                                 SignalSet data_lines) {
  Strobe& strobe = strobes.emplace_back();
  strobe.value = (levels & data_lines).data();
  strobe.target = levels.has(Signal::kRs) ? Register::kData : Register::kInstruction;
  strobe.direction = levels.has(Signal::kRw) ? Direction::kRead : Direction::kWrite;
  strobe.selects =
      static_cast<std::uint8_t>(levels.bits() >> static_cast<unsigned>(Signal::kCs1) & 3U);
  return strobe;
}

}  // namespace

void StrobeReader::read(std::span<const Edge> edges, std::vector<Strobe>& strobes) {
  if (!started_ && !edges.empty()) {
    started_ = true;
    state_ = edges.front();
    recent_.rise = state_.time;
    // A host that first sets every pin high, as after power-on, means no strobe by it.
    recent_.cut = !through_expander_ || state_.high.has(Signal::kRw);
  }
  const std::size_t first = reach_a_fall(edges, strobes);
  const std::size_t plain = find_plain(edges.subspan(first), strobes);
  find(edges.subspan(first + plain), strobes);
}

std::size_t StrobeReader::reach_a_fall(std::span<const Edge> edges, std::vector<Strobe>& strobes) {
  std::size_t taken = 0;
  while (taken < edges.size() && state_.high.has(Signal::kE)) {
    find(edges.subspan(taken++, 1), strobes);
  }
  return taken;
}

// Which half of the strobe the loop is in tells it what to look for, so it does half of find()'s
// work. Only simulators record lines that have no level.
[[gnu::flatten]] std::size_t StrobeReader::find_plain(std::span<const Edge> edges,
                                                      std::vector<Strobe>& strobes) {
  if (state_.unknown.any() || state_.high.has(Signal::kE)) {
    return 0;
  }
  // An end after which E is low spares the loops a test.
  while (!edges.empty() && edges.back().high.has(Signal::kE)) {
    edges = edges.first(edges.size() - 1);
  }
  const SignalSet address_lines = address_lines_;
  const SignalSet data_lines = data_lines_;
  SignalSet levels = state_.high;
  Instant address_set = recent_.address_set;
  Instant data_set = recent_.data_set;
  Instant ignored;
  Instant* address_left =
      (recent_.held & address_lines).any() ? &strobes.back().address_left : &ignored;
  Instant* data_left = (recent_.held & data_lines).any() ? &strobes.back().data_left : &ignored;
  const auto follow = [&](const Edge& edge) {
    const SignalSet moved = edge.high ^ std::exchange(levels, edge.high);
    if ((moved & address_lines).any()) {
      *std::exchange(address_left, &ignored) = address_set = edge.time;
    }
    if ((moved & data_lines).any()) {
      *std::exchange(data_left, &ignored) = data_set = edge.time;
    }
  };
  const Edge* edge = edges.data();
  for (const Edge* const end = edge + edges.size(); edge != end && !edge->unknown.any(); ++edge) {
    if (!edge->high.has(Signal::kE)) {
      follow(*edge);
      continue;
    }
    const Edge* fall = edge + 1;
    SignalSet unknown = fall->unknown;
    while (fall->high.has(Signal::kE)) {
      unknown = unknown | (++fall)->unknown;
    }
    if (unknown.any()) {
      break;
    }
    const Instant rise = edge->time;
    follow(*edge);
    address_left = data_left = &ignored;
    while (++edge != fall) {
      follow(*edge);
    }
    Strobe& strobe = add_strobe(strobes, levels, data_lines);
    strobe.rise = rise;
    strobe.fall = fall->time;
    strobe.address_set = address_set;
    strobe.data_set = data_set;
    address_left = &strobe.address_left;
    data_left = &strobe.data_left;
    follow(*fall);
  }
  state_.high = levels;
  recent_.address_set = address_set;
  recent_.data_set = data_set;
  recent_.held = (address_left != &ignored ? address_lines : SignalSet{}) |
                 (data_left != &ignored ? data_lines : SignalSet{});
  return static_cast<std::size_t>(edge - edges.data());
}

void StrobeReader::find(std::span<const Edge> edges, std::vector<Strobe>& strobes) {
  // Local copies stay in registers. The compiler would reload members after each store to a Strobe.
  const SignalSet address_lines = address_lines_;
  const SignalSet data_lines = data_lines_;
  Edge before = state_;
  Recent recent = recent_;
  for (const Edge& edge : edges) {
    const SignalSet moved = edge.high ^ before.high;
    const SignalSet changed = moved | (edge.unknown ^ before.unknown);
    if ((moved & before.high).has(Signal::kE)) {
      Strobe& strobe = add_strobe(strobes, before.high, data_lines);
      strobe.rise = recent.rise;
      strobe.fall = edge.time;
      strobe.address_set = recent.address_set;
      strobe.data_set = recent.data_set;
      strobe.cut = recent.cut;
      if ((before.unknown | edge.unknown).any()) {
        strobe.unknown = (before.unknown & data_lines).data();
        strobe.floating = (before.unknown & address_lines).any() || edge.unknown.has(Signal::kE);
      }
      recent.held = address_lines | data_lines;
    }
    if ((changed & address_lines).any()) {
      recent.address_set = edge.time;
      if ((recent.held & address_lines).any()) {
        strobes.back().address_left = edge.time;
        recent.held = recent.held - address_lines;
      }
    }
    if ((changed & data_lines).any()) {
      recent.data_set = edge.time;
      if ((recent.held & data_lines).any()) {
        strobes.back().data_left = edge.time;
        recent.held = recent.held & address_lines;
      }
    }
    if ((moved & edge.high).has(Signal::kE)) {
      recent.rise = edge.time;
      recent.cut = before.unknown.has(Signal::kE);
      recent.held = {};
    }
    before.high = edge.high;
    before.unknown = edge.unknown;
  }
  state_ = before;
  recent_ = recent;
}

}  // namespace lcdcheck::bus::parallel
