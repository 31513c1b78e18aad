#pragma once

#include <array>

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
  };

  Surprise(const Module& module, Bus bus);

  Bits of_command(std::uint8_t value, Context& context) const;
  Bits of_data(std::uint8_t value, Context& context) const;
  static Bits of_status(std::uint8_t value, Context& context);
  Bits of(const Transfer& transfer, Context& context) const;

 private:
  using Table = std::array<Bits, 256>;

  Bits of_graphic_command(std::uint8_t value, Context& context) const;

  InstructionIndex index_;
  bool graphic_;
  Table commands_{};
  Table text_{};
  Table other_data_{};
};

}  // namespace lcdcheck::wiring
