#pragma once

#include <vector>

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/wiring/common/search.hpp"

namespace lcdcheck::wiring {

struct Write {
  std::uint8_t value = 0;
  bool is_data = false;
};

// Watches the first transfers of a decode, to tell firmware's traffic from nonsense.
class SenseMeter final : public analysis::Observer {
 public:
  SenseMeter(const Module& module, Bus bus) : model_(traffic::make_model(module, bus)), bus_(bus) {}

  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;
  bool looks_at_the_judge() const override { return false; }
  bool has_seen_enough() const override { return writes_.size() >= kEnoughWrites; }

  const traffic::Model& model() const { return *model_; }
  // The first whole bytes that were written.
  std::span<const Write> writes() const { return writes_; }
  // The text that was written a nibble at a time to a chip in 8-bit mode, in the upper halves.
  std::span<const std::uint8_t> lone_data() const { return lone_data_; }
  bool saw_init() const;
  // Whether the commands are such as no firmware would send; or, with none, the data is no text.
  bool is_gibberish() const;
  // How much less surprising the writes were than random ones.
  Bits evidence() const;
  // Whether the result of this decode is bad in the ways that a wrong wiring causes.
  bool makes_little_sense(const reports::Result& result) const;
  // The same, or two swapped lines would make more sense of it.
  bool suggests_miswiring(const reports::Result& result) const;
  // Equal for two decodes that found the same writes.
  std::uint64_t fingerprint() const;

 private:
  static constexpr std::size_t kEnoughWrites = 1024;

  struct Sense {
    Bits evidence = 0;
    Bits command_surprise = 0;
    std::size_t commands = 0;
    bool has_init = false;
  };

  // With the bits of each byte passed through `rewire`.
  template <class Rewire>
  Sense sense_of(const Rewire& rewire) const;
  Bits best_with_two_lines_swapped() const;

  std::unique_ptr<traffic::Model> model_;
  Bus bus_;
  std::vector<Write> writes_;
  std::vector<std::uint8_t> lone_data_;
};

// What came of decoding a sample under one wiring.
struct Trial {
  Bits evidence = 0;  // from the bytes written
  Bits merit = 0;     // from the rules: for an init and read-backs that fit, against what does not
  bool nonsense = false;
  bool fails = false;
  bool garbled = false;  // it breaks a rule that a wrong wiring would
  bool blames_module = false;
  bool unproven_reads = false;  // nothing shows that they are reads
  std::uint64_t transfers = 0;
  std::uint64_t repeats = 0;  // writes of the same byte as the one before
  std::uint64_t fingerprint = 0;

  Bits score() const { return evidence + merit; }
};

analysis::Probe probe_of(const Wiring& wiring, Duration resolution);

// Runs the edges through the real pipeline, for `meter` to see.
Trial try_edges(std::span<const Edge> edges, Instant end, const Module& module,
                const analysis::Probe& probe, const analysis::Options& options, SenseMeter& meter);

// Decodes the start of the sample with the real pipeline.
Trial try_wiring(const Sample& sample, const Module& module, const Wiring& wiring);

}  // namespace lcdcheck::wiring
