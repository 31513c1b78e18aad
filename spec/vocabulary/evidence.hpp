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

// Where decoders and rules put what they saw. Calls need not come in time order.
class Evidence {
 public:
  virtual ~Evidence() = default;

  // The interval of a timing rule ran between these edges; `to` may be before `from`.
  void measured(Rule rule, Instant from, Instant to) {
    Routine& routine = routine_[index_of(rule)];
    if (to - from >= routine.shortest && to - from <= routine.longest) {
      ++routine.count;
    } else {
      weigh(rule, from, to);
    }
  }
  // The same, for an interval known to have no sampling error, such as two pins of one port write.
  virtual void measured_exactly(Rule rule, Instant from, Instant to) = 0;

  void kept(Rule rule) { routine_[index_of(rule)].count += counting_ ? 1U : 0U; }
  virtual void broken(Rule rule, Instant when, Explain explain) = 0;
  virtual void undecided(Rule rule, Instant when, Explain explain) = 0;

  // Decoding went on as if this were so. Repeats are listed once.
  virtual void assumed(std::string assumption) = 0;

 protected:
  // Nearly every case passes and is not the worst so far. Those are counted here, with no call.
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
