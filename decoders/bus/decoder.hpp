#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "lcdcheck/decoders/capture/edge_sink.hpp"
#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/vocabulary/evidence.hpp"
#include "lcdcheck/spec/vocabulary/other_device.hpp"
#include "lcdcheck/spec/vocabulary/transfer.hpp"

namespace lcdcheck::bus {

// Takes what a bus decoder hands on to the controller, in time order.
class TransferSink {
 public:
  virtual ~TransferSink() = default;
  virtual void take(const Transfer& transfer) = 0;
  // For transfers about whose own signals the decoder has had nothing to say.
  virtual void take_all(std::span<const Transfer> transfers) {
    for (const Transfer& transfer : transfers) {
      take(transfer);
    }
  }
  // Part of a byte was dropped here, so the module may hold something other than was meant.
  virtual void lose_step(Instant when) = 0;
  // The part itself, where it was a whole nibble that the module took. It may come just ahead of
  // the byte between whose halves it fell.
  virtual void take_stray(const Transfer& /*nibble*/) {}
  // /RESET or /HALT was released.
  virtual void reset(Instant when) = 0;
  // In place of lose_step(), where only some chips of the panel are affected.
  virtual void lose_step_of(Instant when, ChipSet /*chips*/) { lose_step(when); }
  // When the decoder finishes, once for each address that was not the display's.
  virtual void note_other_device(const OtherDevice& /*device*/) {}
};

struct Settings {
  Bus bus = Bus::kParallel4;
  Voltage supply;
  Duration resolution{};                    // of the edges; zero where they are exact
  SignalSet captured;                       // the signals that have a channel; the rest are tied
  std::optional<std::uint8_t> i2c_address;  // found from the traffic where unset
  std::string backpack;  // a built-in pin map's name or "RS=0,RW=1,E=2,..."; found where empty
};

// A decoder for `settings.bus`. It may hold a bounded number of transfers back until finish().
// The three references must outlive it.
std::unique_ptr<capture::EdgeSink> make_decoder(const Module& module, const Settings& settings,
                                                TransferSink& transfers, Evidence& evidence);

}  // namespace lcdcheck::bus
