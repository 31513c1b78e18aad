#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lcdcheck/tests/support/trace.hpp"

// Hosts that draw serial waveforms edge by edge. Their default timing is well inside every limit.
namespace lcdcheck::test {

using Bytes = std::vector<std::uint8_t>;

struct SpiTiming {
  Duration low = 1us;
  Duration high = 1us;
  Duration data_setup = 700ns;
  std::optional<Duration> data_hold;  // where set, SID moves this long after the last rise instead
  Duration address_setup = 600ns;
  Duration address_hold = 600ns;
  Duration select_setup = 2us;
  Duration select_hold = 2us;
  bool idles_low = false;
  bool least_bit_first = false;
};

class SpiHost {
 public:
  explicit SpiHost(const SpiTiming& timing = {}, bool selected_at_start = false);

  void select();
  void deselect();
  // The first `count` bits of a byte.
  void bits(bool is_data, std::uint8_t byte, unsigned count = 8);
  // Each byte under a select of its own, and with its execution time after it.
  void command(std::uint8_t byte);
  void text(std::string_view text);
  void init();
  void wait(Duration time) { now_ += time; }

  Instant now() const { return now_; }
  Trace& trace() { return trace_; }

 private:
  SpiTiming timing_;
  Trace trace_;
  Instant now_{50ms};
  Instant last_rise_;
};

struct I2cTiming {
  Duration low = 6us;
  Duration high = 6us;
  Duration data_hold = 500ns;
  std::optional<Duration> data_setup;  // where set, SDA moves this long before the rise instead
  Duration start_setup = 6us;
  Duration start_hold = 6us;
  Duration stop_setup = 6us;
  Duration bus_free = 6us;
};

// It draws the devices' acknowledges too.
class I2cHost {
 public:
  explicit I2cHost(const I2cTiming& timing = {}) : timing_(timing) {}

  void start();
  void stop();
  void bit(bool high, Duration stretch = {});
  void byte(std::uint8_t value, bool acknowledged = true);
  void write(std::uint8_t address, const Bytes& bytes, bool acknowledged = true);
  void read(std::uint8_t address, std::uint8_t answer);
  // Probes every address, of which only those in `present` answer.
  void scan(const Bytes& present);
  void wait(Duration time) { now_ += time; }

  Trace& trace() { return trace_; }

 private:
  void low_phase(bool data, Duration stretch = {});

  I2cTiming timing_;
  Trace trace_{{Signal::kScl, Signal::kSda}, {Signal::kScl, Signal::kSda}};
  Instant now_{50ms};
  bool busy_ = false;
};

}  // namespace lcdcheck::test
