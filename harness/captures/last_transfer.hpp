#pragma once

#include <optional>
#include <vector>

#include "lcdcheck/harness/analysis/verifier.hpp"

namespace lcdcheck::captures {

// A text file that was cut at a line end is still well formed. What gives it away is that its
// lines mostly belong to transfers, so that it then stops in the middle of one.
class LastTransfer final : public analysis::Observer {
 public:
  explicit LastTransfer(Bus bus) : bus_(bus) {}

  void on_edges(std::span<const Edge> edges, const rules::Ledger& ledger) override;
  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;
  bool looks_at_the_judge() const override { return false; }

  // For a capture that stops at `end`, after the verifier has finished.
  std::optional<Explanation> explain_cut(Instant end) const;

 private:
  bool is_under_way() const;

  Bus bus_;
  std::optional<Edge> first_;
  std::vector<Edge> edges_;      // the latest
  std::optional<Instant> done_;  // when the last whole transfer ended
};

}  // namespace lcdcheck::captures
