#pragma once

#include <vector>

#include "lcdcheck/reports/record/result.hpp"

// How each rule stands in a result, for both halves of the policy.
namespace lcdcheck::verdict {

// Null where the result does not list it.
const reports::RuleResult* find_rule(const reports::Result& result, Rule rule);
// Whether the rule has this verdict, and the user has not waived it.
bool stands(const reports::Result& result, Rule rule, Verdict verdict);
// Those with this verdict that count towards the outcome.
std::vector<const reports::RuleResult*> binding_rules(const reports::Result& result,
                                                      Verdict verdict);
void make_inconclusive(reports::RuleResult& rule);

}  // namespace lcdcheck::verdict
