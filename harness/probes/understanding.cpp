#include "lcdcheck/harness/probes/understanding.hpp"

#include <algorithm>
#include <bitset>
#include <cctype>

#include <fmt/core.h>

#include "lcdcheck/harness/probes/dead_lines.hpp"
#include "lcdcheck/harness/probes/inverted_lines.hpp"
#include "lcdcheck/harness/probes/missing_lines.hpp"
#include "lcdcheck/harness/probes/spare_channels.hpp"
#include "lcdcheck/harness/rules/late_evidence.hpp"
#include "lcdcheck/harness/wiring/second_opinion.hpp"
#include "lcdcheck/harness/wiring/wiring.hpp"

namespace lcdcheck::probes {
namespace {

// Each of these names a fault that makes gibberish of good bytes.
constexpr std::array kCausesOfGibberish{Rule::kNibbleSync,        Rule::kAdviceSpiMode,
                                        Rule::kAdviceWiring,      Rule::kI2cControlByte,
                                        Rule::kSerialPartialByte, Rule::kAdviceOtherChip};

std::optional<Doubt> find_gibberish(const Decode& decode) {
  const bool has_cause =
      std::ranges::any_of(kCausesOfGibberish, [&](Rule rule) { return decode.breaks(rule); });
  const std::uint64_t commands = decode.result.counts.commands;
  const bool mostly_undefined =
      commands >= 4 && 3 * decode.complaints(Rule::kCommandUndefined) > commands;
  if ((has_cause && !decode.blames_module() && !decode.wiring.inferred) ||
      !(decode.meter.is_gibberish() || mostly_undefined)) {
    return std::nullopt;
  }
  return Doubt{
      Reach::kStrobes,
      fmt::format("{}, the bytes are not what firmware sends to the {}. Check --module, and that "
                  "each probe is on the pin that {}.",
                  decode.wiring.inferred ? "Even under the likeliest wiring" : "On these channels",
                  decode.module.controller.name,
                  decode.wiring.inferred ? "the inferred --map says" : "its name or --map says"),
      "A capture that starts before the init flow says most about the wiring."};
}

// A search always has a winner. With no command to go by it rests on the text alone, and where the
// data is no text at all, some other line has likely been taken for the register select.
std::optional<Doubt> find_weak_guess(const Decode& decode) {
  constexpr std::size_t kFewestLetters = 6;
  if (!decode.wiring.inferred || description_of(decode.wiring.bus).addressed) {
    return std::nullopt;
  }
  std::size_t data = 0;
  std::size_t printable = 0;
  std::size_t in_words = 0;
  std::bitset<256> letters;
  for (const wiring::Write write : decode.meter.writes()) {
    const bool is_letter = write.is_data && write.value < 0x80 &&
                           (std::isalnum(write.value) != 0 || write.value == ' ');
    data += write.is_data ? 1U : 0U;
    printable += write.is_data && write.value >= ' ' && write.value <= '~' ? 1U : 0U;
    in_words += is_letter ? 1U : 0U;
    letters[write.value] = letters[write.value] || is_letter;
  }
  const bool expects_text = decode.meter.model().expects_text();
  const bool is_language =
      expects_text && 4 * in_words >= 3 * data && letters.count() >= kFewestLetters;
  const bool rests_on_nothing = data != 0 && data == decode.meter.writes().size() && !is_language;
  const bool blames_for_no_text =
      expects_text && 4 * printable < data && decode.result.outcome == reports::Outcome::kFail;
  if (!rests_on_nothing && !blames_for_no_text) {
    return std::nullopt;
  }
  return Doubt{
      Reach::kStrobes,
      fmt::format("The wiring is a guess, and under it the data is not text{}. Check --module and "
                  "that every line has a probe, and give the wiring with --map.",
                  rests_on_nothing ? " and there is no command" : ""),
      "A capture that starts before the init flow says most about the wiring."};
}

// A strobe that the module may or may not have taken leaves its answers unproven.
std::optional<Doubt> find_answers_after_noise(const Decode& decode) {
  const auto runt =
      std::ranges::find(decode.result.findings, Rule::kAdviceRuntPulse, &reports::Finding::rule);
  if (runt == decode.result.findings.end() || !decode.blames_module()) {
    return std::nullopt;
  }
  return Doubt{Reach::kBytes,
               "The strobe has a spike, which the module may or may not have taken, so its answers "
               "prove nothing. If only the probe saw it, add --glitch-filter.",
               runt->hint, runt->time};
}

std::optional<Doubt> find_foreign_names(const Decode& decode) {
  const std::optional<Bus> foreign = decode.is_silent() && !decode.mapped.any()
                                         ? wiring::foreign_bus_named(decode.header, decode.module)
                                         : std::nullopt;
  if (!foreign) {
    return std::nullopt;
  }
  return Doubt{Reach::kStrobes,
               fmt::format("The channels are named for the {} bus, which {} does not have. Check "
                           "--module, or give a --map.",
                           description_of(*foreign).common_name, decode.module.name),
               "'lcdcheck modules' lists the buses of each module."};
}

// Whether the capture has as many moving wires as the bus needs, so that a dead one may only be
// in the wrong place.
bool has_enough_live_wires(const Decode& decode) {
  std::size_t live = 0;
  for (std::size_t index = 0; decode.result.capture && index < decode.header.channels.size();
       ++index) {
    live += decode.result.capture->channels[index].edges > 1
                ? static_cast<std::size_t>(decode.header.channels[index].width)
                : 0;
  }
  return live >= std::min<std::size_t>(
                     required_signals_of(decode.module, decode.wiring.bus).members().size(),
                     decode.wiring.wires.size());
}

std::optional<wiring::Wiring> find_better_wiring(const Decode& decode,
                                                 const capture::Source& source,
                                                 bool has_dead_line) {
  if (decode.wiring.inferred || !decode.meter.suggests_miswiring(decode.result) ||
      (has_dead_line && !has_enough_live_wires(decode))) {
    return std::nullopt;
  }
  // The search for a picture's lines is long, and traffic that makes sense has one slip at the
  // most.
  const bool is_nearly_right =
      !decode.meter.model().expects_text() && !decode.meter.makes_little_sense(decode.result);
  std::optional<wiring::Wiring> better =
      is_nearly_right ? wiring::uncross(source, decode.module, decode.wiring)
                      : wiring::find_better(source, decode.header, decode.module, decode.wiring);
  // The same wires, read as a bridge that has no directions, would only hide the undriven pins.
  if (better && better->wires == decode.wiring.wires &&
      description_of(decode.wiring.bus).bridge != nullptr &&
      decode.complaints(Rule::kBusUndriven) != 0 &&
      decode.complaints(Rule::kCaptureUnderstood) != 0) {
    return std::nullopt;
  }
  if (!better || !has_dead_line) {
    return better;
  }
  // To keep a dead line, or to leave one out, mends nothing.
  const SignalSet needed = required_signals_of(decode.module, better->bus);
  const bool mends = std::ranges::none_of(decode.lines.still().members(), [&](Signal still) {
    const capture::Wire wire = decode.wiring.wires.at(still);
    const bool is_kept = std::ranges::any_of(needed.members(), [&](Signal signal) {
      return better->wires.contains(signal) && better->wires.at(signal) == wire;
    });
    return is_kept || (kHighWhenAbsent.has(still) && decode.complaints(Rule::kBusInactive) != 0);
  });
  return mends && !(better->tied & needed).any() ? better : std::nullopt;
}

// Another rule says already why nothing was written, and blames nobody.
bool is_explained_silence(const Decode& decode) {
  return decode.result.outcome != reports::Outcome::kFail && decode.result.counts.writes() == 0 &&
         (decode.breaks(Rule::kAdviceChipEnable) || decode.breaks(Rule::kAdviceReadWriteLine));
}

}  // namespace

Understanding examine(const Decode& decode, const capture::Source& source,
                      JudgeFiltered judge_filtered) {
  Understanding found;
  const auto add = [&](std::optional<Doubt> doubt) {
    if (doubt) {
      found.doubts.push_back(std::move(*doubt));
    }
    return !found.doubts.empty();
  };
  // A log has no probes to doubt.
  if (decode.header.log) {
    add(find_gibberish(decode));
    return found;
  }
  // Where the bytes are known to be wrong, there is no point in asking what would mend them.
  const bool is_legible = !add(find_unprobed_lines(decode)) && !decode.misses_strobes();
  const std::optional<Doubt> dead = found.doubts.empty() ? find_dead_lines(decode) : std::nullopt;
  const SignalSet vital = wiring::clock_lines_of(decode.wiring.bus).with(Signal::kSid) &
                          required_signals_of(decode.module, decode.wiring.bus);
  found.carries_nothing = dead && !decode.wiring.inferred && (decode.lines.still() & vital).any();
  if (is_legible && add(find_inverted_lines(decode, dead.has_value()))) {
    return found;
  }
  found.better = is_legible ? find_better_wiring(decode, source, dead.has_value()) : std::nullopt;
  if (found.better) {
    if (!is_explained_silence(decode)) {
      add(Doubt{Reach::kStrobes, "Another wiring makes sense of it.", "See advice.wiring."});
    }
    return found;
  }
  // One cause is enough: what the later checks would see follows from it.
  if (found.doubts.empty() && !add(find_foreign_names(decode)) && !add(dead) &&
      !add(find_hidden_lines(decode)) && is_legible) {
    add(find_line_that_stops(decode));
  }
  if (!add(find_spikes(decode, judge_filtered)) && !add(find_answers_after_noise(decode)) &&
      is_legible) {
    if (!add(find_gibberish(decode))) {
      add(find_weak_guess(decode));
    }
  }
  add(find_second_strobe(decode, source));
  add(find_inverted_select(decode, source));
  return found;
}

std::vector<Doubt> examine_lines(const Decode& decode) {
  std::optional<Doubt> doubt = find_unprobed_lines(decode);
  const bool is_legible = !doubt && !decode.misses_strobes();
  const std::optional<Doubt> dead = doubt ? std::nullopt : find_dead_lines(decode);
  doubt = is_legible ? find_inverted_lines(decode, dead.has_value()) : doubt;
  doubt = doubt ? doubt : dead ? dead : find_hidden_lines(decode);
  for (const auto find : {find_line_that_stops, find_answers_after_noise, find_gibberish}) {
    doubt = doubt || !is_legible ? doubt : find(decode);
  }
  return doubt ? std::vector{*doubt} : std::vector<Doubt>{};
}

void record(const std::vector<Doubt>& doubts, reports::Result& result) {
  constexpr Rule kRule = Rule::kCaptureUnderstood;
  const bool is_open = rules::list_rule(result, kRule).verdict == Verdict::kNotExercised;
  if (doubts.empty() && is_open && result.counts.writes() != 0) {
    rules::add_case(result, kRule, Verdict::kPass);
  }
  for (const Doubt& doubt : doubts) {
    rules::add_case(result, kRule,
                    doubt.reach == Reach::kStrobes ? Verdict::kFail : Verdict::kInconclusive,
                    {doubt.message, doubt.hint}, doubt.when);
  }
}

}  // namespace lcdcheck::probes
