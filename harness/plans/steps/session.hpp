#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "lcdcheck/fixtures/bench/bench.hpp"
#include "lcdcheck/harness/diagnosis/diagnosis.hpp"
#include "lcdcheck/reference-driver/operations/driver.hpp"
#include "lcdcheck/reports/record/unit.hpp"

namespace lcdcheck::plans {

// The bench's port, with a way to hold a line at a level that the driver would never choose.
class StationPort final : public driver::Port {
 public:
  // `bench` must outlive the port.
  explicit StationPort(fixtures::Bench& bench) : bench_(&bench) {}

  std::vector<SignalSet> play(std::span<const driver::PinStep> program) override;
  void hold(Signal line, bool high);
  void release();
  // How long the programs took, without the time between them.
  Duration elapsed() const { return elapsed_; }

 private:
  fixtures::Bench* bench_;
  SignalSet held_;
  SignalSet held_high_;
  Duration elapsed_{};
};

// What an unattended step works with.
struct Session {
  const Module& module;
  const fixtures::BenchInfo& bench;
  StationPort& port;
  driver::Driver& driver;
  diagnosis::Symptoms& symptoms;
  driver::Waiting waiting;               // the usual way; a step that changes it puts it back
  std::function<void(double)> progress;  // of this step, from 0 to 1
  driver::Trouble trouble;               // in all of flush()'s replies

  bool is_graphic() const { return module.controller.family == Family::kGraphic; }
  driver::Replies flush();
};

// What a step found; the runner adds its id, title and time.
reports::StepResult step_result(Verdict verdict, std::string message);

// Reads that are queued now and compared when they have been played.
class Expectations {
 public:
  explicit Expectations(Session& session) : session_(&session) {}

  // `reply` is what the driver's read returned; `what` ends "... reads 0x00, not 0x20".
  void add(std::size_t reply, unsigned expected, std::string what, unsigned mask = 0xFF);
  // Plays the queue. Returns whether its reads were all as expected.
  bool settle();
  // Settles, and fails with the first few mismatches or passes with `summary`.
  reports::StepResult result(std::string summary);

 private:
  struct Pending {
    std::size_t reply;
    unsigned expected;
    unsigned mask;
    std::string what;
  };

  Session* session_;
  std::vector<Pending> pending_;
  std::vector<std::string> mismatches_;
};

// The first few, and how many more there are.
std::string first_few(std::vector<std::string> items);

// Whether the driver runs this character module in two-line mode.
bool uses_two_lines(const Module& module);
const std::vector<AddressSpan>& display_lines(const Module& module);

}  // namespace lcdcheck::plans
