#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/harness/lots/lot.hpp"
#include "lcdcheck/harness/lots/names.hpp"

// What the records of a lot add up to. Nothing here touches the database.
namespace lcdcheck::lots {

// The record of a finished test, with its answer for each of `classes`.
TestRecord record_of(const reports::Result& result, const std::vector<ClassPlan>& classes);

// Each class's sample is the first units that were tested. One failed test makes a unit defective,
// whatever a retest says.
reports::Lot assess(const Lot& lot);

// `serial` as the lot first recorded it; as it is, if it is new.
std::string spelling_in(const Lot& lot, std::string_view serial);
// Whether this unit has a place in some class's sample, or would get one.
bool is_in_sample(const Lot& lot, std::string_view serial);

// Throws an Error unless this module may be tested for this lot on such a bench.
void check_station(const Lot& lot, const reports::ModuleSummary& module, bool simulated);
// The same for a graphic module's RAM size and font.
void check_build(const Lot& lot, const Module& module);
void check_open(const Lot& lot);
// Throws an Error unless the lot is open and has room for this unit.
void check_unit(const Lot& lot, std::string_view serial);

}  // namespace lcdcheck::lots
