// Settles each rule's verdict and blame. The order is in weigh_rules().

#include <algorithm>

#include "lcdcheck/harness/verdict/effects.hpp"
#include "lcdcheck/harness/verdict/policy.hpp"
#include "lcdcheck/harness/verdict/reasons.hpp"
#include "lcdcheck/harness/verdict/standing.hpp"
#include "lcdcheck/spec/hardware/bus.hpp"
#include "lcdcheck/spec/vocabulary/evidence.hpp"

namespace lcdcheck::verdict {
namespace {

using reports::Finding;
using reports::Result;
using reports::RuleResult;

// Makes the failures that `in_doubt` picks, by rule and blame, open questions that are the
// capture's. Their findings get `doubt`, and its hint if it has one.
template <class InDoubt>
void put_in_doubt(Result& result, const Explanation& doubt, InDoubt in_doubt) {
  std::vector<Rule> doubted;
  for (RuleResult& rule : result.rules) {
    if (rule.verdict == Verdict::kFail && in_doubt(info_of(rule.rule), rule.blame)) {
      make_inconclusive(rule);
      rule.blame = Blame::kCapture;
      doubted.push_back(rule.rule);
    }
  }
  for (Finding& finding : result.findings) {
    if (finding.verdict == Verdict::kFail && std::ranges::count(doubted, finding.rule) != 0) {
      finding.verdict = Verdict::kInconclusive;
      finding.blame = Blame::kCapture;
      finding.message += doubt.message.empty() ? "" : " " + doubt.message;
      finding.hint = doubt.hint.empty() ? finding.hint : doubt.hint;
    }
  }
}

// A test does these on purpose: it shows every ROM code, fills RAM with patterns, redraws the
// screen, and carries on with a module that never gets ready. Its traffic needs no recognising.
void drop_rules_about_firmware(Result& result) {
  constexpr Rule kMoot[] = {
      Rule::kAdviceCharacterSet, Rule::kAdviceAreaOverlap, Rule::kAdviceFontWidth,
      Rule::kAdviceDisplayOff,   Rule::kAdviceIgnoredBusy, Rule::kAdviceOffGlass,
      Rule::kAdviceFlicker,      Rule::kAdviceOtherChip,   Rule::kCaptureUnderstood,
      Rule::kAdviceHalfWord,     Rule::kAdviceGraphicsOff, Rule::kAdviceIdleChip};
  const auto is_moot = [&](const auto& record) { return std::ranges::count(kMoot, record.rule); };
  std::erase_if(result.rules, is_moot);
  std::erase_if(result.findings, is_moot);
}

void apply_waivers(Result& result, const Inputs& inputs) {
  for (RuleResult& rule : result.rules) {
    rule.waived = std::ranges::count(inputs.waived, rule.rule) != 0;
    rule.excuse.clear();
    const bool hosts_fault = rule.verdict == Verdict::kFail && rule.blame == Blame::kHost;
    if (inputs.for_another_module && info_of(rule.rule).blame == Blame::kModule && !hosts_fault) {
      rule.waived = true;
      rule.excuse = "It is about the unit that was captured, and says nothing of this module.";
    }
  }
  // The usual cure would be to reject that unit.
  for (Finding& finding : result.findings) {
    const RuleResult* rule = find_rule(result, finding.rule);
    if (rule != nullptr && !rule->excuse.empty()) {
      finding.hint = "To judge that unit, use 'lcdcheck verify'.";
    }
  }
}

// A missed strobe changes what the bytes seem to be, but not the intervals that were seen.
void allow_for_missed_strobes(Result& result) {
  const RuleResult* rate = find_rule(result, Rule::kCaptureSampleRate);
  if (rate != nullptr && rate->failed + rate->inconclusive != 0) {
    put_in_doubt(result,
                 {"A strobe that the analyzer missed would explain it too.",
                  std::string(info_of(Rule::kCaptureSampleRate).cure)},
                 [](const RuleInfo& rule, Blame /*blame*/) { return rule.basis == Basis::kBytes; });
  }
}

// A stage reports capture.understood as undecided where only the bytes are in doubt, and as broken
// where the strobes may be misread too.
void allow_for_misunderstanding(Result& result) {
  const bool other_chip = stands(result, Rule::kAdviceOtherChip, Verdict::kFail);
  const bool nothing_holds = other_chip || stands(result, Rule::kCaptureUnderstood, Verdict::kFail);
  if (!nothing_holds && !stands(result, Rule::kCaptureUnderstood, Verdict::kInconclusive)) {
    return;
  }
  const Explanation doubt =
      other_chip ? Explanation{"The traffic looks like another chip's, so nobody is blamed.",
                               "See advice.other_chip first."}
                 : Explanation{"The traffic was not understood, so nobody is blamed.",
                               "See capture.understood first."};
  put_in_doubt(result, doubt, [&](const RuleInfo& rule, Blame blame) {
    const bool is_the_doubt = rule.basis == Basis::kCapture || rule.basis == Basis::kRecognition;
    return !is_the_doubt &&
           (nothing_holds || rule.basis == Basis::kBytes || blame == Blame::kModule);
  });
}

// Whether breaking `cause` may make a good module seem to break `symptom`.
bool may_explain(const Result& result, const RuleResult& cause, Rule symptom) {
  if (cause.rule == Rule::kAdviceWiring) {
    return !cause.waived;
  }
  // These are only warnings, but may leave the module in another mode than the host believes.
  constexpr Rule kUnsureInits[] = {Rule::kInitSequence, Rule::kAdviceInitFlow,
                                   Rule::kAdviceWarmRestart};
  const bool is_illegal = info_of(cause.rule).severity == Severity::kError ||
                          std::ranges::count(kUnsureInits, cause.rule) != 0;
  if (cause.blame != Blame::kHost || !is_illegal || cause.rule == Rule::kScreenExpected) {
    return false;
  }
  // It is the bridge that acknowledges, whatever the host does with the pins behind it.
  if (symptom == Rule::kI2cAck && result.bus && description_of(*result.bus).bridge != nullptr) {
    return cause.rule == Rule::kSerialPartialByte ||
           std::ranges::count(description_of(*result.bus).timing_rules, cause.rule) != 0;
  }
  return true;
}

// A module is blamed only where the host's traffic up to then was legal, waived or not.
void spare_module_after_host_fault(Result& result) {
  for (Finding& finding : result.findings) {
    if (finding.verdict != Verdict::kFail || finding.blame != Blame::kModule) {
      continue;
    }
    const auto cause = std::ranges::find_if(result.findings, [&](const Finding& earlier) {
      const RuleResult* rule = find_rule(result, earlier.rule);
      return earlier.verdict == Verdict::kFail && earlier.time <= finding.time && rule != nullptr &&
             may_explain(result, *rule, finding.rule);
    });
    if (cause != result.findings.end()) {
      finding.verdict = Verdict::kInconclusive;
      finding.blame = cause->blame;
      finding.hint = fix_first(cause->rule);
    }
  }
  for (RuleResult& rule : result.rules) {
    const auto first = std::ranges::find(result.findings, rule.rule, &Finding::rule);
    const bool still_broken = std::ranges::any_of(result.findings, [&](const Finding& finding) {
      return finding.rule == rule.rule && finding.verdict == Verdict::kFail;
    });
    if (rule.verdict == Verdict::kFail && first != result.findings.end() && !still_broken) {
      make_inconclusive(rule);
      rule.blame = first->blame;
    }
  }
}

// That the sampling cannot time the module's answers says nothing against the firmware.
void excuse_untimed_module(Result& result) {
  for (RuleResult& rule : result.rules) {
    if (info_of(rule.rule).blame == Blame::kModule && rule.verdict == Verdict::kInconclusive &&
        (rule.deciding_rate || rule.margin_to_add) && !rule.waived) {
      rule.excuse = "This is the module's own timing, so it does not hold up the verdict.";
    }
  }
}

void excuse_mild_effects(Result& result, Effect fail_on) {
  for (RuleResult& rule : result.rules) {
    if (!rule.effect || rule.waived) {
      continue;
    }
    if (info_of(rule.rule).basis == Basis::kRecognition) {
      rule.excuse = "It puts the capture in doubt, and is no failure.";
    } else if (gravity_of(*rule.effect) < gravity_of(fail_on)) {
      rule.excuse = milder_than(fail_on);
    }
  }
}

// The waits that break busy.wait are not held against the slowest oscillator again, so a pass of
// the others would mislead.
void withhold_misleading_pass(Result& result) {
  const RuleResult* waits = find_rule(result, Rule::kBusyWait);
  for (RuleResult& rule : result.rules) {
    if (rule.rule == Rule::kAdviceSlowOscillator && rule.failed + rule.inconclusive == 0 &&
        waits != nullptr && waits->verdict == Verdict::kFail) {
      rule.verdict = Verdict::kNotExercised;
      rule.excuse = "Waits that break busy.wait are too short for the slowest unit as well.";
    }
  }
}

// Garbage is drawn only where it differs, and a proven fault accounts for it.
void settle_likely_screen(Result& result) {
  const bool is_explained = std::ranges::any_of(result.rules, [](const RuleResult& rule) {
    return rule.verdict == Verdict::kFail && rule.blame == Blame::kHost &&
           severity_of(rule) == Severity::kError && !is_timing_rule(rule.rule) &&
           rule.rule != Rule::kScreenExpected;
  });
  if (!is_explained || result.likely_screen == result.screen) {
    result.likely_screen.reset();
  }
}

// The steps of a scenario are cases of screen.expected, and share any doubt about it.
void settle_scenario(Result& result) {
  const RuleResult* rule = find_rule(result, Rule::kScreenExpected);
  if (!result.scenario || rule == nullptr || rule->verdict == Verdict::kFail) {
    return;
  }
  for (reports::ScenarioStep& step : result.scenario->steps) {
    if (step.verdict == Verdict::kFail) {
      step.verdict = Verdict::kInconclusive;
      step.message += " But the capture is in doubt, so nobody is blamed.";
    }
  }
}

// A poor capture leaves the question open; it is never a failure.
void never_fail_the_capture(Result& result) {
  put_in_doubt(result, {},
               [](const RuleInfo& rule, Blame /*blame*/) { return rule.basis == Basis::kCapture; });
}

// An analyzer this coarse would leave the timing of every unit in doubt.
void drop_undecidable_module_timing(Result& result, Duration resolution) {
  constexpr int kFewestSamplesInLimit = 4;
  for (RuleResult& rule : result.rules) {
    if (is_module_timing(rule.rule) && rule.verdict == Verdict::kInconclusive && rule.limit &&
        resolution * kFewestSamplesInLimit > *rule.limit) {
      rule.verdict = Verdict::kNotObservable;
      std::erase_if(result.findings, [&](const Finding& one) { return one.rule == rule.rule; });
      result.assumptions.push_back(too_coarse_for(rule.rule, *rule.limit, resolution));
    }
  }
}

// The bench's driver gives up polling a module that never gets ready, which is not its own fault.
void charge_bad_contact_to_module(Result& result) {
  const auto charge = [](auto& record) {
    if (record.rule == Rule::kStatusCheck && record.verdict == Verdict::kFail) {
      record.blame = Blame::kModule;
    }
  };
  std::ranges::for_each(result.rules, charge);
  std::ranges::for_each(result.findings, charge);
}

// Beside a proven fault, a doubtful case of the same one adds nothing.
void tidy_findings(Result& result) {
  std::erase_if(result.findings, [&](const Finding& finding) {
    const RuleResult* rule = find_rule(result, finding.rule);
    return rule != nullptr && rule->verdict == Verdict::kFail && finding.verdict != Verdict::kFail;
  });
}

}  // namespace

void weigh_rules(Result& result, const Inputs& inputs) {
  result.strict = inputs.strict;
  result.fail_on = inputs.fail_on;
  std::ranges::stable_sort(result.findings, {}, &Finding::time);
  if (inputs.bench) {
    drop_rules_about_firmware(result);
  }
  apply_waivers(result, inputs);
  allow_for_missed_strobes(result);
  allow_for_misunderstanding(result);
  never_fail_the_capture(result);
  if (inputs.bench) {
    drop_undecidable_module_timing(result, inputs.bench->resolution);
  } else {
    // On a bench, a fault of the host's is the station's, and unit_outcome() acquits the module.
    spare_module_after_host_fault(result);
    excuse_untimed_module(result);
  }
  if (inputs.bench && inputs.bench->bad_contact && !inputs.bench->fault) {
    charge_bad_contact_to_module(result);
  }
  grade_effects(result, {});
  if (inputs.fail_on) {
    excuse_mild_effects(result, *inputs.fail_on);
  }
  withhold_misleading_pass(result);
  settle_likely_screen(result);
  settle_scenario(result);
  tidy_findings(result);
}

}  // namespace lcdcheck::verdict
