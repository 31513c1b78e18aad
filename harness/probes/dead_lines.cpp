#include "lcdcheck/harness/probes/dead_lines.hpp"

#include <algorithm>
#include <bitset>

#include <fmt/core.h>

namespace lcdcheck::probes {
namespace {

using traffic::Bits;
using wiring::Write;

constexpr std::string_view kProbeOrBoard =
    "A probe that has come off looks like this. If the probes are sound, the line is open or "
    "shorted on the board, or the firmware does not drive it.";

Bits surprise_of(const traffic::Model& model, Write write, traffic::Context& context) {
  return write.is_data ? model.of_data(write.value, false, context)
                       : model.of_command(write.value, context);
}

// How much more sense the writes make if a line was at its other level in some of them. `flip`
// gives the write that it would then have been.
template <class Flip>
Bits gain_if_it_moved(const wiring::SenseMeter& meter, Flip flip) {
  constexpr Bits kCostOfAFlip = 2;
  traffic::Context plain;
  traffic::Context context;
  Bits gain = 0;
  for (const Write write : meter.writes()) {
    traffic::Context if_flipped = context;
    const Bits flipped = surprise_of(meter.model(), flip(write), if_flipped) + kCostOfAFlip;
    const Bits as_seen = surprise_of(meter.model(), write, context);
    gain += surprise_of(meter.model(), write, plain) - std::min(flipped, as_seen);
    context = flipped < as_seen ? if_flipped : context;
  }
  return gain + traffic::rebate(plain) - traffic::rebate(context);
}

Bits gain_if_data_line_moved(const wiring::SenseMeter& meter, Signal line) {
  return gain_if_it_moved(meter, [&](Write write) {
    return Write{static_cast<std::uint8_t>(write.value ^ SignalSet{line}.data()), write.is_data};
  });
}

constexpr Bits kTellingGain = 6;

// Some characters are likelier as others, so a long text gains a little by chance.
bool text_gains_from(Signal line, const wiring::SenseMeter& meter) {
  return gain_if_data_line_moved(meter, line) >=
         kTellingGain + static_cast<Bits>(meter.writes().size()) / 5;
}

// An address that has lost its top bit becomes some other command, and seldom a usual one.
bool has_an_unusual_command(const wiring::SenseMeter& meter) {
  return std::ranges::any_of(meter.writes(), [&](Write write) {
    traffic::Context context;
    return !write.is_data &&
           meter.model().of_command(write.value, context) > traffic::kRandomByte - 0.75F;
  });
}

// Digits leave DB6 of an 8-bit bus low, and all plain text leaves DB7 low. A capture of only text,
// or only commands, leaves the register select alone.
bool may_rest(const Decode& decode, Signal line) {
  const wiring::SenseMeter& meter = decode.meter;
  if (!meter.model().expects_text() || decode.blames_module() || meter.is_gibberish()) {
    return false;
  }
  if (SignalSet{line}.data() == 0) {
    // Where no channel was found for it, the order of the other lines is a guess too.
    return line != Signal::kSid && decode.wiring.captured().has(line) &&
           gain_if_it_moved(meter, [](Write write) {
             return Write{write.value, !write.is_data};
           }) < kTellingGain;
  }
  if (description_of(decode.wiring.bus).by_nibbles() ||
      decode.lines.opening().front().high.has(line)) {
    return false;
  }
  return line == Signal::kDb7
             ? !has_an_unusual_command(meter) && gain_if_data_line_moved(meter, line) < kTellingGain
             : line == Signal::kDb6 && !text_gains_from(line, meter);
}

std::string never_moves(const Decode& decode, SignalSet lines) {
  if (lines.members().size() > 1) {
    return fmt::format("{} never move", list_of(lines));
  }
  return fmt::format("{} stays {}", list_of(lines),
                     (decode.lines.opening().front().high & lines).any() ? "high" : "low");
}

// Strobes, clocks and resets that stand at a level which stops all traffic.
std::optional<Doubt> find_dead_control(const Decode& decode) {
  const Bus bus = decode.wiring.bus;
  const SignalSet still = decode.lines.still();
  const SignalSet levels = decode.lines.opening().front().high;
  const bool strobes_other_chip = (decode.wiring.captured() - still).has(Signal::kE2);
  const SignalSet dead = (still.with(Signal::kE, still.has(Signal::kE) && !strobes_other_chip) &
                          wiring::clock_lines_of(bus) & required_signals_of(decode.module, bus)) |
                         ((still & kHighWhenAbsent) - levels);
  const SignalSet moving = decode.wiring.captured() - still;
  // Samples that are too far apart can miss every strobe.
  if (!dead.any() || !moving.any() ||
      (decode.is_silent() && 2 * decode.header.resolution > decode.lines.shortest_pulse())) {
    return std::nullopt;
  }
  return Doubt{Reach::kStrobes,
               fmt::format("{} while {} move{}, so the module can take no byte. Check the probe on "
                           "{}, and that the firmware drives that pin.",
                           never_moves(decode, dead),
                           moving.members().size() > 3 ? "the other lines" : list_of(moving),
                           moving.members().size() == 1 ? "s" : "", list_of(dead)),
               std::string(kProbeOrBoard)};
}

// Whether the writes since a data line last moved would have moved it, had it been alive.
bool needs_line(const wiring::SenseMeter& meter, Signal line, bool by_nibbles) {
  constexpr std::size_t kVariedText = 10;
  // Pictures and the rows of glyphs are free to leave any line alone.
  std::bitset<256> codes;
  for (const Write write : meter.writes()) {
    codes[write.value] = codes[write.value] || (write.is_data && write.value >= ' ');
  }
  if (!meter.model().expects_text() || codes.count() < kVariedText) {
    return false;
  }
  // Digits leave the top line of each nibble alone, and any one kind of letter the upper four of
  // eight.
  if (by_nibbles ? line != Signal::kDb7 : SignalSet{line}.data() < 0x10) {
    return true;
  }
  return !by_nibbles && text_gains_from(line, meter);
}

}  // namespace

std::optional<Doubt> find_line_that_stops(const Decode& decode) {
  constexpr std::size_t kFewestEdges = 48;
  constexpr std::size_t kMostEdges = 4096;
  const std::span<const Edge> ending = decode.lines.ending();
  const SignalSet data =
      SignalSet{}.with_data((decode.wiring.captured() - decode.lines.still()).data());
  for (const Signal line : data.members()) {
    std::size_t from = ending.size() - 1;
    while (from > 0 && ending.size() - from < kMostEdges &&
           !(ending[from].high ^ ending[from - 1].high).has(line)) {
      --from;
    }
    if (ending.size() - from < kFewestEdges) {
      continue;
    }
    wiring::SenseMeter meter(decode.module, decode.wiring.bus);
    wiring::try_edges(ending.subspan(from), ending.back().time, decode.module, decode.probe(),
                      decode.options, meter);
    if (needs_line(meter, line, description_of(decode.wiring.bus).by_nibbles())) {
      return Doubt{Reach::kBytes,
                   fmt::format("{} no longer moves after {}, though the traffic goes on. Check its "
                               "probe, or judge the part before with --to.",
                               list_of({line}), to_string(ending[from].time)),
                   std::string(kProbeOrBoard), ending[from].time};
    }
  }
  return std::nullopt;
}

std::optional<Doubt> find_dead_lines(const Decode& decode) {
  if (decode.lines.opening().empty()) {
    return std::nullopt;
  }
  if (std::optional<Doubt> doubt = find_dead_control(decode)) {
    return doubt;
  }
  if (decode.result.counts.writes() == 0) {
    return std::nullopt;
  }
  const wiring::Wiring& wiring = decode.wiring;
  // A capture may well hold the traffic of only one chip.
  const SignalSet chip_lines =
      enables_of(decode.module.glass.panel) | selects_of(decode.module.glass.panel);
  // A level that was inferred stands for a channel that is dead, or is not there.
  const SignalSet carriers = required_signals_of(decode.module, wiring.bus) -
                             wiring::clock_lines_of(wiring.bus) - chip_lines;
  const SignalSet still =
      (decode.lines.still() | (wiring.inferred ? wiring.tied : SignalSet{})) & carriers;
  if (std::ranges::all_of(still.members(), [&](Signal line) { return may_rest(decode, line); })) {
    return std::nullopt;
  }
  const bool one = still.members().size() == 1;
  if ((still - wiring.captured()).any()) {
    return Doubt{Reach::kStrobes,
                 fmt::format("No channel carries {}, so the wiring is only the best of bad "
                             "guesses. Probe {} too, or give a --map.",
                             list_of(still), one ? "it" : "them"),
                 "In a --map, a line that has no probe is 'unknown', as in DB0=unknown."};
  }
  return Doubt{Reach::kBytes,
               fmt::format("{} through all the traffic, so the bytes cannot be trusted. Check {}.",
                           never_moves(decode, still), one ? "its probe" : "their probes"),
               std::string(kProbeOrBoard)};
}

}  // namespace lcdcheck::probes
