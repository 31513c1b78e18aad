#pragma once

#include "lcdcheck/harness/plans/steps/session.hpp"

namespace lcdcheck::plans {

// One of a module's memories, reached through the driver's queue. A read returns its reply's index.
class Ram {
 public:
  // Display RAM, and a character controller's CGRAM.
  static std::vector<Ram> all_of(Session& session);
  // A graphic controller's RAM, whatever the spec says of its size.
  static Ram graphic(Session& session, AddressSpan span);

  const char* name() const { return name_; }
  const std::vector<AddressSpan>& spans() const { return spans_; }
  bool contains(unsigned address) const;
  unsigned size() const;
  diagnosis::RamSymptoms& symptoms() const { return *symptoms_; }

  void point_at(unsigned address) const;
  void fill(AddressSpan span, std::uint8_t value) const;
  std::size_t read(AddressSpan span) const;
  // Reads each byte and then writes it, before going on to the next. The reads are in the order
  // visited, and this returns the first.
  std::size_t read_and_write(AddressSpan span, bool upwards, std::uint8_t value) const;

 private:
  Ram(driver::Driver& driver, const char* name, Operation set_address,
      std::vector<AddressSpan> spans, diagnosis::RamSymptoms& symptoms);
  bool is_graphic() const { return set_address_ == Operation::kSetAddressPointer; }

  driver::Driver* driver_;
  const char* name_;
  Operation set_address_;
  std::vector<AddressSpan> spans_;
  diagnosis::RamSymptoms* symptoms_;
};

}  // namespace lcdcheck::plans
