#pragma once

#include <bitset>

#include "lcdcheck/harness/rules/common/step.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"
#include "lcdcheck/spec/hardware/bus.hpp"

namespace lcdcheck::rules {

// Wires of a parallel bus that never do what working ones would: stuck, or bridged to a neighbour.
class LineAdvice {
 public:
  enum class Data : std::uint8_t { kText, kAnything };

  LineAdvice(Bus bus, Ledger& ledger, Data data = Data::kText);

  void take(const Step& step);
  // The same, for a known byte of data that follows another write.
  void take_data(std::uint8_t value) { data_[value] = true; }
  void finish();

 private:
  void judge_data_lines();

  Ledger* ledger_;
  bool is_text_;
  const BusDescription* bus_;
  std::bitset<256> commands_;  // the values seen
  std::bitset<256> data_;
  std::uint64_t reads_ = 0;
  bool written_ = false;
  bool initialised_ = false;
  std::optional<Instant> first_;
};

}  // namespace lcdcheck::rules
