#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::reports {

// Several results with one outcome.
struct Batch {
  enum class Kind : std::uint8_t { kCaptures, kComparison, kRack };

  Kind kind = Kind::kCaptures;
  Outcome outcome = Outcome::kInconclusive;
  std::vector<Result> results;
};

struct LotClass {
  std::string name;
  Aql aql;
  bool tightened = false;
  std::uint64_t sample_size = 0;
  std::uint64_t accept = 0;
  std::uint64_t reject = 0;
  std::uint64_t inspected = 0;  // units of the sample that have an answer for this class
  std::uint64_t defective = 0;
  Verdict verdict = Verdict::kInconclusive;
};

// One test of one unit. A retest is another record.
struct LotRecord {
  std::string serial;
  int attempt = 1;
  std::string time;  // ISO 8601, UTC
  std::string station;
  std::string inspector;
  Outcome outcome = Outcome::kInconclusive;
  std::vector<std::string> defect_classes;
  std::string note;  // the likeliest cause, or why the record does not count
  std::optional<Frequency> oscillator;
};

struct Lot {
  Outcome outcome = Outcome::kInconclusive;  // accepted, rejected, or still open
  std::string reason;
  std::string name;
  std::string supplier;
  std::uint64_t size = 0;
  ModuleSummary module;
  bool simulated = false;
  std::string opened;   // ISO 8601, UTC
  std::string decided;  // empty while it is open
  Range<Frequency> oscillator_range;
  std::vector<LotClass> classes;
  std::vector<LotRecord> records;
  std::vector<std::string> notices;  // retests that changed their answer, switching, and the like
};

struct Provenance {
  std::string version;
  std::string command;
  std::string time;  // ISO 8601, UTC
};

struct Report {
  Provenance provenance;
  std::variant<Result, Batch, Lot> body;

  Outcome outcome() const {
    return std::visit([](const auto& record) { return record.outcome; }, body);
  }
};

}  // namespace lcdcheck::reports
