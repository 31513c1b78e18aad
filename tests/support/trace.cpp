#include "lcdcheck/tests/support/trace.hpp"

#include <fmt/core.h>

namespace lcdcheck::test {
namespace {

// Of several states at one time only the last is seen, and one that changes nothing is no edge.
void append_state(std::vector<Edge>& edges, Instant time, SignalSet high) {
  if (!edges.empty() && edges.back().time == time) {
    edges.pop_back();
  }
  if (edges.empty() || edges.back().high != high) {
    edges.push_back({time, high, {}});
  }
}

}  // namespace

Trace::Trace(SignalSet signals, SignalSet initially_high)
    : signals_(signals), initial_(initially_high | (kHighWhenAbsent - signals)) {}

void Trace::set(Instant time, Signal signal, bool high) {
  if (signals_.has(signal)) {
    changes_[time][signal] = high;
  }
}

void Trace::set_data(Instant time, std::uint8_t byte) {
  for (unsigned bit = 0; bit < 8; ++bit) {
    set(time, data_line(bit), (byte >> bit & 1) != 0);
  }
}

std::vector<Edge> Trace::edges() const {
  std::vector<Edge> edges{{Instant{}, initial_, {}}};
  SignalSet state = initial_;
  for (const auto& [time, levels] : changes_) {
    for (const auto& [signal, high] : levels) {
      state = state.with(signal, high);
    }
    append_state(edges, time, state);
  }
  return edges;
}

std::vector<Edge> Trace::sampled(Duration period, Duration phase) const {
  std::vector<Edge> seen;
  for (const Edge& edge : edges()) {
    const Duration since_first = std::max(edge.time.time_since_epoch() - phase, Duration{});
    append_state(seen, Instant{(since_first + period - Duration{1}) / period * period}, edge.high);
  }
  return seen;
}

std::string Trace::vcd(Instant end) const {
  const auto code = [](Signal signal) { return static_cast<char>('A' + static_cast<int>(signal)); };
  std::string text = "$timescale 1 ps $end\n$scope module bus $end\n";
  for (const Signal signal : signals_.members()) {
    text += fmt::format("$var wire 1 {} {} $end\n", code(signal), name_of(signal));
  }
  text += "$upscope $end\n$enddefinitions $end\n";
  const std::vector<Edge> all = edges();
  SignalSet before = all.front().high ^ signals_;
  for (const Edge& edge : all) {
    text += fmt::format("#{}\n", edge.time.time_since_epoch().count());
    for (const Signal signal : (edge.high ^ before).members()) {
      text += fmt::format("{:d}{}\n", edge.high.has(signal), code(signal));
    }
    before = edge.high;
  }
  return text + fmt::format("#{}\n", std::max(end, all.back().time).time_since_epoch().count());
}

}  // namespace lcdcheck::test
