#include "lcdcheck/harness/captures/edge_stream.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstring>
#include <utility>

namespace lcdcheck::captures {
namespace {

// Each wire is routed to its signal's bit, so a change is an edge already, but for the ties.
void copy_with_ties(std::span<const capture::Change> changes, SignalSet tied_high, Edge* edges) {
  static_assert(sizeof(Edge) == sizeof(capture::Change) &&
                offsetof(Edge, high) == offsetof(capture::Change, high) &&
                offsetof(Edge, unknown) == offsetof(capture::Change, unknown));
  using Vector [[gnu::vector_size(sizeof(Edge))]] = std::uint32_t;
  const auto ties = std::bit_cast<Vector>(Edge{.high = tied_high});
#pragma GCC unroll 8
  for (const capture::Change& change : changes) {
    Vector words;
    std::memcpy(&words, &change, sizeof words);
    words |= ties;
    std::memcpy(static_cast<void*>(edges++), &words, sizeof words);
  }
}

}  // namespace

EdgeStream::EdgeStream(capture::Reader& reader, const wiring::Wiring& wiring,
                       analysis::Verifier& verifier)
    : verifier_(&verifier),
      tied_high_(wiring.tied_high - wiring.captured()),
      inverted_(wiring.inverted),
      gap_mark_(reader.header().marks_gaps ? wiring.captured() : SignalSet{}) {
  for (const auto& [signal, wire] : wiring.wires) {
    reader.route(wire, SignalSet{signal}.bits());
  }
}

void EdgeStream::feed(std::span<const capture::Change> changes) {
  const auto is_gap = [&](const capture::Change& one) { return one.unknown == gap_mark_.bits(); };
  while (!changes.empty()) {
    const auto gap = gap_mark_.any() ? std::ranges::find_if(changes, is_gap) : changes.end();
    feed_whole({changes.begin(), gap});
    if (gap == changes.end()) {
      return;
    }
    // One at either end of the capture hides nothing in between.
    gap_start_ = started_ ? std::optional(gap->time) : std::nullopt;
    changes = {gap + 1, changes.end()};
  }
}

void EdgeStream::feed_whole(std::span<const capture::Change> changes) {
  for (std::size_t at = 0; at < changes.size(); at += edges_.size()) {
    if (const std::optional<Instant> start = std::exchange(gap_start_, std::nullopt)) {
      verifier_->skip_gap(*start, changes.front().time);
    }
    const auto piece = changes.subspan(at, std::min(edges_.size(), changes.size() - at));
    const std::span<Edge> edges = std::span(edges_).first(piece.size());
    copy_with_ties(piece, tied_high_, edges.data());
    for (Edge& edge : edges.first(inverted_.any() ? edges.size() : 0)) {
      edge.high = edge.high ^ (inverted_ - edge.unknown);
    }
    verifier_->feed(edges);
    started_ = true;
  }
}

}  // namespace lcdcheck::captures
