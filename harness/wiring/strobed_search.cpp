// The 6800 and 8080 buses: picks the likely strobes, then orders the lines that each latches.

#include <algorithm>

#include "lcdcheck/harness/wiring/line_order.hpp"
#include "lcdcheck/harness/wiring/search.hpp"

namespace lcdcheck::wiring {
namespace {

constexpr std::size_t kMostStrobesTried = 3;
constexpr std::size_t kFewestLatches = 8;

// In the order of LineOrder::wires. The 8080 bus has no R/W: only its writes are latched.
std::vector<Signal> lines_of(Bus bus) {
  std::vector<Signal> lines;
  for (unsigned bit = bus == Bus::kParallel4 ? 4 : 0; bit < 8; ++bit) {
    lines.push_back(data_line(bit));
  }
  lines.push_back(bus == Bus::k8080 ? Signal::kCd : Signal::kRs);
  lines.push_back(Signal::kRw);
  return lines;
}

std::vector<std::optional<unsigned>> pins_of(const std::vector<Signal>& lines, const Sample& sample,
                                             const Wiring& pinned) {
  std::vector<std::optional<unsigned>> pins;
  for (const Signal line : lines) {
    if (const auto wire = pinned.wires.find(line); wire != pinned.wires.end()) {
      pins.push_back(sample.bit_of(wire->second));
    } else if (pinned.tied.has(line) || !signals_of(pinned.bus).has(line)) {
      pins.emplace_back(pinned.tied_high.has(line) ? kAlwaysHigh : kAlwaysLow);
    } else {
      pins.emplace_back();
    }
  }
  return pins;
}

// Of the free wires in `mask`, the one with the most edges.
std::optional<unsigned> busiest_of(std::uint32_t mask, const Sample& sample, const Wiring& wiring) {
  std::optional<unsigned> busiest;
  for (unsigned wire = 0; wire < sample.wires.size(); ++wire) {
    if ((mask >> wire & 1) != 0 && !wiring.uses(sample.wires[wire]) &&
        (!busiest || sample.edges[wire] > sample.edges[*busiest])) {
      busiest = wire;
    }
  }
  return busiest;
}

// /RD is idle at every write and pulses while C/D is high; /CE is active at both.
void add_8080_controls(const Sample& sample, const Latches& writes, Wiring& wiring) {
  const auto is_open = [&](Signal signal) {
    return !(wiring.captured() | wiring.tied).has(signal);
  };
  std::uint32_t selects = writes.always_low;
  const auto read = busiest_of(writes.always_high, sample, wiring);
  if (read && is_open(Signal::kRd) && sample.edges[*read] >= 2 * kFewestLatches) {
    const Latches reads = latch_on(sample, *read, false);
    if ((reads.always_high >> writes.strobe & 1) != 0) {
      wiring.wires[Signal::kRd] = sample.wires[*read];
      selects &= reads.always_low;
    }
  }
  const auto select = busiest_of(selects, sample, wiring);
  if (select && is_open(Signal::kCe) && sample.edges[*select] != 0) {
    wiring.wires[Signal::kCe] = sample.wires[*select];
  }
}

// Where /CE pulses for reads and writes alike, /WR and /RD share its pulses between them. Returns
// every such pair as a mask of wires. It tells more than the data does, which status reads disturb.
std::uint32_t find_write_and_read(const std::vector<Latches>& strobes, const Sample& sample) {
  std::uint32_t found = 0;
  for (const Latches& one : strobes) {
    for (const Latches& other : strobes) {
      if (one.strobe >= other.strobe ||
          (one.always_high >> other.strobe & other.always_high >> one.strobe & 1) == 0) {
        continue;
      }
      const std::uint64_t both = sample.edges[one.strobe] + sample.edges[other.strobe];
      for (const Latches& enable : strobes) {
        const std::uint64_t edges = sample.edges[enable.strobe];
        if (((one.always_low & other.always_low) >> enable.strobe & 1) != 0 &&
            20 * std::min(both, edges) >= 19 * std::max(both, edges)) {
          found |= 1U << one.strobe | 1U << other.strobe;
        }
      }
    }
  }
  return found;
}

Wiring wiring_of(const LineOrder& order, const Sample& sample, const Latches& latches,
                 Wiring wiring) {
  wiring.wires[wiring.bus == Bus::k8080 ? Signal::kWr : Signal::kE] = sample.wires[latches.strobe];
  const std::vector<Signal> lines = lines_of(wiring.bus);
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const unsigned wire = order.wires[line];
    if (wire < kMostSampledWires) {
      wiring.wires[lines[line]] = sample.wires[wire];
    } else if (lines[line] != Signal::kRw) {
      wiring.tied = wiring.tied.with(lines[line]);
      wiring.tied_high = wiring.tied_high.with(lines[line], wire == kAlwaysHigh);
    }
  }
  if (wiring.bus == Bus::k8080) {
    add_8080_controls(sample, latches, wiring);
  }
  return wiring;
}

}  // namespace

std::vector<Reading> search_strobed(const Sample& sample, const Module& module,
                                    const Wiring& pinned) {
  const bool is_8080 = pinned.bus == Bus::k8080;
  const std::vector<Signal> lines = lines_of(pinned.bus);
  std::uint32_t claimed = 0;  // by signals that are not among the lines
  std::uint32_t known = 0;    // by those that are
  for (const auto& [signal, wire] : pinned.wires) {
    const bool is_line = std::find(lines.begin(), lines.end(), signal) != lines.end();
    (is_line ? known : claimed) |= 1U << sample.bit_of(wire).value_or(kAlwaysLow);
  }
  std::vector<Latches> strobes;
  for (const unsigned wire : candidates_for(is_8080 ? Signal::kWr : Signal::kE, sample, pinned)) {
    Latches latches = latch_on(sample, wire, !is_8080, known);
    latches.varying &= ~claimed;
    if (sample.edges[wire] >= 2 * kFewestLatches) {
      strobes.push_back(std::move(latches));
    }
  }
  const std::uint32_t pairs = is_8080 ? find_write_and_read(strobes, sample) : 0;
  std::erase_if(strobes, [&](const Latches& one) {
    return one.levels.size() < kFewestLatches || (pairs != 0 && (pairs >> one.strobe & 1) == 0);
  });
  std::stable_sort(strobes.begin(), strobes.end(), [](const Latches& one, const Latches& other) {
    // /CE latches the same as /WR, but is the wider.
    return std::pair(one.orderliness, other.mean_width) >
           std::pair(other.orderliness, one.mean_width);
  });
  strobes.resize(std::min(strobes.size(), kMostStrobesTried));

  const Surprise surprise(module, pinned.bus);
  // Readings with R/W tied low get a search of their own, so that none with it can crowd them out.
  std::vector<std::vector<std::optional<unsigned>>> searches{pins_of(lines, sample, pinned)};
  if (!searches.front().back()) {
    searches.push_back(searches.front());
    searches.back().back() = kAlwaysLow;
  }
  std::vector<Reading> readings;
  for (const Latches& latches : strobes) {
    // A wire that sees far less order than the best one is a data line.
    if (latches.orderliness < strobes.front().orderliness / 2) {
      break;
    }
    for (const auto& pins : searches) {
      for (const LineOrder& order : LineOrderSearch(latches, surprise, pinned.bus, pins).run()) {
        readings.push_back({wiring_of(order, sample, latches, pinned), order.evidence});
      }
    }
  }
  return readings;
}

}  // namespace lcdcheck::wiring
