#include "lcdcheck/harness/rules/ledger.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace lcdcheck::rules {
namespace {

// It bounds the memory. Any more are counted.
constexpr std::size_t kMostAssumptions = 1000;

// A clock whose mean is known to this share of its limit may pass by being at the limit.
constexpr std::int64_t kClockResolvedToOneIn = 200;
// An analyzer's own crystal may be 100 ppm off, which a long message would otherwise show.
constexpr std::int64_t kTimeBaseOffByOneIn = 10'000;

// Samples this far apart settle an interval, unless it is as good as at its limit. Below 10 ns,
// the slope of an edge and the analyzer's threshold matter more than the sample rate.
Duration settling_period(Duration limit) { return std::max(limit / 40, Duration{10ns}); }

Duration margin_of(const reports::MeasuredInterval& interval) {
  const Duration value = interval.to - interval.from;
  return interval.bound == Bound::kMinimum ? value - interval.limit : interval.limit - value;
}

Explanation explain_interval(Rule rule, const char* quality, Duration value, Duration limit,
                             Bound bound) {
  return {fmt::format("The {}{} was {}{}; the {} is {}.", quality, info_of(rule).title,
                      to_string_beside(value, limit),
                      value < Duration{} ? " (the edges came in the wrong order)" : "",
                      bound == Bound::kMinimum ? "minimum" : "maximum",
                      to_string_beside(limit, value))};
}

}  // namespace

Ledger::Ledger(const TimingTable& limits, Duration resolution, Instant from, Instant to)
    : resolution_(resolution),
      from_(from),
      to_(to),
      covers_everything_(covers(Instant::min()) && covers(Instant::max())) {
  advance(Instant::min());
  for (const auto& [rule, range] : limits) {
    Tally& tally = tallies_[index_of(rule)];
    tally.min = range.min;
    tally.max = range.max;
    tally.table_confirmed = range.confirmed;
    tally.limit = range.min.value_or(range.max.value_or(Duration{}));
    tally.bound = range.min ? Bound::kMinimum : Bound::kMaximum;
    declare(rule, range.source);
  }
}

void Ledger::declare(Rule rule, std::string source) {
  Tally& tally = tallies_[index_of(rule)];
  tally.declared = true;
  if (tally.source.empty()) {
    tally.source = std::move(source);
  }
}

void Ledger::weigh(Rule rule, Instant from, Instant to) {
  if (!log_) {
    against_table(rule, from, to, resolution_);
  }
}

void Ledger::measured_exactly(Rule rule, Instant from, Instant to) {
  against_table(rule, from, to, Duration{});
}

void Ledger::against_table(Rule rule, Instant from, Instant to, Duration uncertainty) {
  Tally& tally = tallies_[index_of(rule)];
  if (!tally.min && !tally.max) {
    tally.has_no_limit = true;
    routine_[index_of(rule)].shortest = Duration::min();
    return;
  }
  if (!covers(to)) {
    return;
  }
  const Duration value = to - from;
  const bool nearer_minimum = !tally.max || (tally.min && value - *tally.min < *tally.max - value);
  const Duration limit = nearer_minimum ? *tally.min : *tally.max;
  const Bound bound = nearer_minimum ? Bound::kMinimum : Bound::kMaximum;
  record(
      rule, {from, to, limit, bound, uncertainty},
      [&] { return explain_interval(rule, "", value, limit, bound); }, tally.table_confirmed);
  // A routine interval is counted wherever it lies, so none is where only a part is judged.
  if (covers_everything_ && !log_) {
    const Duration clearance = std::max(tally.margin, resolution_);
    Routine& routine = routine_[index_of(rule)];
    routine.shortest = tally.min ? *tally.min + clearance : Duration::min();
    routine.longest = tally.max ? *tally.max - clearance : Duration::max();
  }
}

void Ledger::measured_mean(Rule rule, const ClockRuns& clock) {
  Tally& tally = tallies_[index_of(rule)];
  if (!tally.min || !covers(clock.start) || log_) {
    return;
  }
  const Duration limit = *tally.min;
  const Duration mean = clock.total / clock.periods;
  const Duration sampling = resolution_ * clock.runs / clock.periods;
  reports::MeasuredInterval interval{clock.start, clock.start + mean, limit, Bound::kMinimum,
                                     sampling};
  if (mean - sampling >= limit) {
    note_margin(rule, interval);
    measured_routinely(rule, 1);
    return;
  }
  interval.uncertainty += limit / kTimeBaseOffByOneIn;
  if (sampling * kClockResolvedToOneIn > limit || mean + interval.uncertainty < limit) {
    record(
        rule, interval,
        [&] { return explain_interval(rule, "mean ", mean, limit, Bound::kMinimum); },
        tally.table_confirmed);
    return;
  }
  note_margin(rule, interval);
  measured_routinely(rule, 1);
  if (!std::exchange(tally.at_limit, true)) {
    assumed(fmt::format(
        "The clock's mean rate is its limit of {}, to within 0.5 %, so it is taken to keep {}.",
        to_string(frequency_of(limit)), name_of(rule)));
  }
}

void Ledger::note_margin(Rule rule, const reports::MeasuredInterval& interval) {
  Tally& tally = tallies_[index_of(rule)];
  if (const Duration margin = margin_of(interval); margin < tally.margin) {
    tally.margin = margin;
    tally.worst = interval.to - interval.from;
    tally.limit = interval.limit;
    tally.bound = interval.bound;
  }
}

Verdict Ledger::record(Rule rule, const reports::MeasuredInterval& interval, Explain explain,
                       bool confirmed) {
  if (log_ && interval.uncertainty != Duration{}) {
    return record_logged(rule, interval, explain, confirmed);
  }
  note_margin(rule, interval);
  const Verdict verdict =
      judge(interval.to - interval.from, interval.uncertainty, interval.limit, interval.bound);
  if (verdict == Verdict::kPass) {
    ++routine_[index_of(rule)].count;
    return verdict;
  }
  Tally& tally = tallies_[index_of(rule)];
  if (verdict == Verdict::kFail) {
    ++tally.failed_intervals;
    tally.overshoot = std::max(
        tally.overshoot, static_cast<double>(-margin_of(interval).count()) /
                             static_cast<double>(std::max(interval.limit, Duration{1}).count()));
  } else {
    const Advice advice = advise(interval);
    tally.deciding_rate = std::max(tally.deciding_rate, advice.rate);
    tally.margin_to_add = std::max(tally.margin_to_add, advice.margin_to_add);
  }
  raise(rule, verdict, interval.to, explain, &interval, confirmed);
  return verdict;
}

// The rate depends on the limit alone, so a capture at that rate is never sent to a faster one.
Ledger::Advice Ledger::advise(const reports::MeasuredInterval& interval) const {
  const Frequency rate = analyzer_rate_for(settling_period(interval.limit));
  if (resolution_ > period_of(rate) * 5 / 4) {
    return {.rate = rate};
  }
  // The true interval may be one sample worse than it looks, and passes for sure with two to spare.
  return {.margin_to_add = std::chrono::ceil<std::chrono::nanoseconds>(3 * interval.uncertainty -
                                                                       margin_of(interval))};
}

void Ledger::explain_doubt(reports::Finding& finding,
                           const reports::MeasuredInterval& interval) const {
  finding.blame = Blame::kCapture;
  finding.message +=
      fmt::format(" The capture is right only to within {}, so it may be either side.",
                  to_string(interval.uncertainty));
  const Advice advice = advise(interval);
  if (advice.rate) {
    finding.hint = fmt::format("Capture again at {} or more.", to_string(*advice.rate));
  } else if (info_of(finding.rule).blame == Blame::kModule) {
    finding.hint =
        "No sample rate would settle a time so near its limit; measure it with an oscilloscope.";
  } else {
    finding.hint =
        fmt::format("No sample rate would settle a time so near its limit; make it {} {}.",
                    to_string(advice.margin_to_add.value_or(Duration{})),
                    interval.bound == Bound::kMinimum ? "longer" : "shorter");
  }
}

void Ledger::broken(Rule rule, Instant when, Explain explain) {
  if (covers(when)) {
    raise(rule, Verdict::kFail, when, explain, nullptr);
  }
}

void Ledger::undecided(Rule rule, Instant when, Explain explain) {
  if (covers(when)) {
    raise(rule, Verdict::kInconclusive, when, explain, nullptr);
  }
}

void Ledger::raise(Rule rule, Verdict verdict, Instant when, Explain explain,
                   const reports::MeasuredInterval* interval, bool confirmed) {
  if (!can_judge(rule)) {
    return;
  }
  Tally& tally = tallies_[index_of(rule)];
  const bool failed = verdict == Verdict::kFail;
  ++routine_[index_of(rule)].count;
  const std::uint64_t all = ++(failed ? tally.failed : tally.inconclusive);
  std::uint64_t& unconfirmed = failed ? tally.unconfirmed_failed : tally.unconfirmed_inconclusive;
  // Counted apart, so that warnings never crowd out the findings that decide the verdict.
  const std::uint64_t count = confirmed ? all - unconfirmed : ++unconfirmed;
  if (count > (failed ? findings_per_rule_ : 1)) {
    return;
  }
  Explanation explanation = explain();
  reports::Finding finding{.rule = rule,
                           .verdict = verdict,
                           .blame = explanation.blame.value_or(info_of(rule).blame),
                           .time = when,
                           .message = std::move(explanation.message),
                           .hint = std::move(explanation.hint)};
  if (interval != nullptr) {
    finding.interval = *interval;
  }
  if (interval != nullptr && !failed && !log_) {
    explain_doubt(finding, *interval);
  }
  finding.message.insert(0, subject_);
  if (!confirmed) {
    finding.unconfirmed = true;
    finding.message += " No datasheet confirms this limit, so it only warns.";
  }
  if (finding.hint.empty()) {
    finding.hint = info_of(rule).cure;
  }
  if (count == 1 && (failed || tally.failed == 0)) {
    tally.blame = finding.blame;
  }
  findings_.push_back(std::move(finding));
}

void Ledger::assumed(std::string assumption) {
  if (assumed_.contains(assumption)) {
    return;
  }
  if (assumed_.size() < kMostAssumptions) {
    assumed_.insert(assumption);
    assumptions_.push_back(std::move(assumption));
    return;
  }
  assumptions_.resize(kMostAssumptions);
  assumptions_.push_back(
      fmt::format("Up to {} more assumptions are not listed.", ++assumptions_left_out_));
}

std::vector<reports::RuleResult> Ledger::results() const {
  std::vector<reports::RuleResult> results;
  for (const RuleInfo& info : all_rules()) {
    const Tally& tally = tallies_[index_of(info.rule)];
    const std::uint64_t cases = tally.has_no_limit ? tally.failed + tally.inconclusive
                                                   : routine_[index_of(info.rule)].count;
    const std::uint64_t checked = can_judge(info.rule) ? cases : 0;
    if (!tally.declared && checked == 0) {
      continue;
    }
    reports::RuleResult result{.rule = info.rule,
                               .blame = tally.blame.value_or(info.blame),
                               .bound = tally.bound,
                               .checked = checked,
                               .failed = tally.failed,
                               .inconclusive = tally.inconclusive,
                               .source = tally.source};
    const bool confirmed_failure = tally.failed > tally.unconfirmed_failed;
    const bool confirmed_doubt = tally.inconclusive > tally.unconfirmed_inconclusive;
    result.unconfirmed = tally.failed + tally.inconclusive == 0
                             ? !tally.table_confirmed
                             : !confirmed_failure && !confirmed_doubt;
    if (confirmed_failure || (tally.failed != 0 && !confirmed_doubt)) {
      result.verdict = Verdict::kFail;
    } else if (tally.inconclusive != 0) {
      result.verdict = Verdict::kInconclusive;
    } else if (checked != 0) {
      result.verdict = Verdict::kPass;
    } else if (!info.observable) {
      result.verdict = Verdict::kNotObservable;
    }
    if (tally.margin != Duration::max()) {
      result.worst = tally.worst;
      result.margin = tally.margin;
    }
    if (result.worst || tally.min || tally.max) {
      result.limit = tally.limit;
    }
    if (result.verdict == Verdict::kInconclusive) {
      result.deciding_rate = tally.deciding_rate;
      result.margin_to_add = tally.deciding_rate ? std::nullopt : tally.margin_to_add;
    }
    if (tally.failed != 0 && tally.failed == tally.failed_intervals) {
      result.overshoot = tally.overshoot;
    }
    results.push_back(std::move(result));
  }
  return results;
}

}  // namespace lcdcheck::rules
