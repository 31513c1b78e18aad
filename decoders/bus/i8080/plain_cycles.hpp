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
  struct Counts;

  template <Direction kBefore>
  const Edge* take_one(const Edge* edge, const Edge* end, Past& past, Counts& counts,
                       Transfer& transfer);
  void count(const Counts& counts);

  TransferSink* transfers_;
  Evidence* evidence_;
  Duration access_time_;
  Duration unseen_read_hold_;        // a longer one says only that the bus kept its level
  std::array<Transfer, 128> found_;  // on their way to the sink
};

}  // namespace lcdcheck::bus::graphic
