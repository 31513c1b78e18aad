#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "lcdcheck/reference-driver/ftdi/adapters.hpp"
#include "lcdcheck/reference-driver/ftdi/encoder.hpp"

struct ftdi_context;

namespace lcdcheck::driver::ftdi {

// One claimed MPSSE channel. Every call has a deadline, and throws a StationFault with the cure.
// Closing it leaves the chip in MPSSE mode, since as a serial port it would drive pins high.
class Link {
 public:
  // `timeout` is how much longer than a batch's own delay the chip may take to answer.
  Link(Adapter adapter, Channel channel, Duration timeout);

  // Drops whatever the chip has queued and starts its engine afresh, with every pin an input.
  void restart();
  // Returns the batch's replies, once the chip has carried out its last command.
  std::vector<std::uint8_t> exchange(Batch batch);

  const Adapter& adapter() const { return adapter_; }

 private:
  void open(Channel channel);
  [[noreturn]] void fail(std::string_view what) const;

  Adapter adapter_;
  std::chrono::milliseconds timeout_;
  std::unique_ptr<ftdi_context, void (*)(ftdi_context*)> context_;
};

}  // namespace lcdcheck::driver::ftdi
