#include "lcdcheck/tests/support/results.hpp"

#include <stdexcept>

namespace lcdcheck::test {

reports::RuleResult result_of(const reports::Result& result, Rule rule) {
  for (const reports::RuleResult& entry : result.rules) {
    if (entry.rule == rule) {
      return entry;
    }
  }
  throw std::out_of_range{std::string{name_of(rule)} + " is not in the result"};
}

std::vector<std::string> complaints(const reports::Result& result) {
  std::vector<std::string> ids;
  for (const reports::RuleResult& entry : result.rules) {
    if (entry.verdict == Verdict::kFail || entry.verdict == Verdict::kInconclusive) {
      ids.push_back(std::string{name_of(entry.rule)} +
                    (entry.verdict == Verdict::kFail ? "" : "?"));
    }
  }
  return ids;
}

std::string finding_of(const reports::Result& result, Rule rule) {
  for (const reports::Finding& finding : result.findings) {
    if (finding.rule == rule) {
      return finding.message + ' ' + finding.hint;
    }
  }
  return {};
}

}  // namespace lcdcheck::test
