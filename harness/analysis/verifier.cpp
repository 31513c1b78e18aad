#include "lcdcheck/harness/analysis/verifier.hpp"

#include <algorithm>

#include "lcdcheck/harness/analysis/photo_rule.hpp"
#include "lcdcheck/harness/analysis/stages.hpp"
#include "lcdcheck/harness/analysis/verdict_inputs.hpp"
#include "lcdcheck/harness/verdict/effects.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::analysis {

reports::CaptureSummary Verifier::Stages::summary() const {
  reports::CaptureSummary capture{.start = start_.value_or(end_),
                                  .duration = end_ - start_.value_or(end_),
                                  .resolution = settings_.resolution};
  for (const Signal signal : settings_.captured.members()) {
    const std::string name(name_of(signal));
    capture.channels.push_back({name, edge_counts_[static_cast<std::size_t>(signal)], name});
  }
  return capture;
}

reports::Result Verifier::Stages::result(bool decided) {
  reports::Result result{.module = reports::summarise(*module_),
                         .bus = settings_.bus,
                         .supply = settings_.supply,
                         .strict = options_.strict,
                         .capture = summary(),
                         .counts = counts_,
                         .screen = earlier_screen_ ? *earlier_screen_ : judge_->screen(),
                         .screen_time = options_.screen_at,
                         .headroom = judge_->headroom()};
  const std::optional<Screen> likely = judge_->likely_screen();
  result.likely_screen = earlier_screen_ ? earlier_likely_screen_ : likely;
  const Instant shown = std::clamp(options_.screen_at.value_or(end_), options_.from, options_.to);
  expectation_.judge(*result.screen, shown, ledger_);
  if (screens_) {
    screens_->conclude(result, ledger_);
  }
  result.photo = options_.photo;
  if (result.photo) {
    ledger_.declare(Rule::kScreenPhoto, "");
    result.photo->match = judge_photo(*result.photo, *result.screen, result.likely_screen,
                                      module_->rom(), shown, ledger_);
  }
  if (ledger_.relies_on_a_log()) {
    result.headroom.reset();
  }
  result.rules = ledger_.results();
  const std::map<Rule, std::string>& sources = module_->controller.rule_sources;
  for (reports::RuleResult& rule : result.rules) {
    if (const auto source = sources.find(rule.rule);
        rule.source.empty() && source != sources.end()) {
      rule.source = source->second;
    }
  }
  for (const auto& [address, device] : other_devices_) {
    result.other_devices.push_back(device);
  }
  result.findings = ledger_.findings();
  result.assumptions = ledger_.assumptions();
  if (options_.oscillator) {
    result.assumptions.push_back(
        fmt::format("Waits are judged for an oscillator of {}.", to_string(*options_.oscillator)));
  }
  verdict::grade_effects(result, {.controller = &module_->controller,
                                  .oscillator = options_.oscillator,
                                  .lost_transfers = lost_before_gap_ || likely});
  if (decided) {
    verdict::decide(result, verdict_inputs(options_));
  }
  for (Observer* observer : observers_) {
    observer->on_result(result);
  }
  return result;
}

Verifier::Verifier(const Module& module, const Probe& probe, Options options) {
  if (options.from > options.to) {
    throw Error("--from is after --to, so nothing would be judged; swap them");
  }
  const Frequency fastest = *module.controller.oscillator.max;
  if (options.oscillator && options.oscillator->hertz > 4 * fastest.hertz) {
    throw Error(
        "--fosc {} would excuse any wait, as the datasheet allows at most {}; check the unit",
        to_string(*options.oscillator), to_string(fastest));
  }
  stages_ = std::make_unique<Stages>(module, probe, std::move(options));
}

Verifier::~Verifier() = default;

void Verifier::observe(Observer& observer) { stages_->observe(observer); }

void Verifier::feed(std::span<const Edge> edges) { stages_->feed(edges); }

void Verifier::skip_gap(Instant from, Instant to) { stages_->skip_gap(from, to); }

void Verifier::finish(Instant end) { stages_->finish(end); }

void Verifier::catch_up(Instant now) { stages_->catch_up(now); }

screens::ScreenWatch* Verifier::screen_watch() { return stages_->screen_watch(); }

rules::Ledger& Verifier::ledger() { return stages_->ledger(); }

reports::Result Verifier::result() { return stages_->result(true); }

reports::Result Verifier::undecided_result() { return stages_->result(false); }

}  // namespace lcdcheck::analysis
