#pragma once

#include <cstdint>
#include <vector>

#include "lcdcheck/spec/model/module.hpp"

// MIL-STD-105E, general inspection level II, single sampling.
namespace lcdcheck::lots {

enum class Strictness : std::uint8_t { kNormal, kTightened, kStopped };

struct SamplingPlan {
  std::uint64_t sample_size = 0;  // never more than the lot
  std::uint64_t accept = 0;       // the most defective units that still accept the lot

  std::uint64_t reject() const { return accept + 1; }
  bool operator==(const SamplingPlan&) const = default;
};

// `aql` is one of kAqlLevels.
SamplingPlan sampling_plan(std::uint64_t lot_size, Aql aql, bool tightened);

// What happened to one defect class of one supplier's part. Only first submissions count.
enum class Event : std::uint8_t {
  kAcceptedOnNormal,
  kAcceptedOnTightened,
  kRejected,
  kCorrectiveAction,
};

// The switching rules: what the next lot gets after these events, the oldest first.
Strictness strictness_after(const std::vector<Event>& history);

}  // namespace lcdcheck::lots
