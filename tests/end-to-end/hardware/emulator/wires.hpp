#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "lcdcheck/spec/vocabulary/signals.hpp"

namespace lcdcheck::test {

// What an emulated analyzer is clipped to. Time here passes only when something makes it.
class Wires {
 public:
  virtual ~Wires() = default;

  // Appends the edges since the last call, and returns the present.
  virtual Instant take(std::vector<Edge>& edges) = 0;
  // Lets time pass with nothing driving anew.
  virtual void idle(Duration time) = 0;
};

// A board that draws one waveform and then keeps still.
class Firmware final : public Wires {
 public:
  // With a `reset_file`, it starts only once that file exists.
  explicit Firmware(std::vector<Edge> waveform, std::filesystem::path reset_file = {});

  Instant take(std::vector<Edge>& edges) override;
  void idle(Duration time) override { now_ += time; }

 private:
  std::vector<Edge> waveform_;
  std::filesystem::path reset_file_;
  Instant now_;
  bool watched_ = false;
  bool started_ = false;
};

}  // namespace lcdcheck::test
