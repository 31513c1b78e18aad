#include "lcdcheck/harness/rules/t6963c/status_watch.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "lcdcheck/harness/rules/t6963c/host_faults.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::rules::graphic {
namespace {

using controller::AutoMode;

// A slow analyzer catches some of the reads that it mostly misses. Waiting for this many unchecked
// bytes gives it the chance to.
constexpr std::size_t kMostUnchecked = 256;

// A command may have to wait for the end of a line, and a byte of it takes as long as a data write.
Duration longest_busy_time(const Controller& controller) {
  const Duration line =
      controller.graphic.most_columns * controller.require(Operation::kWriteData).execution.value;
  Duration command{};
  for (const Instruction& instruction : controller.instructions) {
    command = std::max(command, instruction.execution.value);
  }
  return rescale(line + command, *controller.oscillator.typical, *controller.oscillator.min);
}

std::string status_bit_names(std::uint8_t mask) {
  std::vector<std::string> names;
  for (unsigned bit = 0; bit < 8; ++bit) {
    if ((mask >> bit & 1) != 0) {
      names.push_back(fmt::format("STA{}", bit));
    }
  }
  return join(names, " and ");
}

}  // namespace

StatusWatch::StatusWatch(const Module& module, const Conditions& conditions,
                         const controller::GraphicModel& model, Ledger& ledger)
    : model_(&model), ledger_(&ledger), shows_reads_(conditions.bus.captured.has(Signal::kRd)) {
  TimingTable limits = module.timing(conditions.bus.bus, conditions.bus.supply);
  may_miss_reads_ =
      conditions.bus.resolution > limits[Rule::kReadStrobeWidth].min.value_or(Duration{});
  access_time_ = limits[Rule::kReadDataDelay].max.value_or(Duration{});
  longest_busy_ = longest_busy_time(module.controller);
  unchecked_.reserve(kMostUnchecked);
}

void StatusWatch::restart(bool excused) {
  status_.reset();
  busy_since_.reset();
  excused_ = excused;
}

void StatusWatch::take_status(const Transfer& status, std::optional<AutoMode> mode) {
  status_ = status;
  polled_ever_ = true;
  judge_busy_time(mode);
}

void StatusWatch::take(const Transfer& transfer, const controller::GraphicEffect& effect) {
  if (!first_byte_ && ledger_->covers(transfer.end)) {
    first_byte_ = transfer.end;
  }
  if (status_) {
    judge_status(transfer, effect.auto_mode);
  } else if (shows_reads_ && !excused_) {
    unchecked_.push_back(transfer.end);
    if (!may_miss_reads_ || unchecked_.size() == kMostUnchecked) {
      flush();
    }
  }
  restart(false);
  // No time is known for the two commands that wait for the scan to reach their place.
  if (effect.instruction == nullptr || (effect.instruction->operation != Operation::kScreenPeek &&
                                        effect.instruction->operation != Operation::kScreenCopy)) {
    busy_since_ = transfer.end;
  }
}

std::size_t StatusWatch::take_checked_writes(std::span<const Transfer> pairs, std::uint8_t* bytes) {
  if (!busy_since_) {
    return 0;
  }
  const unsigned ready = model_->ready_mask(AutoMode::kWrite);
  Instant since = *busy_since_;
  std::size_t count = 0;
  for (; 2 * count + 1 < pairs.size(); ++count) {
    const Transfer& status = pairs[2 * count];
    const Transfer& byte = pairs[2 * count + 1];
    if (!status.is_status() || !byte.is_plain_data_write() ||
        status.begin - since > longest_busy_ ||
        (status.value & ~unsigned{status.unknown} & ready) != ready) {
      break;
    }
    bytes[count] = byte.value;
    since = byte.end;
  }
  if (count != 0) {
    ledger_->measured_routinely(Rule::kBusyOverrun, count);
    ledger_->measured_routinely(Rule::kStatusCheck, count);
    polled_ever_ = true;
    status_.reset();
    busy_since_ = since;
  }
  return count;
}

void StatusWatch::finish() {
  flush();
  if (!shows_reads_ && first_byte_ && ledger_->failures(Rule::kStatusCheck) == 0) {
    ledger_->undecided(Rule::kStatusCheck, *first_byte_, [] {
      return Explanation{"The capture has no /RD, so it cannot show whether the status was read.",
                         "Capture /RD too. If it is tied high on the board, the host never checks "
                         "the status, which the datasheet requires.",
                         Blame::kCapture};
    });
  }
}

std::optional<bool> StatusWatch::shows_ready(std::optional<AutoMode> mode) const {
  const auto has_ready_bits = [&](unsigned bits) {
    const auto fits = [&](AutoMode one) { return (~bits & model_->ready_mask(one)) == 0; };
    return mode ? fits(*mode)
                : fits(AutoMode::kOff) || fits(AutoMode::kWrite) || fits(AutoMode::kRead);
  };
  if (has_ready_bits(status_->value & ~unsigned{status_->unknown})) {
    return true;
  }
  return has_ready_bits(status_->value | status_->unknown) ? std::nullopt : std::optional{false};
}

void StatusWatch::judge_busy_time(std::optional<AutoMode> mode) {
  if (!busy_since_) {
    return;
  }
  const Duration elapsed = status_->begin - *busy_since_;
  if (elapsed <= longest_busy_ + ledger_->resolution()) {
    if (shows_ready(mode) == true) {
      ledger_->kept(Rule::kBusyOverrun);
      busy_since_.reset();
    }
    return;
  }
  // After a host fault the module may be in another mode, so any mode's ready bits will do.
  if (shows_ready(std::nullopt) == false) {
    report_fault(*ledger_, Rule::kBusyOverrun, status_->end, [&] {
      return Explanation{
          fmt::format("The status was still 0x{:02X}, not ready, {} after the last byte. Even the "
                      "slowest legal oscillator needs only {}.",
                      status_->value, to_string(elapsed), to_string(longest_busy_)),
          "Rule out a low supply, /HALT or /RESET held low, open DB0 to DB3, and a host that "
          "drives the bus while it reads; then reject the module."};
    });
  }
  busy_since_.reset();
}

void StatusWatch::judge_status(const Transfer& transfer, std::optional<AutoMode> mode) {
  const std::optional<bool> ready = shows_ready(mode);
  if (ready == true) {
    ledger_->kept(Rule::kStatusCheck);
  } else if (!ready) {
    ledger_->undecided(Rule::kStatusCheck, transfer.end, [] {
      return Explanation{"The host read the status, but the capture does not show the answer.",
                         "Capture with a module, or a model of one, driving the data lines.",
                         Blame::kCapture};
    });
  } else {
    report_fault(*ledger_, Rule::kStatusCheck, transfer.end,
                 [&] { return explain_busy(transfer, mode.value_or(AutoMode::kOff)); });
  }
}

Explanation StatusWatch::explain_busy(const Transfer& transfer, AutoMode mode) const {
  const std::string needed = status_bit_names(model_->ready_mask(mode));
  Explanation explanation{
      fmt::format("The host {} after a status of 0x{:02X}, though {} must be 1 {} auto mode.",
                  transfer.is_write() ? "wrote" : "read data", status_->value, needed,
                  mode == AutoMode::kOff ? "outside" : "in this")};
  if (status_->end - status_->begin + ledger_->resolution() < access_time_) {
    explanation.hint = fmt::format(
        "That read ended before the module had to answer. Hold /RD low for at least {}, and sample "
        "the bus just before raising it.",
        to_string(access_time_));
  } else if (mode != AutoMode::kOff) {
    explanation.hint =
        fmt::format("{} mean nothing in auto mode. Poll {} before each byte and before Auto Reset.",
                    status_bit_names(model_->ready_mask(AutoMode::kOff)), needed);
  } else {
    explanation.hint = fmt::format(
        "Keep polling until one read shows {}; check the loop's mask and its timeout. If the "
        "module "
        "never shows ready, check its supply, /RESET and the data lines.",
        needed);
  }
  return explanation;
}

void StatusWatch::flush() {
  for (const Instant when : unchecked_) {
    report_fault(*ledger_, Rule::kStatusCheck, when, [&] {
      if (polled_ever_) {
        return Explanation{
            "This byte followed the last one with no status read between them, so the module may "
            "have lost it.",
            "Read the status before every byte: each operand, each command, each data read and "
            "each byte in auto mode."};
      }
      return Explanation{
          "The host sent this byte without having read the status at all, so the module may have "
          "lost it.",
          "Connect /RD and poll the status before every byte. Drivers that tie /RD high and wait "
          "instead often work, but the datasheet says that no delay replaces the check."};
    });
  }
  unchecked_.clear();
}

}  // namespace lcdcheck::rules::graphic
