#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/decoders/bus/decoder.hpp"
#include "lcdcheck/harness/rules/controller_judge.hpp"
#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::screens {
class ScreenWatch;
}

namespace lcdcheck::analysis {

// What the user asked for, beyond the module.
struct Options {
  std::optional<Voltage> supply;        // the module's typical one where unset
  std::optional<Frequency> oscillator;  // likewise
  std::optional<Instant> power_on;
  std::optional<std::uint8_t> i2c_address;
  std::string backpack;
  // Drop pulses this short; zero picks a width from the spec.
  std::optional<Duration> glitch_filter;
  Instant from = Instant::min();  // judge only this part
  Instant to = Instant::max();
  std::optional<Instant> screen_at;
  std::vector<Rule> waived;
  bool strict = false;
  std::vector<std::string> expected_texts;
  std::string expected_screen;  // a file: rows of text, or a PBM
  bool keep_evidence = false;   // fill in the timeline and the findings' waveforms
  bool count_edges = true;      // needless where a reader has counted them
  // The module is not the one that was captured, so the rules about that unit are waived.
  bool for_another_module = false;
  std::optional<Effect> fail_on;  // only a broken rule with this effect or a worse one fails
  std::optional<reports::PhotoReading> photo;  // of the glass, at the moment of the screen
  bool keep_screens = false;                   // fill in the screen history
  std::optional<Duration> settle;  // a pause this long always ends a drawing; 100 ms where unset
  std::string scenario;            // a file: the screens that must appear, in order
  std::string scenario_text;       // the YAML itself, if it is not to be read from that file
  std::uint64_t findings_per_rule = rules::kFindingsPerRule;  // later cases are only counted
  bool brief_history = false;  // the screen history ends after some thousands of drawings
};

// Where the edges come from.
struct Probe {
  Bus bus = Bus::kParallel4;
  SignalSet captured;     // in the edges, every other signal stays at its tied level
  Duration resolution{};  // zero where the times are exact
  SignalSet unprobed;     // signals that do move but were not captured, so that bytes are unknown
  std::shared_ptr<const LoggedTimes> log;  // set where the edges are redrawn from a log of bytes
};

// Sees the pipeline at work.
class Observer {
 public:
  virtual ~Observer() = default;
  // Called for each block before it is decoded.
  virtual void on_edges(std::span<const Edge> /*edges*/, const rules::Ledger& /*ledger*/) {}
  // Called after the judge has taken the transfer.
  virtual void on_transfer(const Transfer& /*transfer*/, const rules::ControllerJudge& /*judge*/,
                           const rules::Ledger& /*ledger*/) {}
  // Where no observer looks at it, the judge may take several at once, which is quicker.
  virtual bool looks_at_the_judge() const { return true; }
  virtual void on_transfers(std::span<const Transfer> transfers,
                            const rules::ControllerJudge& judge, const rules::Ledger& ledger) {
    for (const Transfer& transfer : transfers) {
      on_transfer(transfer, judge, ledger);
    }
  }
  // Once this is true, the calls above may stop.
  virtual bool has_seen_enough() const { return false; }
  // Called once, when `result` is otherwise complete.
  virtual void on_result(reports::Result& /*result*/) {}
};

// The one pipeline behind files, live analyzers and the virtual bench: edges in, a Result out.
// The bus decoder looks ahead, so observers see a transfer some time after its edges.
class Verifier final : public capture::EdgeSink {
 public:
  // `module` must outlive the verifier.
  Verifier(const Module& module, const Probe& probe, Options options = {});
  ~Verifier() override;

  // `observer` must outlive the verifier.
  void observe(Observer& observer);
  void feed(std::span<const Edge> edges) override;
  // Nothing is known of this stretch. The next edge is an initial state again.
  void skip_gap(Instant from, Instant to);
  void finish(Instant end) override;

  // For evidence from outside the edges, such as a damaged file.
  rules::Ledger& ledger();
  // Call it once, after finish(). Its capture summary has one channel a captured signal.
  reports::Result result();
  // In place of result(), for a caller with more to tell the verdict policy: it has not yet run.
  reports::Result undecided_result();

  // Decodes what is held back, as if the capture ended now, though more edges may follow. Call it
  // only while the bus rests. The decoder then looks ahead less, so the verdict may differ.
  void catch_up(Instant now);
  // Null unless a history or a scenario was asked for.
  screens::ScreenWatch* screen_watch();

 private:
  class Stages;
  std::unique_ptr<Stages> stages_;
};

}  // namespace lcdcheck::analysis
