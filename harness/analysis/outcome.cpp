#include "lcdcheck/harness/analysis/outcome.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::analysis {
namespace {

using reports::Finding;
using reports::Result;
using reports::RuleResult;

bool is_about_capture(Rule rule) {
  return rule == Rule::kCaptureSampleRate || rule == Rule::kCaptureComplete;
}

// A missed strobe changes what the bytes seem to be, but not the intervals that were seen.
bool rests_on_every_strobe(Rule rule) {
  return !is_timing_rule(rule) && rule != Rule::kInitPowerOnWait && rule != Rule::kBusUndriven &&
         rule != Rule::kBusStartup && rule != Rule::kAdviceRuntPulse && rule != Rule::kAdviceWiring;
}

// A poor capture leaves the question open; it is never the firmware's or the module's failure.
void allow_for_the_capture(Result& result) {
  const bool strobes_missed = std::any_of(result.rules.begin(), result.rules.end(), [](auto& one) {
    return one.rule == Rule::kCaptureSampleRate && one.failed + one.inconclusive != 0;
  });
  const auto in_doubt = [&](Rule rule, Verdict verdict) {
    return verdict == Verdict::kFail &&
           (is_about_capture(rule) || (strobes_missed && rests_on_every_strobe(rule)));
  };
  for (RuleResult& rule : result.rules) {
    if (in_doubt(rule.rule, rule.verdict)) {
      rule.verdict = Verdict::kInconclusive;
      rule.blame = Blame::kCapture;
      rule.inconclusive += std::exchange(rule.failed, 0);
    }
  }
  for (Finding& finding : result.findings) {
    if (!in_doubt(finding.rule, finding.verdict)) {
      continue;
    }
    finding.verdict = Verdict::kInconclusive;
    finding.blame = Blame::kCapture;
    if (!is_about_capture(finding.rule)) {
      finding.message += " A strobe that the analyzer missed would explain it too.";
      finding.hint = info_of(Rule::kCaptureSampleRate).cure;
    }
  }
}

std::string listed(const std::vector<Rule>& rules) {
  constexpr std::size_t kMostNames = 3;
  std::vector<std::string> names;
  for (const Rule rule : std::span(rules).first(std::min(rules.size(), kMostNames))) {
    names.push_back(fmt::format("{} ({})", info_of(rule).title, name_of(rule)));
  }
  if (rules.size() > kMostNames) {
    names.push_back(fmt::format("and {} more", rules.size() - kMostNames));
  }
  return join(names, "; ");
}

std::string no_traffic_reason(const Result& result) {
  if (result.counts.reads != 0) {
    return "The capture holds reads but no write, so nothing reached the screen.";
  }
  return "No transfer to the module was found. Check the channels, the trigger, and that the "
         "sample rate is high enough to see a strobe.";
}

}  // namespace

void conclude(Result& result, const std::vector<Rule>& waived) {
  allow_for_the_capture(result);
  std::vector<Rule> failed;
  std::vector<Rule> undecided;
  for (RuleResult& rule : result.rules) {
    rule.waived = std::find(waived.begin(), waived.end(), rule.rule) != waived.end();
    if (rule.verdict == Verdict::kFail) {
      // Beside a proven fault, a doubtful case of the same one adds nothing.
      std::erase_if(result.findings, [&](const Finding& finding) {
        return finding.rule == rule.rule && finding.verdict != Verdict::kFail;
      });
    }
    if (rule.waived || (info_of(rule.rule).severity != Severity::kError && !result.strict)) {
      continue;
    }
    if (rule.verdict == Verdict::kFail) {
      failed.push_back(rule.rule);
    } else if (rule.verdict == Verdict::kInconclusive) {
      undecided.push_back(rule.rule);
    }
  }
  std::stable_sort(result.findings.begin(), result.findings.end(),
                   [](const Finding& one, const Finding& other) { return one.time < other.time; });

  result.outcome = reports::Outcome::kInconclusive;
  if (!failed.empty()) {
    result.outcome = reports::Outcome::kFail;
    result.reason = fmt::format("Broken: {}.", listed(failed));
  } else if (result.counts.commands + result.counts.data_writes == 0) {
    result.reason = no_traffic_reason(result);
  } else if (!undecided.empty()) {
    result.reason = fmt::format("The capture cannot decide: {}.", listed(undecided));
  } else {
    result.outcome = reports::Outcome::kPass;
    result.reason.clear();
  }
}

}  // namespace lcdcheck::analysis
