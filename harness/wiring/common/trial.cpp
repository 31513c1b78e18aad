#include "lcdcheck/harness/wiring/common/trial.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace lcdcheck::wiring {
namespace {

// The rules that a wrong wiring breaks. Firmware breaks them too, so none decides alone.
constexpr std::array kSignsOfMiswiring{
    Rule::kNibbleSync,       Rule::kInitFunctionSet, Rule::kSerialPartialByte,
    Rule::kCommandUndefined, Rule::kCommandOperands, Rule::kAddressRange,
    Rule::kAdviceDisplayOff, Rule::kReadbackMatch,   Rule::kBusyOverrun};

bool is_sign_of_miswiring(const reports::RuleResult& rule) {
  return rule.failed != 0 && std::ranges::count(kSignsOfMiswiring, rule.rule) != 0;
}

bool is_a_wrong_answer(const reports::RuleResult& rule) {
  return rule.failed != 0 && (rule.rule == Rule::kReadbackMatch || rule.rule == Rule::kBusyOverrun);
}

Bits merit_of(const reports::RuleResult& rule) {
  const auto failed = static_cast<Bits>(rule.failed);
  const auto kept = static_cast<Bits>(rule.checked - rule.failed - rule.inconclusive);
  if (rule.rule == Rule::kReadbackMatch) {
    // Polling repeats one answer at length, so matches count for less and less.
    return 10 * std::log2(1 + kept) - (rule.failed != 0 ? 16 + 4 * failed : 0);
  }
  if (rule.rule == Rule::kInitSequence) {
    return rule.verdict == Verdict::kPass ? 16 : 0;
  }
  if (rule.failed == 0 ||
      (rule.rule != Rule::kAdviceDisplayOff && info_of(rule.rule).severity != Severity::kError)) {
    return 0;
  }
  // Firmware that has a fault has it again and again.
  return -(is_a_wrong_answer(rule)      ? 16.0F
           : is_sign_of_miswiring(rule) ? 6.0F
                                        : 3.0F) -
         std::log2(failed);
}

// Taking some other wire for R/W turns the bytes that fit badly into reads, which nothing checks.
// A module's real answers soon match its address counter or its RAM.
bool reads_prove_nothing(const reports::Result& result) {
  constexpr std::uint64_t kStrayReads = 3;
  return result.counts.reads > kStrayReads &&
         std::ranges::none_of(result.rules, [](const reports::RuleResult& rule) {
           return rule.rule == Rule::kReadbackMatch && rule.checked > 2 * rule.inconclusive;
         });
}

}  // namespace

void SenseMeter::on_transfer(const Transfer& transfer, const rules::ControllerJudge& /*judge*/,
                             const rules::Ledger& /*ledger*/) {
  if (!has_seen_enough() && transfer.is_write() && !transfer.lone_nibble) {
    writes_.push_back({transfer.value, transfer.is_data()});
  } else if (transfer.is_write() && transfer.is_data() && lone_data_.size() < kEnoughWrites &&
             transfer.lone_nibble) {
    lone_data_.push_back(transfer.value);
  }
}

template <class Rewire>
SenseMeter::Sense SenseMeter::sense_of(const Rewire& rewire) const {
  Sense sense;
  traffic::Score score(*model_);
  for (const Write& write : writes_) {
    const auto value = static_cast<std::uint8_t>(rewire(write.value));
    const Bits bits = score.add(write.is_data ? Register::kData : Register::kInstruction, value);
    if (!write.is_data) {
      ++sense.commands;
      sense.command_surprise += bits;
    }
  }
  sense.evidence = score.evidence();
  sense.has_init = score.has_init();
  return sense;
}

Bits SenseMeter::evidence() const { return sense_of(std::identity{}).evidence; }

bool SenseMeter::saw_init() const { return sense_of(std::identity{}).has_init; }

bool SenseMeter::is_gibberish() const {
  constexpr std::size_t kEnoughToTell = 8;
  const Sense sense = sense_of(std::identity{});
  if (sense.has_init || writes_.size() < kEnoughToTell || sense.evidence > 0) {
    return false;
  }
  return sense.commands == 0 ? model_->expects_text()
                             : sense.command_surprise >
                                   (traffic::kRandomByte + 1) * static_cast<Bits>(sense.commands);
}

// Far cheaper than a search, so every capture can afford it.
Bits SenseMeter::best_with_two_lines_swapped() const {
  const std::optional<Strobing>& strobing = description_of(bus_).strobing;
  const unsigned lines = strobing ? strobing->width : 0;
  const unsigned lowest =
      lines == 4 ? 0x11 : 0x01;  // the bits of a byte that the first line carries
  Bits best = evidence();
  for (unsigned one = 0; one < lines; ++one) {
    for (unsigned other = 0; other < one; ++other) {
      const auto swapped = [&](unsigned value) {
        const unsigned differ = (value >> one ^ value >> other) & lowest;
        return value ^ differ << one ^ differ << other;
      };
      best = std::max(best, sense_of(swapped).evidence);
    }
  }
  return best;
}

bool SenseMeter::makes_little_sense(const reports::Result& result) const {
  const Sense sense = sense_of(std::identity{});
  const auto commands = static_cast<Bits>(sense.commands);
  return std::ranges::any_of(result.rules, is_sign_of_miswiring) || sense.commands == 0 ||
         sense.command_surprise > (traffic::kRandomByte + 1) * commands ||
         (sense.evidence < 0 && sense.command_surprise > (traffic::kRandomByte - 1) * commands);
}

bool SenseMeter::suggests_miswiring(const reports::Result& result) const {
  const bool odd_init = std::ranges::any_of(result.rules, [](const reports::RuleResult& rule) {
    return rule.rule == Rule::kInitSequence && rule.failed != 0;
  });
  const Bits worth_a_look = odd_init ? 4 : 16;
  return makes_little_sense(result) || best_with_two_lines_swapped() > evidence() + worth_a_look;
}

std::uint64_t SenseMeter::fingerprint() const {
  std::uint64_t fingerprint = 0;
  for (const Write& write : writes_) {
    fingerprint = fingerprint * 1'000'003 + write.value + (write.is_data ? 257U : 1U);
  }
  return fingerprint;
}

analysis::Probe probe_of(const Wiring& wiring, Duration resolution) {
  return {wiring.bus, wiring.captured(), resolution, wiring.unprobed};
}

Trial try_wiring(const Sample& sample, const Module& module, const Wiring& wiring) {
  constexpr std::size_t kEnoughEdges = 1 << 15;
  Translator translator(wiring, sample.wires);
  std::span<const Edge> edges = translator.translate(sample.changes);
  if (edges.empty()) {
    return {.nonsense = true};
  }
  const Instant end =
      edges.size() > kEnoughEdges ? edges[kEnoughEdges].time : sample.changes.back().time;
  SenseMeter meter(module, wiring.bus);
  return try_edges(edges.first(std::min(edges.size(), kEnoughEdges)), end, module,
                   probe_of(wiring, sample.resolution), {}, meter);
}

Trial try_edges(std::span<const Edge> edges, Instant end, const Module& module,
                const analysis::Probe& probe, const analysis::Options& options, SenseMeter& meter) {
  // Only what says how the board is built; not what the user expects of it.
  analysis::Verifier verifier(module, probe,
                              {.supply = options.supply,
                               .oscillator = options.oscillator,
                               .i2c_address = options.i2c_address,
                               .backpack = options.backpack,
                               .count_edges = false});
  verifier.observe(meter);
  verifier.feed(edges);
  verifier.finish(end);
  const reports::Result result = verifier.result();
  Trial trial{.evidence = meter.evidence(),
              .nonsense = meter.suggests_miswiring(result),
              .fails = result.outcome == reports::Outcome::kFail,
              .garbled = std::ranges::any_of(result.rules, is_sign_of_miswiring),
              .blames_module = std::ranges::any_of(result.rules, is_a_wrong_answer),
              .transfers = result.counts.transfers(),
              .fingerprint = meter.fingerprint()};
  const std::span<const Write> writes = meter.writes();
  for (std::size_t at = 1; at < writes.size(); ++at) {
    trial.repeats += writes[at].value == writes[at - 1].value ? 1U : 0U;
  }
  for (const reports::RuleResult& rule : result.rules) {
    trial.merit += merit_of(rule);
  }
  if (meter.model().status_has_address() && reads_prove_nothing(result)) {
    trial.unproven_reads = true;
    trial.merit -= 16 + 2 * static_cast<Bits>(result.counts.reads);
  }
  return trial;
}

}  // namespace lcdcheck::wiring
