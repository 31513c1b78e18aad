#pragma once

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
  virtual void measured(Rule rule, Instant from, Instant to) = 0;
  // The same, for an interval known to have no sampling error, such as two pins of one port write.
  virtual void measured_exactly(Rule rule, Instant from, Instant to) = 0;

  virtual void kept(Rule rule) = 0;
  virtual void broken(Rule rule, Instant when, Explain explain) = 0;
  virtual void undecided(Rule rule, Instant when, Explain explain) = 0;

  // Decoding went on as if this were so. Repeats are listed once.
  virtual void assumed(std::string assumption) = 0;
};

}  // namespace lcdcheck
