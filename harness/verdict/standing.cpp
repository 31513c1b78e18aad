#include "lcdcheck/harness/verdict/standing.hpp"

#include <algorithm>
#include <utility>

namespace lcdcheck::verdict {

using reports::Result;
using reports::RuleResult;

const RuleResult* find_rule(const Result& result, Rule rule) {
  const auto found = std::ranges::find(result.rules, rule, &RuleResult::rule);
  return found == result.rules.end() ? nullptr : &*found;
}

bool stands(const Result& result, Rule rule, Verdict verdict) {
  const RuleResult* found = find_rule(result, rule);
  return found != nullptr && found->verdict == verdict && !found->waived;
}

std::vector<const RuleResult*> binding_rules(const Result& result, Verdict verdict) {
  std::vector<const RuleResult*> rules;
  for (const RuleResult& rule : result.rules) {
    if (rule.verdict == verdict && is_binding(rule, result)) {
      rules.push_back(&rule);
    }
  }
  return rules;
}

void make_inconclusive(RuleResult& rule) {
  rule.verdict = Verdict::kInconclusive;
  rule.inconclusive += std::exchange(rule.failed, 0);
  rule.effect.reset();
  rule.effect_reason.clear();
}

}  // namespace lcdcheck::verdict
