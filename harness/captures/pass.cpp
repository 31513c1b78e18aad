#include "lcdcheck/harness/captures/pass.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <future>

#include "lcdcheck/harness/captures/edge_stream.hpp"
#include "lcdcheck/harness/captures/last_transfer.hpp"
#include "lcdcheck/harness/wiring/assumptions.hpp"
#include "lcdcheck/harness/wiring/map_text.hpp"

namespace lcdcheck::captures {
namespace {

reports::CaptureSummary summarise(const capture::Source& source, const capture::Reader& reader) {
  const capture::Header& header = reader.header();
  const capture::Totals totals = reader.totals();
  reports::CaptureSummary summary{.name = source.name(),
                                  .format = header.format,
                                  .start = totals.start,
                                  .duration = totals.end - totals.start,
                                  .resolution = header.resolution,
                                  .damage = totals.damage,
                                  .is_log = header.log != nullptr,
                                  .has_times = !header.log || header.log->resolution().has_value()};
  for (std::size_t index = 0; index < header.channels.size(); ++index) {
    summary.channels.push_back({header.channels[index].name, totals.edges[index], ""});
  }
  return summary;
}

void name_signals(reports::CaptureSummary& summary, const wiring::Wiring& wiring) {
  for (const auto& [signal, wire] : wiring.wires) {
    std::string& names = summary.channels[wire.channel].signal;
    if (!names.empty() && SignalSet{signal}.data() != 0) {
      names.resize(std::min(names.size(), names.find("..")));
      names += "..";
    } else if (!names.empty()) {
      names += ",";
    }
    names += name_of(signal);
  }
}

// A log's waveform is our own drawing, and so are the acknowledges of one that lists none.
void drop_what_was_drawn(const capture::Header& header, reports::Result& result) {
  for (reports::Finding& finding : result.findings) {
    finding.waveform.reset();
  }
  for (reports::RuleResult& rule : result.rules) {
    if (rule.rule == Rule::kI2cAck && rule.verdict == Verdict::kPass &&
        !header.lists_acknowledges) {
      rule = {.rule = rule.rule, .blame = rule.blame, .source = rule.source};
    }
  }
}

// One module's verifier, with what watches it.
class Pipeline {
 public:
  Pipeline(capture::Reader& reader, const Module& module, const wiring::Wiring& wiring,
           const analysis::Probe& probe, const analysis::Options& options,
           analysis::Observer* observer)
      : pass_{.meter = std::make_unique<wiring::SenseMeter>(module, wiring.bus),
              .lines = std::make_unique<probes::LineWatch>(module, probe, options),
              .transcript = std::make_unique<recognition::Transcript>(wiring.bus)},
        last_(wiring.bus),
        verifier_(module, probe, options),
        stream_(reader, wiring, verifier_) {
    verifier_.observe(*pass_.transcript);
    verifier_.observe(*pass_.meter);
    verifier_.observe(*pass_.lines);
    if (reader.header().open_ended) {
      verifier_.observe(last_);
    }
    if (observer != nullptr) {
      verifier_.observe(*observer);
    }
    for (const std::string& assumption : reader.header().assumptions) {
      verifier_.ledger().assumed(assumption);
    }
  }

  void feed(std::span<const capture::Change> block) { stream_.feed(block); }

  Pass finish(const capture::Reader& reader, const reports::CaptureSummary& summary,
              const analysis::Options& options) {
    const Instant end = summary.start + summary.duration;
    verifier_.finish(end);
    if (!summary.damage.empty()) {
      verifier_.ledger().undecided(
          Rule::kCaptureComplete, std::clamp(end, options.from, options.to),
          [&] { return Explanation{"Only part of the capture was judged: " + summary.damage}; });
    } else if (const auto cut = reader.totals().has_end ? std::nullopt : last_.explain_cut(end)) {
      verifier_.ledger().undecided(Rule::kCaptureComplete, end, [&] { return *cut; });
    }
    pass_.result = verifier_.result();
    if (reader.header().log) {
      drop_what_was_drawn(reader.header(), pass_.result);
    }
    pass_.result.label = summary.name;
    pass_.result.capture = summary;
    return std::move(pass_);
  }

 private:
  Pass pass_;
  LastTransfer last_;
  analysis::Verifier verifier_;
  EdgeStream stream_;
};

void feed_side_by_side(std::deque<Pipeline>& pipelines, std::span<const capture::Change> block) {
  std::atomic<std::size_t> next = 0;
  const auto feed = [&] {
    for (std::size_t index = next++; index < pipelines.size(); index = next++) {
      pipelines[index].feed(block);
    }
  };
  std::future<void> others;
  if (pipelines.size() > 1) {
    others = std::async(std::launch::async, feed);
  }
  feed();
  if (others.valid()) {
    others.get();
  }
}

}  // namespace

std::vector<Pass> run_passes(const capture::Source& source, capture::Reader& reader,
                             const std::vector<const Module*>& modules,
                             const wiring::Wiring& wiring, const Job& job,
                             analysis::Observer* observer) {
  const capture::Header& header = reader.header();
  analysis::Options options = job.analysis;
  options.count_edges = false;
  analysis::Probe probe = wiring::probe_of(wiring, header.resolution);
  probe.log = header.log;
  std::deque<Pipeline> pipelines;
  for (const Module* module : modules) {
    pipelines.emplace_back(reader, *module, wiring, probe, options,
                           pipelines.empty() ? observer : nullptr);
  }
  std::optional<Instant> start;
  for (auto block = reader.next(); !block.empty(); block = reader.next()) {
    feed_side_by_side(pipelines, block);
    start = start.value_or(block.front().time);
    if (job.progress) {
      job.progress(block.back().time - *start);
    }
  }
  reports::CaptureSummary summary = summarise(source, reader);
  name_signals(summary, wiring);
  summary.inferred_map = wiring.inferred ? wiring::to_map(wiring, header) : "";
  std::vector<Pass> passes;
  passes.reserve(pipelines.size());
  for (Pipeline& pipeline : pipelines) {
    passes.push_back(pipeline.finish(reader, summary, options));
    if (const auto order = wiring::assumed_order_of_enables(wiring, header, job.wiring.map)) {
      passes.back().result.assumptions.push_back(*order);
    }
  }
  return passes;
}

reports::CaptureSummary describe(const capture::Source& source) {
  const std::unique_ptr<capture::Reader> reader = source.open();
  reader->select({});
  while (!reader->next().empty()) {
  }
  return summarise(source, *reader);
}

}  // namespace lcdcheck::captures
