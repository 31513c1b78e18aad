#pragma once

#include <array>
#include <optional>
#include <string>

#include "lcdcheck/spec/support/function_ref.hpp"
#include "lcdcheck/spec/vocabulary/quantities.hpp"
#include "lcdcheck/spec/vocabulary/rules.hpp"

namespace lcdcheck {

// What happened, as a sentence. An empty `hint` or `blame` means the rule's usual one.
struct Explanation {
  std::string message;
  std::string hint;
  std::optional<Blame> blame;
};

// Called only for the first few findings of a rule, so that a flood of faults formats nothing.
using Explain = FunctionRef<Explanation()>;

// Periods of a clock that are too near their limit for the sampling to decide one by one. Within a
// run of them the sampling errors cancel, so their mean is known far better.
struct ClockRuns {
  Instant start;
  Duration total{};
  std::int64_t periods = 0;
  std::int64_t runs = 0;
};

// Where decoders and rules put what they saw. Calls need not come in time order.
class Evidence {
 public:
  virtual ~Evidence() = default;

  // The interval of a timing rule ran between these edges; `to` may be before `from`.
  void measured(Rule rule, Instant from, Instant to) {
    if (is_routine(rule, to - from)) {
      measured_routinely(rule, 1);
    } else {
      weigh(rule, from, to);
    }
  }
  // Whether an interval passes and is not the worst so far. That stays true, so a stage that must
  // hold intervals back need only count these.
  bool is_routine(Rule rule, Duration interval) const {
    const Routine& routine = routine_[index_of(rule)];
    return interval >= routine.shortest && interval <= routine.longest;
  }
  // Every interval from this one up is routine. None is, for a rule that has a maximum.
  Duration least_routine(Rule rule) const {
    const Routine& routine = routine_[index_of(rule)];
    return routine.longest == Duration::max() ? routine.shortest : Duration::max();
  }
  void measured_routinely(Rule rule, std::uint64_t count) {
    routine_[index_of(rule)].count += count;
  }
  // The same, for an interval known to have no sampling error, such as two pins of one port write.
  virtual void measured_exactly(Rule rule, Instant from, Instant to) = 0;
  // The same, for the mean of a clock's periods.
  virtual void measured_mean(Rule rule, const ClockRuns& clock) {
    measured(rule, clock.start, clock.start + clock.total / clock.periods);
  }

  void kept(Rule rule) { routine_[index_of(rule)].count += counting_ ? 1U : 0U; }
  virtual void broken(Rule rule, Instant when, Explain explain) = 0;
  virtual void undecided(Rule rule, Instant when, Explain explain) = 0;

  // Decoding went on as if this were so. Repeats are listed once.
  virtual void assumed(std::string assumption) = 0;

 protected:
  // Nearly every case is routine. Those are counted here, with no call.
  struct Routine {
    Duration shortest = Duration::max();
    Duration longest = Duration::max();
    std::uint64_t count = 0;
  };

  // Takes an interval that is not routine.
  virtual void weigh(Rule rule, Instant from, Instant to) = 0;

  std::array<Routine, kRuleCount> routine_;
  bool counting_ = true;
};

}  // namespace lcdcheck
