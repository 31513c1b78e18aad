#include "lcdcheck/harness/plans/steps/steps.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

// Writes over a known byte while `line` should keep the module deaf.
bool keeps_writes_out(Session& session, Signal line) {
  constexpr unsigned kAddress = 0;
  constexpr std::uint8_t kBefore = 0x0F;
  constexpr std::uint8_t kIntruder = 0xF0;
  driver::Driver& driver = session.driver;
  driver.command(Operation::kSetAddressPointer, kAddress);
  driver.command(Operation::kWriteInPlace, kBefore);
  driver.instruction(Operation::kReadInPlace);
  const std::size_t before = driver.read();
  const std::uint8_t stored = session.flush().bytes.at(before);

  driver.set_waiting(driver::Waiting::kTimed);
  session.port.hold(line, line == Signal::kCe);
  driver.command(Operation::kSetAddressPointer, kAddress);
  driver.command(Operation::kWriteInPlace, kIntruder);
  driver.flush();  // whatever the status showed meanwhile is no trouble
  session.port.release();

  driver.initialise();
  driver.set_waiting(session.waiting);
  const std::size_t after = driver.read_ram(kAddress, 1);
  return session.flush().bytes.at(after) == stored;
}

}  // namespace

reports::StepResult judge_presence(const Session& session, const diagnosis::Signature& signature) {
  if (signature.held_low) {
    return step_result(Verdict::kFail, "SCL or SDA is held low");
  }
  if (signature.unacknowledged) {
    return step_result(Verdict::kFail, "nothing acknowledges the I2C address");
  }
  if (signature.reads.empty()) {
    const bool is_i2c = session.bench.bus == Bus::kI2c || session.bench.bus == Bus::kPcf8574;
    return is_i2c ? step_result(Verdict::kPass, "every byte is acknowledged")
                  : step_result(Verdict::kNotObservable, "the module cannot be read on this bench");
  }
  if (!signature.shows_life()) {
    return step_result(Verdict::kFail, fmt::format("whatever is written, data reads as 0x{:02X}",
                                                   signature.reads.front().seen));
  }
  return step_result(Verdict::kPass, "the module answers");
}

reports::StepResult judge_data_lines(const diagnosis::Signature& signature) {
  std::vector<std::string> mismatches;
  for (const diagnosis::ProbeRead& read : signature.lost_patterns()) {
    mismatches.push_back(fmt::format("0x{:02X} comes back as 0x{:02X}", read.expected, read.seen));
  }
  for (const diagnosis::ProbeRead& read : signature.wrong_statuses()) {
    mismatches.push_back(
        fmt::format("the status reads 0x{:02X}, not 0x{:02X}", read.seen, read.expected));
  }
  return mismatches.empty() ? step_result(Verdict::kPass, "a walking one and zero read back")
                            : step_result(Verdict::kFail, first_few(mismatches));
}

reports::StepResult test_control_lines(Session& session) {
  std::vector<std::string> tested;
  std::vector<std::string> ignored;
  for (const Signal line : {Signal::kCe, Signal::kReset, Signal::kHalt}) {
    if (!session.bench.wired.has(line)) {
      continue;
    }
    tested.emplace_back(name_of(line));
    if (!keeps_writes_out(session, line)) {
      session.symptoms.ignored_lines.push_back(line);
      ignored.push_back(fmt::format("a write got through with {} {}", name_of(line),
                                    line == Signal::kCe ? "high" : "low"));
    }
  }
  if (tested.empty()) {
    return step_result(Verdict::kNotObservable, "the bench does not drive CE, RESET or HALT");
  }
  return ignored.empty()
             ? step_result(Verdict::kPass, "writes are kept out by " + join(tested, ", "))
             : step_result(Verdict::kFail, first_few(ignored));
}

}  // namespace lcdcheck::plans
