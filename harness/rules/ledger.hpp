#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/reports/record/result.hpp"
#include "lcdcheck/spec/vocabulary/evidence.hpp"
#include "lcdcheck/spec/vocabulary/logged_times.hpp"

namespace lcdcheck::rules {

// Passes only if every true value that could have been measured as `value` meets the limit, and
// fails only if none does.
constexpr Verdict judge(Duration value, Duration uncertainty, Duration limit, Bound bound) {
  const Duration margin = bound == Bound::kMinimum ? value - limit : limit - value;
  if (margin >= uncertainty) {
    return Verdict::kPass;
  }
  return margin < -uncertainty ? Verdict::kFail : Verdict::kInconclusive;
}

inline constexpr std::uint64_t kFindingsPerRule = 5;

// Counts the evidence for each rule, and keeps the first few findings of each.
class Ledger final : public Evidence {
 public:
  // Only evidence from `from` to `to` counts.
  Ledger(const TimingTable& limits, Duration resolution, Instant from = Instant::min(),
         Instant to = Instant::max());

  // From now on the edges' times count only as far as this log backs them. Call it first.
  void rely_on(std::shared_ptr<const LoggedTimes> log);

  // Lists a rule in the results even if nothing exercises it. The timing table's are listed
  // already.
  void declare(Rule rule, std::string source);

  void measured_exactly(Rule rule, Instant from, Instant to) override;
  void measured_mean(Rule rule, const ClockRuns& clock) override;
  void broken(Rule rule, Instant when, Explain explain) override;
  void undecided(Rule rule, Instant when, Explain explain) override;
  void assumed(std::string assumption) override;

  // Judges an interval whose limit is not in the timing table, such as an execution time.
  // `explain` says what was measured against what; the sampling doubt is added to it. Pass the
  // `confirmed` of the limit's Figure.
  Verdict compare(Rule rule, Instant from, Instant to, Duration limit, Bound bound, Explain explain,
                  bool confirmed = true) {
    const Duration margin = bound == Bound::kMinimum ? to - from - limit : limit - (to - from);
    if (!covers(to)) {
      return judge(to - from, resolution_, limit, bound);
    }
    if (margin >= resolution_ && margin >= tallies_[index_of(rule)].margin) {
      ++routine_[index_of(rule)].count;
      return Verdict::kPass;
    }
    return record(rule, {from, to, limit, bound, resolution_}, explain, confirmed);
  }
  // For a viewer, which has room for more than the first few broken cases of each rule.
  void keep_findings(std::uint64_t per_rule) { findings_per_rule_ = per_rule; }
  // Tells the ledger where decoding has got to, for evidence that comes without a time.
  void advance(Instant now) { counting_ = covers(now); }

  // Findings begin with these words until the next call, as on a panel of several chips. The text
  // must outlive that.
  void speak_of(std::string_view subject) { subject_ = subject; }

  Duration resolution() const { return resolution_; }
  // What the time between two transfers may really have been.
  LoggedTimes::Bounds between(Instant from, Instant to) const {
    return log_ ? logged_between(from, to)
                : LoggedTimes::Bounds{to - from - resolution_, to - from + resolution_};
  }
  bool relies_on_a_log() const { return log_ != nullptr; }
  bool covers(Instant when) const { return when >= from_ && when <= to_; }
  // Short cuts are taken only then.
  bool covers_everything() const { return covers_everything_; }
  std::uint64_t failures(Rule rule) const { return tallies_[index_of(rule)].failed; }
  std::uint64_t doubts(Rule rule) const { return tallies_[index_of(rule)].inconclusive; }
  std::vector<reports::RuleResult> results() const;
  // In the order in which they were raised; the list only grows.
  const std::vector<reports::Finding>& findings() const { return findings_; }
  const std::vector<std::string>& assumptions() const { return assumptions_; }

 private:
  struct Tally {
    std::optional<Duration> min;
    std::optional<Duration> max;
    Duration margin = Duration::max();  // the least so far
    std::uint64_t failed = 0;
    std::uint64_t inconclusive = 0;
    Duration worst{};
    Duration limit{};
    Bound bound = Bound::kMinimum;
    std::optional<Frequency> deciding_rate;
    std::optional<Duration> margin_to_add;
    double overshoot = 0;
    std::uint64_t failed_intervals = 0;
    bool at_limit = false;  // a clock passed by being at its limit
    std::optional<Blame> blame;
    bool declared = false;
    bool has_no_limit = false;  // so every interval is routine, and none is a check
    bool table_confirmed = true;
    // Of `failed` and `inconclusive`, those against a limit that no datasheet confirms.
    std::uint64_t unconfirmed_failed = 0;
    std::uint64_t unconfirmed_inconclusive = 0;
    std::string source;
  };

  void weigh(Rule rule, Instant from, Instant to) override;
  void against_table(Rule rule, Instant from, Instant to, Duration uncertainty);
  Verdict record(Rule rule, const reports::MeasuredInterval& interval, Explain explain,
                 bool confirmed);
  LoggedTimes::Bounds logged_between(Instant from, Instant to) const;
  Verdict record_logged(Rule rule, reports::MeasuredInterval interval, Explain explain,
                        bool confirmed);
  bool can_judge(Rule rule) const;
  void note_margin(Rule rule, const reports::MeasuredInterval& interval);
  // How to settle an interval that the sampling leaves undecided: one of these two is set.
  struct Advice {
    std::optional<Frequency> rate;
    std::optional<Duration> margin_to_add;
  };
  Advice advise(const reports::MeasuredInterval& interval) const;
  void explain_doubt(reports::Finding& finding, const reports::MeasuredInterval& interval) const;
  void raise(Rule rule, Verdict verdict, Instant when, Explain explain,
             const reports::MeasuredInterval* interval, bool confirmed = true);

  Duration resolution_;
  std::string_view subject_;
  std::shared_ptr<const LoggedTimes> log_;
  Instant from_;
  Instant to_;
  bool covers_everything_;
  std::array<Tally, kRuleCount> tallies_;
  std::vector<reports::Finding> findings_;
  std::vector<std::string> assumptions_;
  std::set<std::string> assumed_;  // the same, for finding repeats
  std::uint64_t assumptions_left_out_ = 0;
  std::uint64_t findings_per_rule_ = kFindingsPerRule;
};

}  // namespace lcdcheck::rules
