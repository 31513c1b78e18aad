#include "lcdcheck/harness/rules/late_judge.hpp"

#include <utility>

namespace lcdcheck::rules {

LateJudge::LateJudge(const Module& module, Conditions conditions)
    : module_(&module),
      conditions_(std::move(conditions)),
      ledger_({}, conditions_.bus.resolution),
      judge_(make_judge(module, conditions_, ledger_)) {}

const ControllerJudge& LateJudge::after(std::uint64_t calls) {
  while (made_ < calls) {
    std::uint64_t end = made_;
    while (end < calls && heads_[end - dropped_].kind == JudgeCall::Kind::kTake) {
      ++end;
    }
    if (end == made_) {
      make(call(made_++));
    } else {
      judge_->take_all(std::span(transfers_).subspan(made_ - dropped_, end - made_));
      made_ = end;
    }
  }
  // Each is then moved at most once.
  if (const auto done = static_cast<std::ptrdiff_t>(made_ - dropped_);
      2 * done >= std::ssize(heads_)) {
    transfers_.erase(transfers_.begin(), transfers_.begin() + done);
    heads_.erase(heads_.begin(), heads_.begin() + done);
    dropped_ = made_;
  }
  return *judge_;
}

void LateJudge::make(const JudgeCall& call) {
  const Transfer& transfer = call.transfer;
  switch (call.kind) {
    case JudgeCall::Kind::kTake:
      judge_->take(transfer);
      break;
    case JudgeCall::Kind::kLoseStep:
      judge_->lose_step_of(transfer.begin, transfer.chips);
      break;
    case JudgeCall::Kind::kTakeStray:
      judge_->take_stray(transfer);
      break;
    case JudgeCall::Kind::kReset:
      judge_->reset(transfer.begin);
      break;
    case JudgeCall::Kind::kPowerOn:
      judge_->power_on(transfer.begin, true);
      break;
    case JudgeCall::Kind::kGap:
      judge_ = make_judge(*module_, conditions_, ledger_);
      break;
  }
}

}  // namespace lcdcheck::rules
