#include "lcdcheck/harness/wiring/trial.hpp"

#include <algorithm>

namespace lcdcheck::wiring {

void SenseMeter::on_transfer(const Transfer& transfer, const rules::ControllerJudge& /*judge*/,
                             const rules::Ledger& /*ledger*/) {
  constexpr std::size_t kEnoughWrites = 1024;
  if (writes_ == kEnoughWrites || !transfer.is_write() || transfer.lone_nibble) {
    return;
  }
  ++writes_;
  const Bits bits = surprise_.of(transfer, context_);
  evidence_ += kRandomByte - bits;
  if (!transfer.is_data()) {
    ++commands_;
    command_surprise_ += bits;
  }
  fingerprint_ = fingerprint_ * 1'000'003 + transfer.value + (transfer.is_data() ? 257U : 1U);
}

bool SenseMeter::suggests_miswiring(const reports::Result& result) const {
  const bool garbled = std::any_of(result.rules.begin(), result.rules.end(), [](const auto& one) {
    using enum Rule;
    constexpr std::array kSigns{kNibbleSync,       kInitFunctionSet, kSerialPartialByte,
                                kCommandUndefined, kCommandOperands, kAddressRange,
                                kAdviceDisplayOff};
    return one.failed != 0 && std::find(kSigns.begin(), kSigns.end(), one.rule) != kSigns.end();
  });
  return garbled || commands_ == 0 ||
         command_surprise_ > (kRandomByte + 1) * static_cast<Bits>(commands_) ||
         (evidence_ < 0 && command_surprise_ > (kRandomByte - 1) * static_cast<Bits>(commands_));
}

Trial try_wiring(const Sample& sample, const Module& module, const Wiring& wiring) {
  if (sample.changes.empty()) {
    return {.nonsense = true};
  }
  SenseMeter meter(module, wiring.bus);
  analysis::Verifier verifier(module, {wiring.bus, wiring.captured(), sample.resolution},
                              {.count_edges = false});
  verifier.observe(meter);
  Translator translator(wiring, sample.wires);
  verifier.feed(translator.translate(sample.changes));
  verifier.finish(sample.changes.back().time);
  return {meter.evidence(), meter.suggests_miswiring(verifier.result()), meter.fingerprint()};
}

}  // namespace lcdcheck::wiring
