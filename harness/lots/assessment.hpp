#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/harness/lots/lot.hpp"

// What the records of a lot add up to. Nothing here touches the database.
namespace lcdcheck::lots {

// A name, serial or reason as it is stored: trimmed. Throws an Error that calls it `what` if it is
// empty, very long or holds a control character.
std::string checked_text(std::string_view what, std::string_view text);

// The record of a finished test, with its answer for each of `classes`.
TestRecord record_of(const reports::Result& result, const std::vector<ClassPlan>& classes);

// Each class's sample is the first units that were tested. One failed test makes a unit defective,
// whatever a retest says.
reports::Lot assess(const Lot& lot);

// Throws an Error unless this module may be tested for this lot on such a bench.
void check_station(const Lot& lot, const reports::ModuleSummary& module, bool simulated);
void check_open(const Lot& lot);
// Throws an Error unless the lot is open and has room for this unit.
void check_unit(const Lot& lot, std::string_view serial);

}  // namespace lcdcheck::lots
