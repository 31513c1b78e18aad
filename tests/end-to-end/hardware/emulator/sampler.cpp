#include "lcdcheck/tests/end-to-end/hardware/emulator/sampler.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace lcdcheck::test {

Sampler::Sampler(Wires& wires, std::vector<Signal> probes, AnalyzerFaults faults)
    : wires_(&wires), probes_(std::move(probes)), faults_(faults) {}

void Sampler::start(std::int64_t hertz, std::size_t sample_size) {
  hertz_ = hertz;
  sample_size_ = sample_size;
  origin_ = wires_->take(edges_);
  known_until_ = origin_;
  next_sample_ = 0;
  wires_->idle(1ms);
}

void Sampler::read(std::vector<std::uint8_t>& bytes, std::size_t most) {
  if (next_sample_ >= sample_at(known_until_)) {
    edges_.erase(edges_.begin(), edges_.begin() + static_cast<std::ptrdiff_t>(next_edge_));
    next_edge_ = 0;
    known_until_ = wires_->take(edges_);
  }
  while (bytes.size() + sample_size_ <= most && !has_stalled() && !has_disconnected()) {
    if (faults_.drops_from && has_reached(faults_.drops_from)) {
      next_sample_ = sample_at(origin_ + *faults_.drops_from + faults_.dropped);
      faults_.drops_from.reset();
    }
    for (; next_edge_ < edges_.size() && sample_at(edges_[next_edge_].time) <= next_sample_;
         ++next_edge_) {
      levels_ = edges_[next_edge_].high;
    }
    Instant until = next_edge_ < edges_.size() ? edges_[next_edge_].time : known_until_;
    for (const auto& fault : {faults_.drops_from, faults_.stalls_at, faults_.disconnects_at}) {
      until = fault ? std::min(until, origin_ + *fault) : until;
    }
    const std::int64_t count =
        std::min(sample_at(until) - next_sample_,
                 static_cast<std::int64_t>((most - bytes.size()) / sample_size_));
    if (count <= 0) {
      return;
    }
    append(bytes, static_cast<std::size_t>(count));
    next_sample_ += count;
  }
}

void Sampler::idle_for(std::size_t bytes) {
  wires_->idle(period_of({hertz_}) * static_cast<std::int64_t>(bytes / sample_size_));
}

bool Sampler::has_reached(std::optional<Duration> time) const {
  return time && next_sample_ >= sample_at(origin_ + *time);
}

std::int64_t Sampler::sample_at(Instant time) const {
  constexpr std::int64_t kSecond = Duration{1s}.count();
  const auto elapsed = static_cast<__int128_t>(std::max(time - origin_, Duration{}).count());
  return static_cast<std::int64_t>((elapsed * hertz_ + kSecond - 1) / kSecond);
}

void Sampler::append(std::vector<std::uint8_t>& bytes, std::size_t count) const {
  const SignalSet seen = (levels_ - faults_.stuck_low) | faults_.stuck_high;
  unsigned word = 0;
  for (std::size_t channel = 0; channel < probes_.size(); ++channel) {
    word |= (seen.has(probes_[channel]) ? 1U : 0U) << channel;
  }
  const std::size_t size = count * sample_size_;
  bytes.resize(bytes.size() + size);
  std::uint8_t* run = &bytes[bytes.size() - size];
  for (std::size_t byte = 0; byte < sample_size_; ++byte) {
    run[byte] = static_cast<std::uint8_t>(word >> (8 * byte));
  }
  // Doubling stays quick under a sanitizer.
  for (std::size_t filled = sample_size_; filled < size; filled *= 2) {
    std::memcpy(run + filled, run, std::min(filled, size - filled));
  }
}

}  // namespace lcdcheck::test
