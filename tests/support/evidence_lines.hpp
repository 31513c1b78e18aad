#pragma once

#include <string>
#include <vector>

#include <fmt/core.h>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::test {

// What a run found, as lines that two ways of judging the same edges must agree on.
inline std::vector<std::string> evidence_in(const reports::Result& result) {
  std::vector<std::string> lines{fmt::format("{} {} {}", result.counts.commands,
                                             result.counts.data_writes, result.counts.reads)};
  for (const reports::RuleResult& rule : result.rules) {
    lines.push_back(fmt::format("{}: {} {} {} {}", name_of(rule.rule), rule.checked, rule.failed,
                                rule.inconclusive, rule.margin.value_or(Duration{}).count()));
  }
  for (const reports::Finding& finding : result.findings) {
    lines.push_back(to_string(finding.time) + finding.message);
  }
  for (const std::optional<Screen>& screen : {result.screen, result.likely_screen}) {
    const std::vector<Dot> dots = screen ? screen->picture.dots : std::vector<Dot>();
    std::string& line = lines.emplace_back();
    for (const Dot dot : dots) {
      line += ".#?"[static_cast<std::size_t>(dot)];
    }
  }
  lines.insert(lines.end(), result.assumptions.begin(), result.assumptions.end());
  return lines;
}

}  // namespace lcdcheck::test
