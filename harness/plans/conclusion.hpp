#pragma once

#include "lcdcheck/harness/diagnosis/diagnosis.hpp"
#include "lcdcheck/reports/record/result.hpp"

// Weighs the steps against the bus rules, and decides whose fault a failure is.
namespace lcdcheck::plans {

// Marks the module's timing rules as not observable where the analyzer is so coarse that it would
// leave any unit in doubt.
void drop_undecidable_rules(reports::Result& result, Duration resolution);

// The read-timing step, from the rules.
reports::StepResult judge_read_timing(const reports::Result& result, diagnosis::Symptoms& symptoms);

// Why the bench is at fault, if it broke a rule that is the host's to keep. Where `bad_contact`
// says that the module never answered properly, a status that was never ready is charged to it.
std::optional<std::string> find_station_fault(reports::Result& result, bool bad_contact);

// Sets the outcome and its reason. A broken rule of the module's that no step reports becomes a
// step of `defect_class`, so that a lot counts it.
void conclude(reports::Result& result, reports::UnitTest& unit, const std::string& defect_class);

// The same for a station fault: nothing that was seen counts against the module.
void conclude_with_fault(reports::Result& result, reports::UnitTest& unit, std::string reason);

}  // namespace lcdcheck::plans
