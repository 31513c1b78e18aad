#pragma once

#include <string>

#include "lcdcheck/reports/record/report.hpp"

// Records for the writers' tests, made without the harness.
namespace lcdcheck::reports::test {

// Two cells of 5x8 dots: "|" as its middle column, then an unknown one.
Screen small_screen();
// One rule each that is broken, a warning, waived, undecided, kept and not exercised.
Result failed_capture();
Result failed_unit();
Lot rejected_lot();
// These put `text` in every field that a user's file or command line can reach.
Result unit_named(const std::string& text);
Lot lot_named(const std::string& text);

Report report_of(decltype(Report::body) body);

}  // namespace lcdcheck::reports::test
