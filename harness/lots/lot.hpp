#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/harness/lots/sampling.hpp"
#include "lcdcheck/reports/record/report.hpp"
#include "lcdcheck/spec/model/module.hpp"

// A lot as the database holds it. Times are ISO 8601, UTC.
namespace lcdcheck::lots {

struct ClassPlan {
  std::string name;
  Aql aql;
  bool tightened = false;
  SamplingPlan sampling;
};

struct Signature {
  std::string inspector;
  std::string time;
};

// A test that someone declared not to count.
struct Excuse {
  std::string reason;
  Signature by;
  bool voids_unit = false;  // it also gives up its place in the sample
};

struct TestRecord {
  std::string serial;
  int attempt = 0;
  std::string station;
  Signature by;
  std::string plan;
  std::string fixture;
  reports::Outcome outcome = reports::Outcome::kInconclusive;
  std::string reason;
  std::string cause;   // the likeliest
  std::string waived;  // the rules that it broke and was let off, as a list in words
  std::optional<Frequency> oscillator;
  std::string tool_version;
  std::string spec_digest;
  bool is_late = false;  // it finished after the lot was decided
  // By defect class, pass or fail. A class that the test did not settle is absent.
  std::map<std::string, Verdict> answers;
  std::optional<Excuse> excuse;
  // Loaded only on request, and only with id, class, verdict, message and measurements.
  std::vector<reports::StepResult> steps;

  bool counts() const { return outcome != reports::Outcome::kError && !is_late && !excuse; }
  bool is_void() const { return excuse && excuse->voids_unit; }
  // An excused unit keeps its place in the sample, so that it cannot be swapped for a better one.
  bool holds_place() const { return counts() || (excuse && !is_void()); }
};

struct Decision {
  Signature by;
  std::vector<std::string> waived;  // classes that were left uninspected
};

struct Lot {
  std::string name;
  std::string supplier;
  std::uint64_t size = 0;
  std::string module_reference;  // a built-in name or an absolute path
  reports::ModuleSummary module;
  ModuleSettings build;  // a graphic module's font and RAM size
  Range<Frequency> oscillator_range;
  bool simulated = false;
  std::string resubmits;          // the rejected lot that this one is, sorted and offered again
  std::string corrective_action;  // what let a stopped inspection resume
  Signature opened;
  std::vector<ClassPlan> classes;   // the most serious first
  std::vector<TestRecord> records;  // in the order that they finished
  std::optional<Decision> decision;
};

}  // namespace lcdcheck::lots
