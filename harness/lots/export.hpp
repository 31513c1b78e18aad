#pragma once

#include <string>
#include <vector>

#include "lcdcheck/harness/lots/lot.hpp"

namespace lcdcheck::lots {

// One row a test, with a column for each defect class and each measurement.
std::string records_as_csv(const std::vector<Lot>& lots);
// Each lot with its plan and decision, and its records if `with_records`.
std::string lots_as_json(const std::vector<Lot>& lots, bool with_records);
std::string plan_as_json(const Lot& lot);

// "open", "accepted" or "rejected". A lot is open until its decision is recorded.
std::string state_of(const Lot& lot);

}  // namespace lcdcheck::lots
