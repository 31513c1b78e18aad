#pragma once

#include <map>
#include <optional>
#include <string>

#include "lcdcheck/decoders/capture/reader.hpp"
#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::wiring {

// Which wire of a capture carries which signal.
struct Wiring {
  Bus bus = Bus::kParallel4;
  std::map<Signal, capture::Wire> wires;
  SignalSet tied_high = kHighWhenAbsent;  // of the signals that have no wire
  bool inferred = false;                  // from the traffic, not from names or --map

  SignalSet captured() const;
};

struct Request {
  std::optional<Bus> bus;  // --bus
  std::string map;         // --map
};

// Takes what --map says, then the channels' names, and works out the rest from the traffic.
// Throws an Error that asks for a --map where no reading fits, or two fit equally well.
Wiring resolve(const capture::Source& source, const capture::Header& header, const Module& module,
               const Request& request);

// Another wiring under which the capture decodes cleanly, where `used` gives nonsense.
std::optional<Wiring> find_better(const capture::Source& source, const Module& module,
                                  const Wiring& used);

// As the user would write it for --map.
std::string to_map(const Wiring& wiring, const capture::Header& header);

// Turns a reader's changes into the edges of a bus.
class EdgeReader {
 public:
  // Selects the wiring's wires on `reader`, which must outlive this.
  EdgeReader(capture::Reader& reader, const Wiring& wiring);

  // The next block, valid until the next call. Empty at the end, and only then.
  std::span<const Edge> next();

 private:
  capture::Reader* reader_;
  SignalSet tied_high_;
  std::array<std::array<std::uint32_t, 256>, 3> signals_by_byte_{};
  std::vector<Edge> edges_;
};

}  // namespace lcdcheck::wiring
