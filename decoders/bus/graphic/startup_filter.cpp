#include "lcdcheck/decoders/bus/graphic/startup_filter.hpp"

#include <fmt/core.h>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::bus::graphic {
namespace {

constexpr std::size_t kMostHeldEvents = 1024;

// What data lines hold before the host has put anything on them.
bool is_blank(const Transfer& transfer) {
  return transfer.unknown != 0 || transfer.value == 0x00 || transfer.value == 0xFF;
}

// Traffic that starts with one of these was already under way.
bool continues_earlier_traffic(Operation operation) {
  return operation >= Operation::kAutoWrite && operation <= Operation::kBitSetReset;
}

}  // namespace

StartupFilter::StartupFilter(const Controller& controller, Duration runt, StrobeSink& next,
                             Evidence& evidence)
    : index_(controller), runt_(runt), next_(&next), evidence_(&evidence) {}

void StartupFilter::take(const Strobe& strobe) {
  const Instruction* command = saw_command_ ? nullptr : command_in(strobe);
  saw_command_ |= command != nullptr;
  if (!holding_) {
    next_->take(strobe);
    return;
  }
  held_.emplace_back(strobe);
  if (command != nullptr) {
    drop_dips(*command);
  }
  if (command != nullptr || held_.size() >= kMostHeldEvents) {
    release();
  }
}

void StartupFilter::take(const Hold& hold) {
  if (holding_) {
    held_.emplace_back(hold);
  } else {
    next_->take(hold);
  }
}

void StartupFilter::take(const Pause& pause) {
  held_.emplace_back(pause);
  if (!holding_ || held_.size() >= kMostHeldEvents) {
    release();
  }
}

void StartupFilter::finish() { release(); }

bool StartupFilter::is_malformed(const Strobe& strobe) const {
  return strobe.contended || strobe.inactive || strobe.floating ||
         (!strobe.cut && strobe.transfer.end - strobe.transfer.begin <= runt_);
}

const Instruction* StartupFilter::command_in(const Strobe& strobe) const {
  const Transfer& transfer = strobe.transfer;
  if (!transfer.is_write() || transfer.is_data() || is_blank(transfer) || is_malformed(strobe)) {
    return nullptr;
  }
  return index_.find(transfer.target, transfer.direction, transfer.value);
}

// The last event held is the command.
std::size_t StartupFilter::start_of_operands(int count) const {
  std::size_t start = held_.size() - 1;
  for (std::size_t index = start; count > 0 && index-- > 0;) {
    const Strobe* strobe = std::get_if<Strobe>(&held_[index]);
    if (strobe != nullptr && strobe->transfer.is_write()) {
      start = index;
      --count;
    }
  }
  return start;
}

bool StartupFilter::is_polled(std::size_t index) const {
  while (index-- > 0) {
    if (const Strobe* before = std::get_if<Strobe>(&held_[index])) {
      return before->transfer.is_status() && !is_malformed(*before) && !is_blank(before->transfer);
    }
  }
  return false;
}

void StartupFilter::drop_dips(const Instruction& command) {
  const bool opens = !continues_earlier_traffic(command.operation);
  const std::size_t start = start_of_operands(command.operands);
  std::size_t last_pause = 0;
  for (std::size_t index = 0; index < start; ++index) {
    last_pause = std::holds_alternative<Pause>(held_[index]) ? index : last_pause;
  }
  std::vector<Event> kept;
  std::uint64_t dips = 0;
  Instant first_dip;
  bool after_dip = false;
  for (std::size_t index = 0; index < held_.size(); ++index) {
    const Strobe* strobe = std::get_if<Strobe>(&held_[index]);
    if (strobe != nullptr) {
      const Transfer& transfer = strobe->transfer;
      // A real poll may find the module busy, or find nothing there; it does no harm either way.
      const bool stray = !transfer.is_status() && !is_polled(index) &&
                         (is_blank(transfer) || !transfer.is_write());
      after_dip =
          index < start && (is_malformed(*strobe) || (opens && (stray || index < last_pause)));
      if (after_dip && !strobe->cut && dips++ == 0) {
        first_dip = transfer.begin;
      }
    }
    // Only the last reset has to be a good one.
    if (std::holds_alternative<Pause>(held_[index]) ? index >= last_pause : !after_dip) {
      kept.push_back(held_[index]);
    }
  }
  held_ = std::move(kept);
  std::get<Strobe>(held_.back()).transfer.opens_init = opens;
  if (dips != 0) {
    evidence_->broken(Rule::kBusStartup, first_dip, [&] {
      return Explanation{fmt::format(
          "The bus had {} before the first command, as when a host makes its pins outputs. "
          "Decoding starts after that.",
          counted(dips, "stray strobe"))};
    });
  } else if (opens) {
    evidence_->kept(Rule::kBusStartup);
  }
}

void StartupFilter::release() {
  holding_ = false;
  for (const Event& event : held_) {
    std::visit([this](const auto& held) { next_->take(held); }, event);
  }
  held_.clear();
}

}  // namespace lcdcheck::bus::graphic
