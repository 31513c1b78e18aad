#pragma once

#include <functional>

#include "lcdcheck/reference-driver/ftdi/link.hpp"

namespace lcdcheck::driver::ftdi {

// Plays pin programs on an FT232H, or on one channel of an FT2232H.
class MpssePort final : public Port {
 public:
  // Starts with the pins safe. Throws a StationFault if the chip does not count delays.
  MpssePort(Link link, const PinMap& pins);
  MpssePort(const MpssePort&) = delete;
  MpssePort& operator=(const MpssePort&) = delete;
  // Makes the pins safe, if the adapter is still there.
  ~MpssePort() override;

  // Calls `call` at least once in every two Encoder::kLongestBatch. It may throw, to end a program.
  void between_batches(std::function<void()> call) { between_batches_ = std::move(call); }

  // Keeps the supply off for `off_time`, switches it on, and brings the bus to rest.
  void power_up(Duration off_time, Duration settling_time);
  // After a program that was cut short, it refuses to play until make_safe() has been called.
  std::vector<SignalSet> play(std::span<const PinStep> program) override;
  // Ends any strobe and lets the data lines go. With a power switch, it then switches the supply
  // off and takes the other lines low, so that they do not feed the module.
  void make_safe();

 private:
  void check_delays();
  std::vector<SignalSet> send(const std::function<void()>& between_batches);

  Link link_;
  Encoder encoder_;
  bool switches_power_;
  bool powered_;
  bool in_step_ = true;  // the chip has carried out all that the encoder has written
  PinStep last_;
  std::function<void()> between_batches_;
};

}  // namespace lcdcheck::driver::ftdi
