#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/spec/vocabulary/quantities.hpp"
#include "lcdcheck/spec/vocabulary/rules.hpp"
#include "lcdcheck/spec/vocabulary/screen.hpp"

namespace lcdcheck::reports {

struct Measurement {
  std::string name;  // "oscillator" is the unit's frequency, in kHz
  double value = 0;
  std::string unit;
  std::optional<double> min;
  std::optional<double> max;
  Verdict verdict = Verdict::kPass;
  std::string source;
};

struct StepResult {
  std::string id;
  std::string title;
  Verdict verdict = Verdict::kNotExercised;
  std::string message;       // what was seen, or why it was not decided
  std::string defect_class;  // what a failure counts as
  Duration bus_time{};
  std::vector<Measurement> measurements;
  std::optional<Screen> shown;  // what the inspector was asked to compare
};

struct Cause {
  std::string fault;  // as for --fault
  std::string message;
};

struct UnitTest {
  std::string plan;
  std::string fixture;
  std::string station;
  std::string inspector;
  std::string lot;
  std::string serial;
  Duration bus_time{};
  std::vector<StepResult> steps;
  std::vector<Cause> diagnosis;  // likeliest first
  std::string saved_capture;
};

}  // namespace lcdcheck::reports
