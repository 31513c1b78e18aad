#pragma once

#include <vector>

#include "lcdcheck/harness/rules/common/step.hpp"
#include "lcdcheck/harness/rules/controller_judge.hpp"

namespace lcdcheck::rules {

// Holds each init against the flows that the spec lists: init.sequence and advice.init_flow.
class InitFlowRules {
 public:
  InitFlowRules(const Module& module, Bus bus, Ledger& ledger);

  // An init must come next.
  void power_on();
  // `draws` marks a write that is meant for the glass, by which time the init must be complete.
  void take(const Step& step, bool draws) {
    const bool has_nothing_to_learn =
        latest_ == nullptr && !in_opening_ && !first_write_ && (wrote_text_ || opening_.empty());
    if (!step.transfer.is_data() || !has_nothing_to_learn) {
      follow(step, draws);
    }
  }
  // Judges the init under way, if any.
  void close();

 private:
  // An instruction of the init, and the wait after it.
  struct Sent {
    const Instruction* instruction = nullptr;
    Transfer transfer;
    std::optional<Instant> next;
    bool shown_ready = false;
  };

  // How the init lines up with one flow.
  struct Match {
    const InitFlow* flow = nullptr;
    std::vector<const Sent*> sent;  // for each step; null where it is missing
    std::size_t opening_steps = 0;
    std::size_t opening_found = 0;
    std::size_t short_waits = 0;
  };

  [[gnu::noinline]] void follow(const Step& step, bool draws);
  void take_write(const Step& step);
  Match match(const InitFlow& flow) const;
  bool must_wait(const Match& match, std::size_t index) const;
  void judge(const Match& match);
  std::string step_name(const Match& match, std::size_t index) const;

  const Controller* controller_;
  std::vector<const InitFlow*> flows_;
  Ledger* ledger_;
  bool four_bit_;
  std::vector<Sent> opening_;  // the Function Sets
  std::vector<Sent> later_;    // the first of each other instruction
  Sent* latest_ = nullptr;
  bool in_opening_ = false;
  bool demanded_ =
      false;  // nothing but an init explains it, so one Function Set is enough to judge
  bool first_write_ = true;
  bool powered_on_ = false;
  bool wrote_text_ = false;
};

}  // namespace lcdcheck::rules
