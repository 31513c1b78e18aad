#pragma once

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/wiring/sample.hpp"
#include "lcdcheck/harness/wiring/surprise.hpp"

namespace lcdcheck::wiring {

// Watches the first writes of a decode, to tell firmware's traffic from nonsense.
class SenseMeter final : public analysis::Observer {
 public:
  SenseMeter(const Module& module, Bus bus) : surprise_(module, bus) {}

  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;

  // How much less surprising the writes were than random ones.
  Bits evidence() const { return evidence_; }
  // Whether the result of this decode is bad in the ways that a wrong wiring causes.
  bool suggests_miswiring(const reports::Result& result) const;
  // Equal for two decodes that found the same writes.
  std::uint64_t fingerprint() const { return fingerprint_; }

 private:
  Surprise surprise_;
  Surprise::Context context_;
  Bits evidence_ = 0;
  Bits command_surprise_ = 0;
  std::size_t writes_ = 0;
  std::size_t commands_ = 0;
  std::uint64_t fingerprint_ = 0;
};

struct Trial {
  Bits evidence = 0;
  bool nonsense = false;
  std::uint64_t fingerprint = 0;
};

// Decodes the sample with the real pipeline.
Trial try_wiring(const Sample& sample, const Module& module, const Wiring& wiring);

}  // namespace lcdcheck::wiring
