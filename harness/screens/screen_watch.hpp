#pragma once

#include <cstdint>
#include <optional>

#include "lcdcheck/harness/screens/history.hpp"
#include "lcdcheck/harness/screens/scenario_judge.hpp"

namespace lcdcheck::screens {

// What is asked of the screens over time.
struct Wishes {
  bool keeps_history = false;
  std::optional<Scenario> scenario;
  std::optional<Duration> settle;  // before the scenario's own
  Instant from = Instant::min();   // only the screens of this part count
  Instant to = Instant::max();
  bool has_times = true;  // if not, they only keep the order
  bool is_brief = false;  // the history may end early, to save time
};

// The stage of the pipeline that follows the screen over time: it keeps the history and judges the
// scenario. A pipeline has one only where either is asked for.
class ScreenWatch final : private DrawingSink {
 public:
  // `module` must outlive it.
  ScreenWatch(const Module& module, const rules::Conditions& conditions, Wishes wishes);

  // For the pipeline.
  void start(Instant when);
  // A brief history is full, so take() need no longer be called.
  bool is_spent() const { return dots_left_ && *dots_left_ <= 0; }
  void take(const rules::JudgeCall& call, rules::Touch touch);
  void advance(Instant now);
  void finish(Instant end);
  // Fills in the result's history and scenario, and reports the steps to the ledger.
  void conclude(reports::Result& result, rules::Ledger& ledger);

  // For listening to a live bus.
  // A command is about to restart the board, so what the old firmware still shows does not count.
  void expect_restart() { expects_restart_ = true; }
  // That command has ended. The first deadline counts from here.
  void note_command_end(Instant when);
  // Listening ends before its time.
  void note_early_end() { ends_early_ = true; }
  // Whether more traffic could change the scenario's verdict no more.
  bool is_decided() const;
  const Scenario* scenario() const { return judge_ ? &judge_->scenario() : nullptr; }
  // The last settled screen.
  const std::optional<Drawing>& latest() const { return latest_; }

 private:
  void on_drawing(const Drawing& drawing) override;
  void on_still(Instant until) override;
  bool restarts_scenario(const rules::JudgeCall& call) const;
  void forget_old_firmware(Instant now);
  void hand_on(const Drawing& drawing);

  const Module* module_;
  rules::Conditions conditions_;
  Duration settle_;
  Instant from_;
  Instant to_;
  Instant end_;
  std::optional<Settler> settler_;
  std::optional<HistoryKeeper> history_;
  std::optional<ScenarioJudge> judge_;
  std::optional<Drawing> latest_;
  bool is_before_start_ = false;  // the latest drawing is from before `from_`, and not handed on
  bool is_past_end_ = false;
  bool expects_restart_ = false;
  bool has_restarted_ = false;
  bool is_past_command_ = false;
  bool forgot_screens_ = false;  // which may have been the new firmware's
  std::optional<Instant> command_end_;
  bool ends_early_ = false;
  bool has_gap_ = false;
  std::optional<std::int64_t> dots_left_;  // that a brief history may still draw
};

}  // namespace lcdcheck::screens
