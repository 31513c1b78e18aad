#include "lcdcheck/harness/analysis/glitch_filter.hpp"

#include <algorithm>
#include <bit>

namespace lcdcheck::analysis {

std::span<const Edge> GlitchFilter::feed(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    take(edge);
  }
  const auto settled =
      std::partition_point(pending_.begin(), pending_.end(),
                           [&](const Edge& edge) { return last_in_.time - edge.time > width_; });
  release(static_cast<std::size_t>(settled - pending_.begin()));
  return released_;
}

std::span<const Edge> GlitchFilter::flush() {
  release(pending_.size());
  return released_;
}

void GlitchFilter::take(const Edge& edge) {
  using enum Signal;
  constexpr SignalSet kFiltered{kE, kCsb, kSclk, kScl, kSda, kWr, kRd, kCe, kReset, kHalt, kVdd};
  const SignalSet moved = any_in_ ? (edge.high ^ last_in_.high) & kFiltered : SignalSet{};
  for (std::uint32_t bits = moved.bits(); bits != 0; bits &= bits - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(bits));
    const auto signal = static_cast<Signal>(index);
    const bool glitch = open_.has(signal) && edge.time - changed_at_[index] <= width_;
    for (auto undone = pending_.rbegin();
         glitch && undone != pending_.rend() && undone->time >= changed_at_[index]; ++undone) {
      undone->high = undone->high.with(signal, edge.high.has(signal));
      undone->unknown = undone->unknown.with(signal, edge.unknown.has(signal));
    }
    dropped_ += glitch ? 1U : 0U;
    open_ = open_.with(signal, !glitch);
    changed_at_[index] = edge.time;
  }
  pending_.push_back(edge);
  last_in_ = edge;
  any_in_ = true;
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

}  // namespace lcdcheck::analysis
