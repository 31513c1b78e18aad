#include "lcdcheck/harness/plans/steps/ram.hpp"

#include <algorithm>

namespace lcdcheck::plans {

Ram::Ram(driver::Driver& driver, const char* name, Operation set_address,
         std::vector<AddressSpan> spans, diagnosis::RamSymptoms& symptoms)
    : driver_(&driver),
      name_(name),
      set_address_(set_address),
      spans_(std::move(spans)),
      symptoms_(&symptoms) {}

std::vector<Ram> Ram::all_of(Session& session) {
  const Module& module = session.module;
  if (session.is_graphic()) {
    return {graphic(session, {0, module.ram_size.value})};
  }
  return {Ram(session.driver, "DDRAM", Operation::kSetDdramAddress, display_lines(module),
              session.symptoms.display_ram),
          Ram(session.driver, "CGRAM", Operation::kSetCgramAddress,
              {{0, module.controller.character.cgram_size}}, session.symptoms.glyph_ram)};
}

Ram Ram::graphic(Session& session, AddressSpan span) {
  return {
      session.driver, "RAM", Operation::kSetAddressPointer, {span}, session.symptoms.display_ram};
}

bool Ram::contains(unsigned address) const {
  return std::any_of(spans_.begin(), spans_.end(),
                     [&](const AddressSpan& span) { return span.contains(address); });
}

unsigned Ram::size() const {
  unsigned size = 0;
  for (const AddressSpan& span : spans_) {
    size += span.count;
  }
  return size;
}

void Ram::point_at(unsigned address) const {
  if (is_graphic()) {
    driver_->command(set_address_, address);
  } else {
    driver_->instruction(set_address_, {{Field::kAddress, address}});
  }
}

void Ram::fill(AddressSpan span, std::uint8_t value) const {
  const std::vector<std::uint8_t> bytes(span.count, value);
  if (is_graphic()) {
    driver_->write_ram(span.first, bytes);
  } else {
    point_at(span.first);
    driver_->write(bytes);
  }
}

std::size_t Ram::read(AddressSpan span) const {
  if (is_graphic()) {
    return driver_->read_ram(span.first, span.count);
  }
  point_at(span.first);
  return driver_->read(span.count);
}

std::size_t Ram::read_and_write(AddressSpan span, bool upwards, std::uint8_t value) const {
  std::size_t last = 0;
  for (unsigned index = 0; index < span.count; ++index) {
    const unsigned address = span.first + (upwards ? index : span.count - 1 - index);
    if (is_graphic()) {
      if (index == 0) {
        point_at(address);
      }
      driver_->instruction(Operation::kReadInPlace);
      last = driver_->read();
      driver_->command(upwards ? Operation::kWriteAndIncrement : Operation::kWriteAndDecrement,
                       value);
    } else {
      // A read moves the counter on, and the first read after a write is stale.
      last = read({address, 1});
      fill({address, 1}, value);
    }
  }
  return last + 1 - span.count;
}

}  // namespace lcdcheck::plans
