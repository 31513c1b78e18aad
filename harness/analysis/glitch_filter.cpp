#include "lcdcheck/harness/analysis/glitch_filter.hpp"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "lcdcheck/spec/hardware/bus.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::analysis {
namespace {

constexpr std::size_t kLongestBurst = 64;
constexpr std::size_t kMostMovedEdges = 4096;

}  // namespace

Duration shortest_legal_pulse(const Module& module, Bus bus, Voltage supply) {
  return module.timing(bus, supply)[description_of(bus).shortest_pulse].min.value_or(Duration{});
}

std::span<const Edge> GlitchFilter::feed(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    take(edge);
  }
  Instant open_from = Instant::max();
  for (const Line& line : lines_) {
    open_from = line.open.empty() ? open_from : std::min(open_from, line.open.front());
  }
  release(static_cast<std::size_t>(std::ranges::lower_bound(pending_, open_from, {}, &Edge::time) -
                                   pending_.begin()));
  return released_;
}

std::span<const Edge> GlitchFilter::flush() {
  settle_before(Instant::max());
  release(pending_.size());
  return released_;
}

Duration GlitchFilter::width_for(Signal signal) const {
  return kControlLines.has(signal) ? width_ : std::min(width_, kWidestSpike);
}

void GlitchFilter::take(const Edge& edge) {
  const SignalSet moved = any_in_ ? edge.high ^ last_in_.high : SignalSet{};
  settle_before(edge.time - width_);
  pending_.push_back(edge);
  for (std::uint32_t bits = moved.bits(); bits != 0; bits &= bits - 1) {
    const auto signal = static_cast<Signal>(std::countr_zero(bits));
    Line& line = lines_[static_cast<std::size_t>(signal)];
    if (line.open.size() >= kLongestBurst && (edge.time - line.open.back() > width_for(signal) ||
                                              line.open.size() == 2 * kLongestBurst)) {
      settle(signal);
    }
    line.open.push_back(edge.time);
    ++line.edges;
  }
  open_lines_ = open_lines_ | moved;
  last_in_ = edge;
  any_in_ = true;
}

// Control lines go first, as a spike on one would keep the data's spike of the same moment.
void GlitchFilter::settle_before(Instant time) {
  for (const SignalSet lines : {open_lines_ & kControlLines, open_lines_ - kControlLines}) {
    for (std::uint32_t bits = lines.bits(); bits != 0; bits &= bits - 1) {
      const auto signal = static_cast<Signal>(std::countr_zero(bits));
      if (lines_[static_cast<std::size_t>(signal)].open.back() < time) {
        settle(signal);
        open_lines_ = open_lines_.with(signal, false);
      }
    }
  }
}

void GlitchFilter::settle(Signal signal) {
  std::vector<Instant>& open = lines_[static_cast<std::size_t>(signal)].open;
  for (const Instant time : open) {
    if (!burst_.empty() && time - burst_.back() > width_for(signal)) {
      settle_burst(signal);
    }
    burst_.push_back(time);
  }
  settle_burst(signal);
  open.clear();
}

// The shortest pulse goes first. A spike soon after a real edge makes two short pulses, and to drop
// the other would move that edge.
void GlitchFilter::settle_burst(Signal signal) {
  Line& line = lines_[static_cast<std::size_t>(signal)];
  std::vector<Instant>& burst = burst_;
  while (burst.size() > 1) {
    const auto width_at = [&](std::size_t at) {
      return at + 1 < burst.size() ? burst[at + 1] - burst[at] : kLongestTime;
    };
    std::size_t shortest = 0;
    for (std::size_t at = 1; at + 1 < burst.size(); ++at) {
      // Ringing follows an edge, so of two alike the later one goes.
      shortest = width_at(at) <= width_at(shortest) ? at : shortest;
    }
    const Duration width = width_at(shortest);
    if (width > width_for(signal) || !undo(signal, burst[shortest], burst[shortest + 1])) {
      break;
    }
    ++line.dropped;
    line.dropped_wide += width > 2 * kWidestSpike ? 1U : 0U;
    const Duration alike = std::max(2 * width, kWidestSpike);
    if (moved_edges_.size() < kMostMovedEdges && shortest > 0 && width_at(shortest - 1) <= alike) {
      moved_edges_.push_back({signal, burst[shortest - 1], width + width_at(shortest - 1)});
    }
    if (moved_edges_.size() < kMostMovedEdges && width_at(shortest + 1) <= alike) {
      moved_edges_.push_back({signal, burst[shortest + 2], width + width_at(shortest + 1)});
    }
    const auto first = burst.begin() + static_cast<std::ptrdiff_t>(shortest);
    burst.erase(first, first + 2);
  }
  burst.clear();
}

bool GlitchFilter::undo(Signal signal, Instant from, Instant to) {
  const auto first = std::ranges::lower_bound(pending_, from, {}, &Edge::time);
  const auto last = std::ranges::lower_bound(pending_, to, {}, &Edge::time);
  if (!kControlLines.has(signal) && std::any_of(first, last + 1, [&](const Edge& edge) {
        return ((edge.high ^ first->high) & kControlLines).any();
      })) {
    return false;
  }
  for (Edge& edge : std::span(first, last)) {
    edge.high = edge.high.with(signal, last->high.has(signal));
    edge.unknown = edge.unknown.with(signal, last->unknown.has(signal));
  }
  return true;
}

void GlitchFilter::release(std::size_t count) {
  released_.clear();
  for (const Edge& edge : std::span(pending_).first(count)) {
    if (!any_out_ || edge.high != last_out_.high || edge.unknown != last_out_.unknown) {
      released_.push_back(edge);
      last_out_ = edge;
      any_out_ = true;
    }
  }
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(count));
}

void GlitchFilter::report(rules::Ledger& ledger) const {
  const std::vector<reports::Finding> findings = ledger.findings();
  const auto is_error = [](const reports::Finding& finding) {
    return finding.verdict == Verdict::kFail && info_of(finding.rule).severity == Severity::kError;
  };
  const auto error = std::ranges::find_if(findings, is_error);
  std::uint64_t dropped = 0;
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    const Line& line = lines_[index];
    const auto signal = static_cast<Signal>(index);
    dropped += line.dropped;
    // SDA pulses briefly wherever the host and a device hand it over.
    const bool took_traffic = signal != Signal::kSda && line.dropped_wide >= 4 &&
                              line.dropped_wide * (error != findings.end() ? 40 : 5) >= line.edges;
    if (took_traffic) {
      ledger.broken(
          Rule::kCaptureUnderstood, error != findings.end() ? error->time : last_in_.time, [&] {
            return Explanation{
                fmt::format("The glitch filter dropped {} of the {} pulses on {}, which may be the "
                            "host's own. Give it a width below {}, or leave it out.",
                            line.dropped, line.edges / 2, name_of(signal), to_string(width_)),
                "The filter is for pulses far shorter than any that the host means to make."};
          });
    }
  }
  ledger.assumed(fmt::format("The glitch filter dropped {} of {} or less.",
                             counted(dropped, "pulse"), to_string(width_)));
  for (const reports::Finding& finding : findings) {
    const auto moved = std::ranges::find_if(moved_edges_, [&](const MovedEdge& edge) {
      const std::optional<reports::MeasuredInterval>& interval = finding.interval;
      return interval && (interval->from == edge.time || interval->to == edge.time) &&
             std::chrono::abs(interval->to - interval->from - interval->limit) <=
                 edge.doubt + interval->uncertainty;
    });
    if (is_error(finding) && moved != moved_edges_.end()) {
      ledger.broken(Rule::kCaptureUnderstood, finding.time, [&] {
        return Explanation{
            fmt::format("A spike on {} hides where its edge at {} really is. Capture again with a "
                        "shorter ground lead.",
                        name_of(moved->signal), to_string(moved->time)),
            "The glitch filter had to choose between edges that are close together."};
      });
      return;
    }
  }
}

}  // namespace lcdcheck::analysis
