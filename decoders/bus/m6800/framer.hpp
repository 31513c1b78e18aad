#pragma once

#include <array>
#include <optional>

#include "lcdcheck/decoders/bus/decoder.hpp"
#include "lcdcheck/decoders/bus/m6800/chip_selects.hpp"
#include "lcdcheck/decoders/bus/m6800/init_opening.hpp"
#include "lcdcheck/decoders/bus/m6800/strobe_quality.hpp"
#include "lcdcheck/decoders/bus/m6800/strobe_timing.hpp"

namespace lcdcheck::bus::parallel {

// Sorts strobes into noise, init openings and bytes. On a 4-bit bus both halves of a byte have the
// same RS and RW, so a run of like strobes has an even length; an odd one has lost its phase.
class Framer {
 public:
  Framer(const Module& module, const Settings& settings, TransferSink& transfers,
         Evidence& evidence);

  // Hands on as many strobes as later ones cannot change the meaning of, and returns how many.
  // With the capture's `end`, that is all of them.
  std::size_t take(Strobes strobes, const std::optional<Ending>& end);
  // After the last take().
  void finish();

 private:
  // What comes after a run.
  enum class Sequel : std::uint8_t { kOtherRun, kInit, kOutOfView, kEndOfCapture };

  std::size_t take_traffic(Strobes strobes, std::size_t horizon, Sequel sequel);
  std::size_t take_run(Strobes run, std::size_t horizon, Sequel sequel, const Strobe* next);
  std::optional<std::size_t> take_run_with_runts(Strobes run, Sequel sequel);
  void take_noise(Strobes noise);
  void take_opening(Strobes strobes, const Opening& opening);
  void take_pairs(Strobes strobes);
  // For those that StrobeTiming::measure_plain() has taken.
  void hand_on_plain_pairs(Strobes strobes);
  void note_pairs(Strobes strobes);
  void take_single(const Strobe& strobe, bool opens_init = false);
  Transfer lone_transfer(const Strobe& strobe, bool opens_init = false) const;
  void take_unpaired(const Strobe& strobe, const Strobe* unlike_next);
  void hand_on_pair(const Strobe& upper, const Strobe& lower, bool opens_init = false);
  void measure(const Strobe& strobe);
  std::optional<Duration> pair_gap_for(const Strobe& strobe) const;

  TransferSink* transfers_;
  Evidence* evidence_;
  Duration resolution_;
  bool four_bit_;
  StrobeTiming timing_;
  StrobeQuality quality_;
  OpeningFinder finder_;
  std::optional<ChipSelects> selects_;  // on a panel that has them
  Strobes in_view_;
  Instant end_;
  Framing framing_ = Framing::kUnknown;
  std::array<std::optional<Duration>, 4> pair_gaps_;  // the latest, for each kind of strobe
  std::array<Transfer, 64> plain_;                    // whole writes, on their way to the sink
  bool just_opened_ = false;
  bool out_of_step_ = false;  // and already reported
  bool half_byte_pending_ = false;
};

}  // namespace lcdcheck::bus::parallel
