#pragma once

#include <array>
#include <span>

#include "lcdcheck/decoders/bus/decoder.hpp"
#include "lcdcheck/decoders/bus/i8080/strobe.hpp"

namespace lcdcheck::bus::graphic {

// A short cut past StrobeFinder and StrobeReporter, at a third of their cost. It takes only cycles
// in which they would find nothing to say: every line driven, /CE low around one strobe, and every
// interval routine.
class PlainCycles {
 public:
  // The references must outlive it.
  PlainCycles(const TimingTable& limits, const Settings& settings, TransferSink& transfers,
              Evidence& evidence);

  // Goes on from `past`, in which a strobe that carried a byte has just ended. Returns how many
  // edges it took, and leaves `past` at the end of the last whole cycle among them.
  std::size_t take(std::span<const Edge> edges, Past& past);

 private:
  class Tally;
  struct Walk;

  std::size_t take_some(std::span<const Edge> edges, Past& past);
  // Fills in `transfer` from the next cycle, or returns false if that is not plain.
  template <Direction kBefore>
  bool take_one(Walk& walk, const Transfer& before, Transfer& transfer) const;
  template <Direction kBefore>
  bool follow(Walk& walk, Instant strobe_ended) const;
  bool is_ample(Rule rule, Duration interval) const {
    return interval >= least_routine_[index_of(rule)];
  }
  void count(Tally tally);

  TransferSink* transfers_;
  Evidence* evidence_;
  Duration access_time_;
  Duration unseen_read_hold_;  // a longer one says only that the bus kept its level
  std::array<Duration, kRuleCount> least_routine_{};
  std::array<Transfer, 256> found_;  // the last one handed on, and those that follow it
};

}  // namespace lcdcheck::bus::graphic
