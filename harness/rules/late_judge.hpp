#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lcdcheck/harness/rules/controller_judge.hpp"

namespace lcdcheck::rules {

// One thing that a judge is told.
struct JudgeCall {
  enum class Kind : std::uint8_t { kTake, kLoseStep, kTakeStray, kReset, kPowerOn, kGap };

  Kind kind = Kind::kTake;
  Transfer transfer;      // where there is none, only `begin` counts, and for kLoseStep `chips`
  bool is_listed = true;  // for kTake: the first judge had a listing for it

  static JudgeCall at(Kind kind, Instant when) { return {kind, {.begin = when, .end = when}}; }
};

// A second judge that runs behind the first. Drawing a screen is slow, so it lets a stage decide
// afterwards which moments were worth drawing. Its findings are dropped.
class LateJudge {
 public:
  // `module` must outlive it.
  LateJudge(const Module& module, Conditions conditions);
  LateJudge(const LateJudge&) = delete;
  LateJudge& operator=(const LateJudge&) = delete;

  // Queues the call, and returns how many have been queued since the start.
  std::uint64_t add(const JudgeCall& call) {
    transfers_.push_back(call.transfer);
    heads_.push_back({call.kind, call.is_listed});
    return added();
  }
  std::uint64_t added() const { return dropped_ + heads_.size(); }
  std::size_t waiting() const { return added() - made_; }
  // The first since the start is 0. It must not have been made yet.
  JudgeCall call(std::uint64_t number) const {
    const Head head = heads_[number - dropped_];
    return {head.kind, transfers_[number - dropped_], head.is_listed};
  }
  // The judge as it was after that many calls. It cannot go back.
  const ControllerJudge& after(std::uint64_t calls);

 private:
  struct Head {
    JudgeCall::Kind kind;
    bool is_listed;
  };

  void make(const JudgeCall& call);

  const Module* module_;
  Conditions conditions_;
  Ledger ledger_;
  std::unique_ptr<ControllerJudge> judge_;
  // The calls from number `dropped_` on. The transfers lie together, for the judge to take in runs.
  std::vector<Transfer> transfers_;
  std::vector<Head> heads_;
  std::uint64_t dropped_ = 0;
  std::uint64_t made_ = 0;
};

}  // namespace lcdcheck::rules
