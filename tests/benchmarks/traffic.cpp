#include "traffic.hpp"

#include <algorithm>
#include <random>
#include <vector>

namespace lcdcheck::benchmark {
namespace {

using enum Signal;

constexpr std::size_t kBlockSize = 4096;
constexpr std::uint64_t kRowLength = 16;

class Host {
 public:
  Host(const Traffic& traffic, capture::EdgeSink& sink)
      : traffic_(traffic),
        sink_(&sink),
        high_(kHighWhenAbsent | SignalSet{kWr, kCsb, kSclk, kScl, kSda}) {
    edges_.push_back({now_, high_, {}});
    wait(50ms);
  }

  void run() {
    initialise();
    std::minstd_rand random;
    for (std::uint64_t count = 0; count < traffic_.bytes; ++count) {
      if (count % kRowLength == 0) {
        start_row(count / kRowLength % 2 != 0);
      }
      send(true, static_cast<std::uint8_t>(' ' + random() % ('Z' - ' ')), traffic_.byte_period);
    }
    sink_->feed(edges_);
    sink_->finish(now_);
  }

 private:
  // For at least a sample more than `time`.
  void wait(Duration time) {
    now_ += ((time - Duration{1}) / traffic_.sample_period + 2) * traffic_.sample_period;
  }

  void hold(SignalSet high, Duration time) {
    if (high != high_) {
      if (edges_.size() == kBlockSize) {
        sink_->feed(edges_);
        edges_.clear();
      }
      high_ = high;
      edges_.push_back({now_, high, {}});
    }
    wait(time);
  }

  void send_nibble(bool data, unsigned nibble) {
    hold(high_.with(kRs, data).with_data(static_cast<std::uint8_t>(nibble << 4U)), 60ns);
    hold(high_.with(kE), 500ns);
    hold(high_.with(kE, false), 20ns);
  }

  void send_spi(bool data, std::uint8_t byte) {
    hold(high_.with(kRs, data).with(kCsb, false), 200ns);
    for (int bit = 7; bit >= 0; --bit) {
      hold(high_.with(kSclk, false).with(kSid, (byte >> bit & 1) != 0), 500ns);
      hold(high_.with(kSclk), 500ns);
    }
    hold(high_.with(kCsb), 200ns);
  }

  // With its acknowledge.
  void send_i2c(std::uint8_t byte) {
    for (int bit = 8; bit >= 0; --bit) {
      hold(high_.with(kScl, false), 100ns);
      hold(high_.with(kSda, (byte << 1 >> bit & 1) != 0), 1250ns);
      hold(high_.with(kScl), 1200ns);
    }
  }

  // A STOP if a message is open, then a START, the address and a control byte.
  void open_i2c(bool data) {
    if (i2c_is_open_) {
      hold(high_.with(kScl, false), 1300ns);
      hold(high_.with(kScl), 600ns);
      hold(high_.with(kSda), 1300ns);
    }
    hold(high_.with(kSda, false), 600ns);
    send_i2c(0x3C << 1);
    send_i2c(data ? 0x40 : 0x00);
    i2c_is_open_ = true;
  }

  void send_8080(bool data, std::uint8_t byte) {
    hold(high_.with(kCd).with(kRd, false), 10ns);
    hold(high_.with_data(0xAF), 150ns);
    hold(high_.with(kRd), 50ns);
    hold(high_.with(kCd, !data).with_data(byte), 20ns);
    hold(high_.with(kWr, false), 100ns);
    hold(high_.with(kWr), 50ns);
  }

  void send(bool data, std::uint8_t byte, Duration period) {
    if (traffic_.bus == Bus::kI2c && (!data || !sent_data_)) {
      open_i2c(data);
    }
    sent_data_ = data;
    const Instant next = now_ + period / traffic_.sample_period * traffic_.sample_period;
    if (traffic_.bus == Bus::kSpi) {
      send_spi(data, byte);
    } else if (traffic_.bus == Bus::kI2c) {
      send_i2c(byte);
    } else if (traffic_.bus == Bus::k8080) {
      send_8080(data, byte);
    } else {
      send_nibble(data, byte >> 4U);
      send_nibble(data, byte & 0x0FU);
    }
    now_ = std::max(now_, next);
  }

  void send_word(std::uint8_t command, std::uint8_t low, std::uint8_t high) {
    send(true, low, traffic_.byte_period);
    send(true, high, traffic_.byte_period);
    send(false, command, traffic_.byte_period);
  }

  void initialise() {
    if (traffic_.bus == Bus::k8080) {
      send_word(0x42, 0, 0);
      send_word(0x43, kRowLength, 0);
      send(false, 0x98, traffic_.byte_period);
      return;
    }
    const bool four_bit = traffic_.bus == Bus::kParallel4;
    for (const unsigned nibble : {3U, 3U, 3U, 2U}) {
      if (four_bit) {
        send_nibble(false, nibble);
        wait(5ms);
      }
    }
    for (const int command : {four_bit ? 0x28 : 0x38, 0x08, 0x01, 0x06, 0x0C}) {
      send(false, static_cast<std::uint8_t>(command), 11ms);
    }
  }

  void start_row(bool second) {
    if (traffic_.bus == Bus::k8080) {
      send(false, 0xB2, traffic_.byte_period);
      send_word(0x24, second ? kRowLength : 0, 0);
      send(false, 0xB0, traffic_.byte_period);
    } else {
      send(false, second ? 0xC0 : 0x80, traffic_.byte_period);
    }
  }

  Traffic traffic_;
  capture::EdgeSink* sink_;
  SignalSet high_;
  Instant now_;
  std::vector<Edge> edges_;
  bool i2c_is_open_ = false;
  bool sent_data_ = false;
};

}  // namespace

void draw(const Traffic& traffic, capture::EdgeSink& sink) { Host{traffic, sink}.run(); }

}  // namespace lcdcheck::benchmark
