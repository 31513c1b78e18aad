#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "lcdcheck/tests/end-to-end/hardware/emulator/sampler.hpp"

namespace lcdcheck::test {

// The TCP server of a BeagleLogic analyzer, on a free port of 127.0.0.1.
class BeagleLogic {
 public:
  explicit BeagleLogic(Sampler sampler);
  BeagleLogic(const BeagleLogic&) = delete;
  BeagleLogic& operator=(const BeagleLogic&) = delete;
  ~BeagleLogic();

  // For libsigrok.
  const std::string& conn() const { return conn_; }

 private:
  void serve(int peer);
  std::string answer(const std::string& command);

  Sampler sampler_;
  int listener_;
  std::string conn_;
  std::int64_t hertz_ = 50'000'000;
  bool one_byte_samples_ = true;
  bool streaming_ = false;
  std::atomic<bool> closing_ = false;
  std::thread thread_;
};

}  // namespace lcdcheck::test
