#include "lcdcheck/tests/end-to-end/hardware/emulator/wires.hpp"

#include <thread>

namespace lcdcheck::test {

Firmware::Firmware(std::vector<Edge> waveform, std::filesystem::path reset_file)
    : waveform_(std::move(waveform)), reset_file_(std::move(reset_file)) {}

Instant Firmware::take(std::vector<Edge>& edges) {
  if (!watched_) {
    watched_ = true;
    edges.push_back(waveform_.front());
    return now_;
  }
  if (!started_ && !reset_file_.empty() && !std::filesystem::exists(reset_file_)) {
    std::this_thread::sleep_for(1ms);
  } else if (!started_) {
    started_ = true;
    for (const Edge& edge : waveform_) {
      edges.push_back({now_ + edge.time.time_since_epoch(), edge.high, {}});
    }
    now_ = edges.back().time;
  }
  now_ += 1ms;
  return now_;
}

}  // namespace lcdcheck::test
