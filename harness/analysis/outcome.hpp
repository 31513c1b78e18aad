#pragma once

#include <vector>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::analysis {

// Works out the outcome and its reason from the rules and counts in `result`, and puts the
// findings in time order.
void conclude(reports::Result& result, const std::vector<Rule>& waived);

}  // namespace lcdcheck::analysis
