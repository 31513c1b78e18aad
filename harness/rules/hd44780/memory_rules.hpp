#pragma once

#include "lcdcheck/harness/rules/controller_judge.hpp"
#include "lcdcheck/harness/rules/hd44780/step.hpp"

namespace lcdcheck::rules::character {

// RAM and the address counter: address.range and readback.match.
class MemoryRules {
 public:
  MemoryRules(const Module& module, Bus bus, Ledger& ledger);

  // `latest_ready` is when a legal module must have finished the last instruction.
  void take(const Step& step, Instant latest_ready);
  void take_next_character(std::uint8_t code, std::uint8_t address) {
    written_ = code;
    counter_before_ = {controller::Ram::kDisplay, address};
    ledger_->kept(Rule::kAddressRange);
  }
  // What the module holds can no longer be worked out, until the next init.
  void lose_step() { in_step_ = false; }

 private:
  void judge_address(const Step& step);
  void judge_data(const Step& step);
  void judge_counter(const Step& step, Instant latest_ready);
  bool is_hosts_echo(const Transfer& status);
  void mismatch(const Step& step, FunctionRef<std::string()> message);

  const Module* module_;
  Ledger* ledger_;
  Duration address_update_;
  std::optional<controller::Location> counter_before_;  // the last transfer's
  std::optional<std::uint8_t> part_id_;
  bool by_nibbles_;
  bool after_status_ = false;
  std::optional<std::uint8_t> written_;  // the last byte that the host drove
  bool flag_is_driven_ = false;          // DB7 has been seen to leave the host's level
  bool address_is_driven_ = false;       // and so has one of the other lines
  bool in_step_ = true;
  bool undefined_ = false;  // the address is lost, or was used where no RAM is
};

}  // namespace lcdcheck::rules::character
