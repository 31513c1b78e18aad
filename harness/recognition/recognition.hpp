#pragma once

#include "lcdcheck/decoders/capture/reader.hpp"
#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/recognition/signature.hpp"

namespace lcdcheck::recognition {

// Keeps the first writes that the named module's own decoder finds.
class Transcript final : public analysis::Observer {
 public:
  explicit Transcript(Bus bus);

  void on_transfer(const Transfer& transfer, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override;
  bool looks_at_the_judge() const override { return false; }
  bool has_seen_enough() const override;

  Bus bus() const { return bus_; }
  const Stream& stream() const { return stream_; }

 private:
  Bus bus_;
  Stream stream_;
};

// What came of decoding a capture as the named module's.
struct Decoded {
  const Transcript* transcript = nullptr;  // null where no wiring was found
  bool understood = false;
  // Set to trust the decoder on I2C too, and not read the capture again: the bus's other devices.
  const std::vector<OtherDevice>* neighbours = nullptr;
};

struct Match {
  const Signature* signature = nullptr;
  Instant when;
  std::optional<std::uint8_t> address;
};

// The chips and bridges whose signatures the start of the capture has, the likeliest first. Where
// the decoder found a display, other devices that only share its bus are left out.
std::vector<Match> recognise(const capture::Source& source, const capture::Header& header,
                             Decoded decoded = {});

// The match that shows the traffic to be for something other than this module on this bus.
std::optional<Match> contradiction(const std::vector<Match>& matches, const Module& module,
                                   std::optional<Bus> bus);

// Names the chip, says what gives it away, and what to run instead.
Explanation explain(const Match& match, const Module& module);

}  // namespace lcdcheck::recognition
