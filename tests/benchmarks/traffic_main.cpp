// Writes the benchmark's captures, and times the live path on samples held in memory.
#include <ctime>
#include <fstream>

#include <fmt/core.h>

#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"
#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "traffic.hpp"

namespace lcdcheck::benchmark {
namespace {

// As Saleae Logic 2 exports it: one row a change.
class CsvWriter final : public capture::EdgeSink {
 public:
  CsvWriter(const std::string& path, SignalSet signals) : file_(path), signals_(signals.members()) {
    file_.exceptions(std::ios::failbit | std::ios::badbit);
    file_ << "Time [s]";
    for (const Signal signal : signals_) {
      file_ << ',' << name_of(signal);
    }
    file_ << '\n';
  }

  void feed(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      const std::int64_t nanoseconds = edge.time.time_since_epoch() / 1ns;
      std::string row =
          fmt::format("{}.{:09}", nanoseconds / std::nano::den, nanoseconds % std::nano::den);
      for (const Signal signal : signals_) {
        row += edge.high.has(signal) ? ",1" : ",0";
      }
      file_ << row << '\n';
    }
  }

  void finish(Instant /*end*/) override { file_.close(); }

 private:
  std::ofstream file_;
  std::vector<Signal> signals_;
};

// Samples of 16 channels, as a live analyzer sends them.
class Sampler final : public capture::EdgeSink {
 public:
  Sampler(SignalSet signals, Duration period) : signals_(signals.members()), period_(period) {}

  void feed(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      finish(edge.time);
      level_ = 0;
      for (std::size_t channel = 0; channel < signals_.size(); ++channel) {
        level_ |= static_cast<std::uint16_t>(edge.high.has(signals_[channel]) ? 1U << channel : 0);
      }
    }
  }

  void finish(Instant end) override {
    samples_.resize(static_cast<std::size_t>(end.time_since_epoch() / period_), level_);
  }

  std::span<const std::uint8_t> bytes() const {
    return {reinterpret_cast<const std::uint8_t*>(samples_.data()),
            samples_.size() * sizeof level_};
  }

 private:
  std::vector<Signal> signals_;
  Duration period_;
  std::vector<std::uint16_t> samples_;
  std::uint16_t level_ = 0;
};

// What lcdcheck does with each of libsigrok's packets, but on one thread. Prints the samples for
// each second of CPU time.
int time_live_path(const Traffic& traffic, const Module& module) {
  constexpr std::size_t kPacketSize = 16384;
  const SignalSet signals = signals_of(traffic.bus);
  Sampler sampler{signals, traffic.sample_period};
  draw(traffic, sampler);

  const std::clock_t start = std::clock();
  capture::EdgeFinder finder{capture::SampleClock{frequency_of(traffic.sample_period)}, 2};
  unsigned channel = 0;
  for (const Signal signal : signals.members()) {
    finder.route(channel++, SignalSet{signal}.bits());
  }
  analysis::Verifier verifier{module, {traffic.bus, signals, traffic.sample_period}};
  std::vector<capture::Change> changes;
  std::vector<Edge> edges;
  for (std::span<const std::uint8_t> rest = sampler.bytes(); !rest.empty();) {
    const std::size_t size = std::min(rest.size(), kPacketSize);
    changes.clear();
    edges.clear();
    finder.feed(rest.first(size), changes);
    for (const capture::Change& change : changes) {
      edges.push_back(
          {change.time, SignalSet::from_bits(change.high) | (kHighWhenAbsent - signals)});
    }
    verifier.feed(edges);
    rest = rest.subspan(size);
  }
  verifier.finish(finder.end());
  const reports::Result result = verifier.result();
  const double seconds = static_cast<double>(std::clock() - start + 1) / CLOCKS_PER_SEC;
  fmt::print("{}\n", static_cast<double>(finder.samples()) / seconds);
  return static_cast<int>(result.outcome);
}

int run(const std::vector<std::string>& words) {
  if (words.size() != 6) {
    throw Error{"usage: benchmark_traffic MODULE BUS SAMPLE_RATE BYTE_PERIOD BYTES FILE|live"};
  }
  const Traffic traffic{parse_bus(words[1]), period_of(parse_frequency(words[2])),
                        parse_duration(words[3]), std::stoull(words[4])};
  const std::string& path = words[5];
  if (path == "live") {
    return time_live_path(traffic, load_module(words[0]));
  }
  const SignalSet signals = signals_of(traffic.bus);
  const std::unique_ptr<capture::EdgeSink> writer =
      path.ends_with(".csv") ? std::make_unique<CsvWriter>(path, signals)
                             : capture::open_capture_writer(path, signals, traffic.sample_period);
  draw(traffic, *writer);
  return 0;
}

}  // namespace
}  // namespace lcdcheck::benchmark

int main(int count, char** arguments) {
  try {
    return lcdcheck::benchmark::run({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
