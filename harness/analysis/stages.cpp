#include "lcdcheck/harness/analysis/stages.hpp"

#include <algorithm>
#include <bit>

#include "lcdcheck/spec/model/module_bus.hpp"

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

Verifier::Stages::Stages(const Module& module, const Probe& probe, Options options)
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
        screens::Wishes{options_.keep_screens, std::move(scenario), options_.settle, options_.from,
                        options_.to, has_times_, options_.brief_history});
  }
  needs_care_ = hidden_bits_ != 0 || options_.screen_at || recorder_ || screens_;
  goes_one_by_one_ = needs_care_ || !ledger_.covers_everything();
}

void Verifier::Stages::observe(Observer& observer) {
  observers_.push_back(&observer);
  watching_.push_back(&observer);
  goes_one_by_one_ = goes_one_by_one_ || observer.looks_at_the_judge();
}

void Verifier::Stages::feed(std::span<const Edge> edges) {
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

void Verifier::Stages::catch_up(Instant now) {
  flush(now);
  if (screens_) {
    screens_->advance(now);
  }
}

void Verifier::Stages::finish(Instant end) {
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

void Verifier::Stages::skip_gap(Instant from, Instant to) {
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

void Verifier::Stages::take(const Transfer& transfer) {
  if (needs_care_) [[unlikely]] {
    take_with_care(transfer);
  } else {
    judge(transfer);
    show(transfer);
  }
}

void Verifier::Stages::take_all(std::span<const Transfer> transfers) {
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

void Verifier::Stages::lose_step(Instant when) {
  lose_step_of(when, ChipSet::first(module_->glass.panel.chip_count()));
}

void Verifier::Stages::lose_step_of(Instant when, ChipSet chips) {
  judge_->lose_step_of(when, chips);
  tell({Kind::kLoseStep, {.begin = when, .end = when, .chips = chips}});
}

void Verifier::Stages::take_stray(const Transfer& nibble) {
  judge_->take_stray(nibble);
  tell({Kind::kTakeStray, nibble});
}

void Verifier::Stages::note_other_device(const OtherDevice& device) {
  OtherDevice& total = other_devices_[device.address];
  total = {device.address, total.messages + device.messages,
           total.acknowledged + device.acknowledged};
}

void Verifier::Stages::reset(Instant when) {
  keep_screen_before(when);
  judge_->reset(when);
  tell(rules::JudgeCall::at(Kind::kReset, when));
}

void Verifier::Stages::take_with_care(const Transfer& transfer) {
  rules::JudgeCall call{Kind::kTake, transfer};
  if (hidden_bits_ != 0) {
    call.transfer.unknown |= hidden_bits_;
  }
  keep_screen_before(transfer.end);
  judge(call.transfer);
  call.is_listed = judge_->has_listing();
  tell(call);
  show(call.transfer);
}

void Verifier::Stages::judge(const Transfer& transfer) {
  ledger_.advance(transfer.begin);
  if (ledger_.covers(transfer.begin)) {
    count(transfer, counts_);
  }
  judge_->take(transfer);
}

void Verifier::Stages::show(const Transfer& transfer) {
  for (Observer* observer : watching_) {
    observer->on_transfer(transfer, *judge_, ledger_);
  }
}

void Verifier::Stages::tell(const rules::JudgeCall& call) {
  if (recorder_) {
    recorder_->on_call(call);
  }
  if (screens_ && !screens_->is_spent()) {
    screens_->take(call, call.kind == Kind::kTake ? judge_->touch() : rules::Touch{});
  }
}

rules::Conditions Verifier::Stages::conditions() const {
  rules::Conditions conditions{
      settings_, options_.oscillator.value_or(*module_->controller.oscillator.typical)};
  conditions.bus.resolution = has_times_ ? settings_.resolution : ledger_.resolution();
  return conditions;
}

std::unique_ptr<rules::ControllerJudge> Verifier::Stages::make_judge() {
  return rules::make_judge(*module_, conditions(), ledger_);
}

void Verifier::Stages::flush(Instant now) {
  if (filter_) {
    decode(filter_->flush());
  }
  if (decoder_) {
    decoder_->finish(now);
  }
}

void Verifier::Stages::count_edges(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    for (std::uint32_t bits = (edge.high ^ levels_).bits(); bits != 0; bits &= bits - 1) {
      ++edge_counts_[static_cast<std::size_t>(std::countr_zero(bits))];
    }
    levels_ = edge.high;
  }
}

void Verifier::Stages::decode(std::span<const Edge> edges) {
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

void Verifier::Stages::decode_while_powered(std::span<const Edge> edges) {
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

void Verifier::Stages::keep_screen_before(Instant change) {
  if (options_.screen_at && change > *options_.screen_at && !earlier_screen_) {
    earlier_screen_ = judge_->screen();
    earlier_likely_screen_ = judge_->likely_screen();
  }
}

}  // namespace lcdcheck::analysis
