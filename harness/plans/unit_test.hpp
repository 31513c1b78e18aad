#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "lcdcheck/fixtures/bench/bench.hpp"
#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/plans/inspector.hpp"
#include "lcdcheck/harness/plans/plan.hpp"
#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::plans {

enum class Waits : std::uint8_t { kTimed, kPolled };

// The step under way, and how much of it is done, from 0 to 1.
using Progress = std::function<void(std::string_view step, double done)>;

struct Job {
  Plan plan;
  Inspector* inspector = nullptr;  // with none, every question is unanswered
  analysis::Options analysis;      // the supply, address and backpack come from the bench
  std::optional<Waits> waits;      // chosen to suit the bus where unset
  std::string capture_path;        // a .vcd or .sr file for the waveform, or empty
  Progress progress;               // may be empty
  // These only go into the record.
  std::string station;
  std::string inspector_name;
  std::string lot;
  std::string serial;
};

// Throws an Error if the plan does not fit the module, such as text that is too long for it.
void check_plan(const Plan& plan, const Module& module);
// The ids of the questions that the plan asks about this module.
std::vector<std::string> question_ids(const Plan& plan, const Module& module);

// Tests the unit on `bench`, which it starts and stops: open a bench afresh for each unit. It keeps
// no state of its own, so threads may each test their own bench.
//
// A StationFault comes back as Outcome::kError, with no failed step and no diagnosis. Any other
// Error, such as a capture that cannot be written, is thrown.
reports::Result test_unit(const Module& module, fixtures::Bench& bench, const Job& job);

// The record of a test that never began, because its bench could not be opened.
reports::Result station_fault(const Module& module, const Job& job, const std::string& fixture,
                              const std::string& reason);

}  // namespace lcdcheck::plans
