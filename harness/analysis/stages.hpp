#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "lcdcheck/harness/analysis/glitch_filter.hpp"
#include "lcdcheck/harness/analysis/recorder.hpp"
#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/screens/expectation.hpp"
#include "lcdcheck/harness/screens/screen_watch.hpp"

namespace lcdcheck::analysis {

// The inside of a Verifier. stages.cpp moves edges and transfers through it, and verifier.cpp
// gathers the result.
class Verifier::Stages final : public bus::TransferSink {
 public:
  Stages(const Module& module, const Probe& probe, Options options);
  void observe(Observer& observer);
  rules::Ledger& ledger() { return ledger_; }
  screens::ScreenWatch* screen_watch() { return screens_.get(); }

  void feed(std::span<const Edge> edges);
  void catch_up(Instant now);
  void finish(Instant end);
  void skip_gap(Instant from, Instant to);
  void take(const Transfer& transfer) override;
  void take_all(std::span<const Transfer> transfers) override;
  void lose_step(Instant when) override;
  void lose_step_of(Instant when, ChipSet chips) override;
  void take_stray(const Transfer& nibble) override;
  void note_other_device(const OtherDevice& device) override;
  void reset(Instant when) override;
  reports::Result result(bool decided);

 private:
  using Kind = rules::JudgeCall::Kind;

  [[gnu::noinline]] void take_with_care(const Transfer& transfer);
  void judge(const Transfer& transfer);
  void show(const Transfer& transfer);
  // Passes what the judge was told to the stages that run a judge of their own behind it.
  void tell(const rules::JudgeCall& call);
  rules::Conditions conditions() const;
  std::unique_ptr<rules::ControllerJudge> make_judge();
  void flush(Instant now);
  void count_edges(std::span<const Edge> edges);
  void decode(std::span<const Edge> edges);
  // Each time the supply comes up the module starts afresh, and so does its decoder.
  void decode_while_powered(std::span<const Edge> edges);
  void keep_screen_before(Instant change);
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

}  // namespace lcdcheck::analysis
