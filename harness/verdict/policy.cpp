// From weighed rules to an outcome. The order is in firmware_outcome() and unit_outcome().

#include "lcdcheck/harness/verdict/policy.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include <fmt/core.h>

#include "lcdcheck/harness/verdict/effects.hpp"
#include "lcdcheck/harness/verdict/reasons.hpp"
#include "lcdcheck/harness/verdict/standing.hpp"

namespace lcdcheck::verdict {
namespace {

using reports::Finding;
using reports::Outcome;
using reports::Result;
using reports::RuleResult;
using reports::StepResult;

struct Decision {
  Outcome outcome;
  std::string reason;
};

Decision firmware_outcome(const Result& result, const Inputs& inputs) {
  if (stands(result, Rule::kAdviceOtherChip, Verdict::kFail)) {
    return {Outcome::kInconclusive, not_understood(result, Rule::kAdviceOtherChip)};
  }
  const bool understood = !stands(result, Rule::kCaptureUnderstood, Verdict::kInconclusive);
  const std::string doubt = understood ? "" : not_understood(result, Rule::kCaptureUnderstood);
  if (const auto broken = binding_rules(result, Verdict::kFail); !broken.empty()) {
    return {Outcome::kFail, rules_broken(result, broken) + (understood ? "" : " " + doubt)};
  }
  if (!understood) {
    return {Outcome::kInconclusive, doubt};
  }
  if (result.counts.writes() == 0) {
    return {Outcome::kInconclusive, nothing_written(result, inputs.narrowed)};
  }
  if (const auto open = binding_rules(result, Verdict::kInconclusive); !open.empty()) {
    return {Outcome::kInconclusive, rules_undecided(result, open)};
  }
  if (stands(result, Rule::kAdviceWiring, Verdict::kFail)) {
    return {Outcome::kInconclusive, "No rule is broken, but the traffic is nonsense."};
  }
  if (stands(result, Rule::kAdviceSpiMode, Verdict::kFail)) {
    return {Outcome::kInconclusive,
            "No rule is broken, but the module does not get the bytes that were meant; see "
            "advice.spi_mode."};
  }
  return {Outcome::kPass, ""};
}

// Why the decoded traffic may not be what crossed the bus; empty if there is no such doubt.
std::string doubt_about_traffic(const Result& result, bool minds_missed_strobes) {
  if (stands(result, Rule::kAdviceOtherChip, Verdict::kFail)) {
    return not_understood(result, Rule::kAdviceOtherChip);
  }
  if (stands(result, Rule::kCaptureUnderstood, Verdict::kInconclusive)) {
    return not_understood(result, Rule::kCaptureUnderstood);
  }
  if (result.counts.writes() == 0) {
    return result.reason;
  }
  for (const Rule rule : {Rule::kCaptureComplete, Rule::kCaptureSampleRate}) {
    if (stands(result, rule, Verdict::kInconclusive) &&
        (minds_missed_strobes || rule != Rule::kCaptureSampleRate)) {
      return fmt::format("Some traffic may be missing ({}).",
                         what_happened(result, *find_rule(result, rule)));
    }
  }
  return "";
}

// A photograph on its own breaks no rule; it was either read or not.
Decision reading_outcome(const reports::PhotoReading& photo) {
  if (std::string reason = photo.problem; !reason.empty()) {
    reason.front() = static_cast<char>(std::toupper(reason.front()));
    return {Outcome::kInconclusive, reason + "."};
  }
  if (const std::uint64_t unread = counts_of(photo).unread; unread != 0) {
    return {Outcome::kInconclusive,
            fmt::format("{} of the {} could not be read; --overlay shows which.", unread,
                        photo.screen.graphic ? "dots" : "cells")};
  }
  return {Outcome::kPass, ""};
}

// On a bench the host is the station, so a rule that the host broke is the station's fault.
std::optional<std::string> station_fault(const Result& result, const Bench& bench) {
  if (bench.fault) {
    return bench.fault;
  }
  for (const RuleResult* rule : binding_rules(result, Verdict::kFail)) {
    if (rule->blame != Blame::kModule && rule->rule != Rule::kScreenExpected) {
      return station_broke(result, *rule);
    }
  }
  return std::nullopt;
}

// Nothing that a broken station saw counts against the module.
void acquit_module(Result& result, reports::UnitTest& unit) {
  unit.diagnosis.clear();
  for (StepResult& step : unit.steps) {
    if (step.verdict == Verdict::kFail) {
      step.verdict = Verdict::kInconclusive;
      step.message = "not held against the unit, because the station failed: " + step.message;
    }
    for (reports::Measurement& measurement : step.measurements) {
      if (measurement.verdict == Verdict::kFail) {
        measurement.verdict = Verdict::kInconclusive;
      }
    }
  }
  for (RuleResult& rule : result.rules) {
    if (rule.blame == Blame::kModule && rule.verdict == Verdict::kFail) {
      make_inconclusive(rule);
    }
  }
  std::erase_if(result.findings, [](const Finding& one) { return one.blame == Blame::kModule; });
}

// A defect that was found stands. The steps that never ran stay open, so that no class is passed.
Decision outcome_when_cut_short(reports::UnitTest& unit, const std::string& why) {
  if (std::ranges::count(unit.steps, Verdict::kFail, &StepResult::verdict) == 0) {
    return {Outcome::kError, why};
  }
  for (StepResult& step : unit.steps) {
    if (step.verdict == Verdict::kNotExercised) {
      step.verdict = Verdict::kInconclusive;
    }
  }
  return {Outcome::kFail, steps_with(unit, Verdict::kFail) + " The rest is untested: " + why};
}

Decision unit_outcome(Result& result, reports::UnitTest& unit, const Bench& bench) {
  if (std::optional<std::string> fault = station_fault(result, bench)) {
    acquit_module(result, unit);
    return {Outcome::kError, std::move(*fault)};
  }
  const auto has_step = [&](Verdict verdict) {
    return std::ranges::count(unit.steps, verdict, &StepResult::verdict) != 0;
  };
  // A lot counts steps, so a broken rule that none of them reports becomes one.
  if (const auto broken = binding_rules(result, Verdict::kFail);
      !broken.empty() && !has_step(Verdict::kFail)) {
    unit.steps.push_back({.id = "bus-rules",
                          .title = std::string(info_of(broken.front()->rule).title),
                          .verdict = Verdict::kFail,
                          .message = what_happened(result, *broken.front()),
                          .defect_class = bench.defect_class});
  }
  if (bench.cut_short) {
    return outcome_when_cut_short(unit, *bench.cut_short);
  }
  if (has_step(Verdict::kFail)) {
    return {Outcome::kFail, steps_with(unit, Verdict::kFail)};
  }
  if (has_step(Verdict::kInconclusive)) {
    return {Outcome::kInconclusive, steps_with(unit, Verdict::kInconclusive)};
  }
  if (const auto open = binding_rules(result, Verdict::kInconclusive); !open.empty()) {
    return {Outcome::kInconclusive,
            "The capture does not decide " + what_happened(result, *open.front()) + "."};
  }
  return {Outcome::kPass, ""};
}

}  // namespace

void decide(Result& result, const Inputs& inputs) {
  weigh_rules(result, inputs);
  Decision decision = inputs.bench && result.unit
                          ? unit_outcome(result, *result.unit, *inputs.bench)
                      : result.photo && !result.capture ? reading_outcome(*result.photo)
                                                        : firmware_outcome(result, inputs);
  if (!inputs.why_silent.empty()) {
    decision.reason = inputs.why_silent;
  }
  if (!inputs.better_wiring.empty() && stands(result, Rule::kAdviceWiring, Verdict::kFail)) {
    decision.reason += " The channels look mixed up; try " + inputs.better_wiring;
  }
  result.outcome = decision.outcome;
  result.reason = std::move(decision.reason);
}

void decide(reports::ScreenList& list) {
  const Result& result = list.result;
  list.reason = doubt_about_traffic(result, true);
  if (list.reason.empty() && result.history->screens.empty()) {
    list.reason =
        "No screen is known from this capture; capture from before the screen is cleared.";
  }
  list.outcome = list.reason.empty() ? Outcome::kPass : Outcome::kInconclusive;
  if (list.reason.empty() && result.outcome == Outcome::kFail) {
    list.reason = "These are what the firmware meant; a module may show others. " + result.reason;
  }
}

void decide(reports::Difference& difference, bool is_same, bool has_unknown_bits) {
  difference.outcome = is_same ? Outcome::kPass : Outcome::kFail;
  const auto open = [&](const std::string& doubt) {
    difference.outcome = Outcome::kInconclusive;
    difference.reason += " " + doubt;
  };
  // Missed strobes can make two captures differ, but hardly make them agree.
  for (const auto& [name, side] : {std::pair{"A", &difference.a}, {"B", &difference.b}}) {
    if (const std::string doubt = doubt_about_traffic(side->result, !is_same); !doubt.empty()) {
      open(fmt::format("But {} is in doubt. {}", name, doubt));
    }
  }
  if (has_unknown_bits && difference.outcome != Outcome::kInconclusive) {
    open("But the captures do not show every bit that was written.");
  }
}

Outcome outcome_of(std::span<const Result> results) {
  Outcome outcome = Outcome::kPass;
  for (const Result& result : results) {
    outcome = worse_of(outcome, result.outcome);
  }
  return outcome;
}

Outcome exit_outcome(Outcome outcome, bool allow_inconclusive) {
  return allow_inconclusive && outcome == Outcome::kInconclusive ? Outcome::kPass : outcome;
}

}  // namespace lcdcheck::verdict
