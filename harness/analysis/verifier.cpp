#include "lcdcheck/harness/analysis/verifier.hpp"

#include <algorithm>
#include <bit>

#include "lcdcheck/harness/analysis/glitch_filter.hpp"
#include "lcdcheck/harness/analysis/photo_rule.hpp"
#include "lcdcheck/harness/analysis/recorder.hpp"
#include "lcdcheck/harness/analysis/verdict_inputs.hpp"
#include "lcdcheck/harness/screens/expectation.hpp"
#include "lcdcheck/harness/screens/screen_watch.hpp"
#include "lcdcheck/harness/verdict/effects.hpp"
#include "lcdcheck/spec/model/module_bus.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::analysis {
namespace {

// The bits of each byte that these lines carry. Without the register select or the serial data,
// nothing is known of a byte.
std::uint8_t bits_hidden_by(SignalSet unprobed, const Module& module, Bus bus) {
  if ((unprobed & required_signals_of(bus) & signals_of(module, bus)).with_data(0).any()) {
    return 0xFF;
  }
  const unsigned lines = unprobed.data();
  return static_cast<std::uint8_t>(description_of(bus).by_nibbles() ? lines | lines >> 4U : lines);
}

void count(const Transfer& transfer, reports::Counts& counts) {
  if (!transfer.is_write()) {
    ++counts.reads;
  } else if (!transfer.is_data()) {
    ++counts.commands;
  } else if (!transfer.lone_nibble) {
    ++counts.data_writes;
  }
}

std::optional<screens::Scenario> scenario_in(const Options& options, const Module& module) {
  if (!options.scenario_text.empty()) {
    const std::string name = options.scenario.empty() ? "scenario" : options.scenario;
    return screens::read_scenario(yaml::parse(options.scenario_text, name), module);
  }
  if (!options.scenario.empty()) {
    return screens::read_scenario(yaml::load(options.scenario), module);
  }
  return std::nullopt;
}

}  // namespace

class Verifier::Stages final : public bus::TransferSink {
 public:
  Stages(const Module& module, const Probe& probe, Options options)
      : module_(&module),
        hidden_bits_(bits_hidden_by(probe.unprobed, module, probe.bus)),
        options_(std::move(options)),
        settings_{probe.bus,
                  options_.supply.value_or(*module.electrical.supply.typical),
                  probe.resolution,
                  probe.captured,
                  options_.i2c_address,
                  options_.backpack},
        ledger_(module.timing(probe.bus, settings_.supply), probe.resolution, options_.from,
                options_.to),
        expectation_(options_.expected_texts, options_.expected_screen) {
    ledger_.keep_findings(options_.findings_per_rule);
    if (probe.log) {
      ledger_.rely_on(probe.log);
      has_times_ = probe.log->resolution().has_value();
    }
    judge_ = make_judge();
    for (const Rule rule : description_of(module, probe.bus).protocol_rules) {
      ledger_.declare(rule, "");
    }
    ledger_.declare(Rule::kCaptureSampleRate, "");
    ledger_.declare(Rule::kBusLevels, module.electrical.input_high.source);
    decoder_ = bus::make_decoder(module, settings_, *this, ledger_);
    if (const std::optional<Duration> width = options_.glitch_filter) {
      // Half the shortest legal pulse: no legal strobe is lost, and few that only miss the limit.
      filter_.emplace(*width != Duration{}
                          ? *width
                          : shortest_legal_pulse(module, probe.bus, settings_.supply) / 2);
    }
    if (options_.keep_evidence) {
      recorder_ = std::make_unique<EvidenceRecorder>(module, conditions(), ledger_);
      observe(*recorder_);
    }
    if (auto scenario = scenario_in(options_, module); scenario || options_.keep_screens) {
      screens_ = std::make_unique<screens::ScreenWatch>(
          module, conditions(),
          screens::Wishes{options_.keep_screens, std::move(scenario), options_.settle,
                          options_.from, options_.to, has_times_, options_.brief_history});
    }
    needs_care_ = hidden_bits_ != 0 || options_.screen_at || recorder_ || screens_;
    goes_one_by_one_ = needs_care_ || !ledger_.covers_everything();
  }

  void observe(Observer& observer) {
    observers_.push_back(&observer);
    watching_.push_back(&observer);
    goes_one_by_one_ = goes_one_by_one_ || observer.looks_at_the_judge();
  }
  rules::Ledger& ledger() { return ledger_; }
  screens::ScreenWatch* screen_watch() { return screens_.get(); }

  void feed(std::span<const Edge> edges) {
    if (edges.empty()) {
      return;
    }
    if (!start_) {
      start_ = edges.front().time;
      levels_ = edges.front().high;
      if (screens_) {
        screens_->start(*start_);
      }
      if (options_.power_on) {
        judge_->power_on(*options_.power_on, *options_.power_on >= *start_);
        if (*options_.power_on >= *start_) {
          tell(rules::JudgeCall::at(Kind::kPowerOn, *start_));
        }
      }
    }
    if (options_.count_edges) {
      count_edges(edges);
    }
    decode(filter_ ? filter_->feed(edges) : edges);
  }

  void catch_up(Instant now) {
    flush(now);
    if (screens_) {
      screens_->advance(now);
    }
  }

  void finish(Instant end) {
    end_ = end;
    flush(end);
    if (screens_) {
      screens_->finish(end);
    }
    // What is judged only now belongs to whatever part the user chose.
    ledger_.advance(std::clamp(end, options_.from, options_.to));
    judge_->finish(end);
    if (filter_) {
      filter_->report(ledger_);
    }
  }

  void skip_gap(Instant from, Instant to) {
    keep_screen_before(from);
    flush(from);
    judge_->finish(from);
    if (from <= options_.to && to > options_.from) {
      ledger_.undecided(Rule::kCaptureComplete, std::max(from, options_.from), [&] {
        return Explanation{
            fmt::format("The analyzer has no data from {} to {}. What follows is judged as a "
                        "capture of its own.",
                        to_string(from), to_string(to)),
            "Capture again in one piece, or judge one side of the gap with --from or --to."};
      });
    }
    lost_before_gap_ = lost_before_gap_ || judge_->likely_screen();
    judge_ = make_judge();
    tell({Kind::kGap, {.begin = from, .end = to}});
    decoder_ = bus::make_decoder(*module_, settings_, *this, ledger_);
  }

  void take(const Transfer& transfer) override {
    if (needs_care_) [[unlikely]] {
      take_with_care(transfer);
    } else {
      judge(transfer);
      show(transfer);
    }
  }

  void take_all(std::span<const Transfer> transfers) override {
    if (goes_one_by_one_) {
      for (const Transfer& transfer : transfers) {
        take(transfer);
      }
      return;
    }
    reports::Counts counts = counts_;
    for (const Transfer& transfer : transfers) {
      count(transfer, counts);
    }
    counts_ = counts;
    judge_->take_all(transfers);
    for (Observer* observer : watching_) {
      observer->on_transfers(transfers, *judge_, ledger_);
    }
  }

  void lose_step(Instant when) override {
    lose_step_of(when, ChipSet::first(module_->glass.panel.chip_count()));
  }

  void lose_step_of(Instant when, ChipSet chips) override {
    judge_->lose_step_of(when, chips);
    tell({Kind::kLoseStep, {.begin = when, .end = when, .chips = chips}});
  }

  void take_stray(const Transfer& nibble) override {
    judge_->take_stray(nibble);
    tell({Kind::kTakeStray, nibble});
  }

  void note_other_device(const OtherDevice& device) override {
    OtherDevice& total = other_devices_[device.address];
    total = {device.address, total.messages + device.messages,
             total.acknowledged + device.acknowledged};
  }

  void reset(Instant when) override {
    keep_screen_before(when);
    judge_->reset(when);
    tell(rules::JudgeCall::at(Kind::kReset, when));
  }

  reports::Result result(bool decided);

 private:
  using Kind = rules::JudgeCall::Kind;

  [[gnu::noinline]] void take_with_care(Transfer transfer) {
    transfer.unknown |= hidden_bits_;
    keep_screen_before(transfer.end);
    judge(transfer);
    tell({Kind::kTake, transfer, judge_->has_listing()});
    show(transfer);
  }

  void judge(const Transfer& transfer) {
    ledger_.advance(transfer.begin);
    if (ledger_.covers(transfer.begin)) {
      count(transfer, counts_);
    }
    judge_->take(transfer);
  }

  void show(const Transfer& transfer) {
    for (Observer* observer : watching_) {
      observer->on_transfer(transfer, *judge_, ledger_);
    }
  }

  // Passes what the judge was told to the stages that run a judge of their own behind it.
  void tell(const rules::JudgeCall& call) {
    if (recorder_) {
      recorder_->on_call(call);
    }
    if (screens_ && !screens_->is_spent()) {
      screens_->take(call, call.kind == Kind::kTake ? judge_->touch() : rules::Touch{});
    }
  }

  rules::Conditions conditions() const {
    rules::Conditions conditions{
        settings_, options_.oscillator.value_or(*module_->controller.oscillator.typical)};
    conditions.bus.resolution = has_times_ ? settings_.resolution : ledger_.resolution();
    return conditions;
  }

  std::unique_ptr<rules::ControllerJudge> make_judge() {
    return rules::make_judge(*module_, conditions(), ledger_);
  }

  void flush(Instant now) {
    if (filter_) {
      decode(filter_->flush());
    }
    if (decoder_) {
      decoder_->finish(now);
    }
  }

  void count_edges(std::span<const Edge> edges) {
    for (const Edge& edge : edges) {
      for (std::uint32_t bits = (edge.high ^ levels_).bits(); bits != 0; bits &= bits - 1) {
        ++edge_counts_[static_cast<std::size_t>(std::countr_zero(bits))];
      }
      levels_ = edge.high;
    }
  }

  void decode(std::span<const Edge> edges) {
    std::erase_if(watching_, [](const Observer* observer) { return observer->has_seen_enough(); });
    // Observers keep a window of edges, so they must not run far ahead of the findings.
    const std::size_t piece = watching_.empty() ? edges.size() : 1024;
    for (std::size_t at = 0; at < edges.size(); at += piece) {
      const std::span<const Edge> some = edges.subspan(at, std::min(piece, edges.size() - at));
      for (Observer* observer : watching_) {
        observer->on_edges(some, ledger_);
      }
      if (settings_.captured.has(Signal::kVdd)) {
        decode_while_powered(some);
      } else {
        decoder_->feed(some);
      }
    }
  }

  // Each time the supply comes up the module starts afresh, and so does its decoder.
  void decode_while_powered(std::span<const Edge> edges) {
    while (!edges.empty()) {
      const bool powered = edges.front().high.has(Signal::kVdd);
      const Instant when = edges.front().time;
      if (powered && !decoder_) {
        keep_screen_before(when);
        judge_->power_on(when, true);
        tell(rules::JudgeCall::at(Kind::kPowerOn, when));
        decoder_ = bus::make_decoder(*module_, settings_, *this, ledger_);
      } else if (!powered && decoder_) {
        decoder_->finish(when);
        decoder_.reset();
      }
      const auto change = std::find_if(edges.begin(), edges.end(), [&](const Edge& edge) {
        return edge.high.has(Signal::kVdd) != powered;
      });
      if (powered) {
        decoder_->feed({edges.begin(), change});
      } else if (change - edges.begin() > 1) {
        ledger_.assumed("What the pins did while VDD was low is not judged.");
      }
      edges = {change, edges.end()};
    }
  }

  void keep_screen_before(Instant change) {
    if (options_.screen_at && change > *options_.screen_at && !earlier_screen_) {
      earlier_screen_ = judge_->screen();
      earlier_likely_screen_ = judge_->likely_screen();
    }
  }

  reports::CaptureSummary summary() const;

  const Module* module_;
  std::uint8_t hidden_bits_;
  Options options_;
  bus::Settings settings_;
  rules::Ledger ledger_;
  screens::Expectation expectation_;
  std::unique_ptr<screens::ScreenWatch> screens_;
  std::unique_ptr<rules::ControllerJudge> judge_;
  std::unique_ptr<capture::EdgeSink> decoder_;  // null while the supply is off
  std::optional<GlitchFilter> filter_;
  std::unique_ptr<EvidenceRecorder> recorder_;
  std::vector<Observer*> observers_;
  std::vector<Observer*> watching_;  // those that have not seen enough
  std::optional<Instant> start_;
  Instant end_;
  SignalSet levels_;
  std::array<std::uint64_t, kSignalCount> edge_counts_{};
  reports::Counts counts_;
  std::map<std::uint8_t, OtherDevice> other_devices_;
  std::optional<Screen> earlier_screen_;
  std::optional<Screen> earlier_likely_screen_;
  bool has_times_ = true;
  bool needs_care_ = false;       // take() has more to do than judge and show
  bool goes_one_by_one_ = false;  // so take_all() cannot pass transfers on together
  bool lost_before_gap_ = false;  // a typical module lost a transfer that an earlier judge saw
};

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
