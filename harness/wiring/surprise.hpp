#pragma once

#include <array>
#include <optional>

#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::wiring {

// Information: minus the base-2 logarithm of a probability.
using Bits = float;

// A random byte and its register select.
inline constexpr Bits kRandomByte = 9;

// How unexpected each byte is in the traffic of ordinary firmware. The right wiring is the one
// that turns the wires into the least surprising bytes.
class Surprise {
 public:
  // What the bytes so far lead one to expect. It is small, so that a search can copy it freely.
  struct Context {
    std::uint8_t last = 0;
    std::uint8_t counter = 0;
    std::uint8_t data_run = 0;
    std::uint8_t status = 0;
    std::array<std::uint8_t, 2> commands{};  // the last two that differed
    bool in_other_data = false;              // CGRAM rows, or auto-mode bytes: not text or operands
    bool reading = false;                    // the last data byte was read, not written
    std::optional<bool> busy;                // set where the last transfer was a status read
    // What the data would have cost more as any printable codes, and as any bytes at all.
    Bits extra_as_printable = 0;
    Bits extra_as_anything = 0;
    Bits any_byte = kRandomByte - 0.3F;  // a data byte of which nothing is assumed
  };

  Surprise(const Module& module, Bus bus);

  Bits of_command(std::uint8_t value, Context& context) const;
  Bits of_data(std::uint8_t value, bool is_read, Context& context) const;
  static Bits of_status(std::uint8_t value, Context& context);
  // To add at the end; 0 or less. Where the data turns out to be no language, it is priced as what
  // it is, and only the commands tell wirings apart.
  static Bits rebate(const Context& context);

 private:
  using Table = std::array<Bits, 256>;

  Bits of_graphic_command(std::uint8_t value, Context& context) const;

  InstructionIndex index_;
  bool graphic_;
  Table commands_{};
  std::array<Table, 4> text_{};  // by the kind of the character before
  Table other_data_{};
};

}  // namespace lcdcheck::wiring
