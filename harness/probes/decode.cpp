#include "lcdcheck/harness/probes/decode.hpp"

#include <algorithm>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::probes {

std::uint64_t Decode::complaints(Rule rule) const {
  const auto found = std::ranges::find(result.rules, rule, &reports::RuleResult::rule);
  return found == result.rules.end() ? 0 : found->failed + found->inconclusive;
}

bool Decode::breaks(Rule rule) const {
  const auto found = std::ranges::find(result.rules, rule, &reports::RuleResult::rule);
  return found != result.rules.end() && found->failed != 0;
}

bool Decode::is_silent() const { return result.counts.transfers() == 0; }

bool Decode::blames_module() const {
  return std::ranges::any_of(result.rules, [](const reports::RuleResult& rule) {
    return rule.verdict == Verdict::kFail && rule.blame == Blame::kModule;
  });
}

std::string list_of(SignalSet signals) {
  std::vector<std::string> names;
  for (const Signal signal : signals.members()) {
    names.emplace_back(signal == Signal::kRw ? "R/W" : name_of(signal));
  }
  if (names.size() < 2) {
    return join(names, "");
  }
  const std::string last = names.back();
  names.pop_back();
  return fmt::format("{} and {}", join(names, ", "), last);
}

}  // namespace lcdcheck::probes
