#include "lcdcheck/decoders/capture/live/mailbox.hpp"

#include <utility>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {

Mailbox::Mailbox(std::string name, Duration timeout, SignalSet tied_high)
    : name_(std::move(name)),
      timeout_(std::chrono::ceil<std::chrono::milliseconds>(timeout)),
      tied_high_(tied_high) {}

bool Mailbox::ready() {
  std::unique_lock lock(mutex_);
  ready_ = true;
  changed_.notify_all();
  changed_.wait(lock, [&] { return start_wanted_ || stop_wanted_; });
  return !stop_wanted_;
}

void Mailbox::deliver(std::span<const Change> changes, Instant reached) {
  // Making the device wait instead would lose samples, and not every driver would say so.
  constexpr std::size_t kMostWaitingEdges = std::size_t{1} << 23U;
  const std::lock_guard lock(mutex_);
  if (edges_.size() > kMostWaitingEdges) {
    throw StationFault(
        "the {} sees edges faster than they can be judged; look for a probe that floats or is on "
        "a free-running clock",
        name_);
  }
  for (const Change& change : changes) {
    edges_.push_back({change.time, SignalSet::from_bits(change.high) | tied_high_, {}});
  }
  if (reached > reached_) {
    reached_ = reached;
    last_heard_ = Clock::now();
    changed_.notify_all();
  }
}

bool Mailbox::stop_wanted() const {
  const std::lock_guard lock(mutex_);
  return stop_wanted_;
}

void Mailbox::close(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  failure_ = std::move(failure);
  closed_ = true;
  changed_.notify_all();
}

void Mailbox::await_ready() {
  std::unique_lock lock(mutex_);
  if (!changed_.wait_for(lock, timeout_, [&] { return ready_ || closed_; })) {
    throw StationFault("the {} did not answer within {}; check its power and its connection", name_,
                       to_string(Duration(timeout_)));
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

void Mailbox::start() {
  std::unique_lock lock(mutex_);
  start_wanted_ = true;
  last_heard_ = Clock::now();
  changed_.notify_all();
  while (reached_ == Instant{}) {
    check();
    changed_.wait_for(lock, 50ms);
  }
}

Instant Mailbox::take(std::vector<Edge>& edges, std::chrono::milliseconds longest_wait) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, longest_wait, [&] { return reached_ > taken_ || closed_; });
  // What arrived before a failure is still good.
  if (reached_ == taken_) {
    check();
  }
  edges.clear();
  edges.swap(edges_);
  taken_ = reached_;
  return reached_;
}

bool Mailbox::stop() {
  std::unique_lock lock(mutex_);
  stop_wanted_ = true;
  changed_.notify_all();
  return changed_.wait_for(lock, 1s, [&] { return closed_; });
}

void Mailbox::check() const {
  constexpr std::string_view kCure =
      "check its cable, give it a USB port of its own, or lower the fixture's sample_rate";
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  if (closed_) {
    throw StationFault("the {} ended the capture by itself after {}; {}", name_,
                       to_string(reached_.time_since_epoch()), kCure);
  }
  if (Clock::now() - last_heard_ > timeout_) {
    throw StationFault("the {} has stalled: it sent no samples for {}; {}", name_,
                       to_string(Duration(timeout_)), kCure);
  }
}

}  // namespace lcdcheck::capture
