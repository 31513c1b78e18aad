#pragma once

#include <string>
#include <vector>

#include "lcdcheck/harness/analysis/verifier.hpp"

namespace lcdcheck::test {

// Throws if the result does not list the rule.
reports::RuleResult result_of(const reports::Result& result, Rule rule);
// The ids of the rules that failed, warnings included, and with a "?" of those left undecided.
std::vector<std::string> complaints(const reports::Result& result);
// The message and hint of the rule's first finding.
std::string finding_of(const reports::Result& result, Rule rule);

}  // namespace lcdcheck::test
