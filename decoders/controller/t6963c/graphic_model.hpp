#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lcdcheck/decoders/controller/t6963c/graphic_display.hpp"
#include "lcdcheck/spec/model/instruction_decoder.hpp"
#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/vocabulary/transfer.hpp"

namespace lcdcheck::controller {

// What a data read must return.
struct GraphicRead {
  Bits bits;
  std::optional<GraphicAddress> address;  // where it comes from
  bool from_screen = false;               // Screen Peek, not RAM
};

// What one transfer did.
struct GraphicEffect {
  // Null if undefined, or if the capture does not show it.
  const Instruction* instruction = nullptr;
  std::optional<AutoMode> auto_mode;  // before it
  bool is_operand = false;            // a data byte that waits for its command
  std::array<Bits, 2> operands{};     // a command's, in the order sent
  unsigned data_before = 0;           // data bytes written since the last command
  // The RAM byte that it wrote or fetched; for a data read, the one that it returns.
  std::optional<GraphicAddress> address;
  bool wrote = false;  // with no `address`, all of RAM has become unknown
  bool out_of_range = false;
  GraphicRead expected;  // for a data read
};

// A T6963C-family controller that accepts every transfer. It knows nothing of time or buses.
class GraphicModel {
 public:
  // `module` must outlive the model. For `mirrored`, see GraphicRam.
  explicit GraphicModel(const Module& module, bool mirrored = false);

  // As reset(), with the extensions at their defaults. RAM and the addresses become unknown.
  void power_on();
  // /RESET or /HALT: the display goes off and auto mode ends. RAM and the addresses survive.
  void reset();
  // A transfer may have been missed: the pointer, the operands and auto mode become unknown.
  void lose_step();
  GraphicEffect apply(const Transfer& transfer);
  // Most bytes are known ones, which an auto write puts into RAM that exists. For as many as there
  // is room for, auto_write() does the same as apply(), and returns only the first address.
  std::size_t room_for_auto_write() const {
    const bool is_plain = registers_.auto_mode == AutoMode::kWrite && registers_.pointer &&
                          !registers_.cursor_moves && is_data_plain_;
    return is_plain ? ram_.room_from(*registers_.pointer) : 0;
  }
  GraphicAddress auto_write(std::span<const std::uint8_t> bytes);
  // Whether a real chip ignores this: in auto mode, all but Auto Reset and data in its direction.
  // apply() carries such a command out all the same.
  bool refuses(const Transfer& transfer) const;

  const GraphicRegisters& registers() const { return registers_; }
  Bits stored(GraphicAddress address) const { return ram_.at(address); }
  void store(GraphicAddress address, Bits bits) { ram_.put(address, bits); }
  // What a data read would return now. Data Read and Screen Peek fetch their byte at the command.
  GraphicRead next_read() const;
  // The status word. `known` has the bits that mean something in this mode; in auto mode STA0 and
  // STA1 are 0 and not known. The blink phase is 1 and not known.
  Bits status(bool ready) const;
  // The status bits that must all be 1 before the next byte in this mode.
  std::uint8_t ready_mask(AutoMode mode) const {
    return ready_masks_[static_cast<std::size_t>(mode)];
  }

  // It borrows from the model, and follows its changes.
  GraphicDisplay display() const { return {*module_, registers_, ram_}; }
  // Whatever blinks is drawn in its visible phase.
  Screen screen() const { return display().screen(); }

 private:
  void count_data(unsigned bytes);
  void take_data(const Transfer& transfer, GraphicEffect& effect);
  void give_data(GraphicEffect& effect);
  [[gnu::noinline]] void take_command(const Transfer& transfer, GraphicEffect& effect);
  void set_register(Operation operation, const std::array<Bits, 2>& operands);
  void set_mode(const Instruction& instruction, std::uint8_t byte);
  void write(Bits bits, int step, GraphicEffect& effect);
  void fetch(int step, GraphicEffect& effect);
  void change_bit(const Instruction& instruction, std::uint8_t byte, GraphicEffect& effect);
  void read_screen(Operation operation, GraphicEffect& effect);
  void advance(int step);

  const Module* module_;
  const Instruction* status_;
  std::array<std::uint8_t, 3> ready_masks_{};  // for each AutoMode
  bool is_data_plain_;                         // the spec gives a data byte no other meaning
  InstructionDecoder instructions_;
  GraphicRegisters registers_;
  GraphicRam ram_;
  std::array<Bits, 2> data_{};  // the last two data bytes, the older first
  unsigned data_count_ = 0;
  GraphicRead fetched_;
};

// Two digits; '?' for one that is not known.
std::string hex_digits(Bits bits);
// "Set Text Area: 20 columns", "Write 0x21 'A' to 0x0005 (text row 0, column 5)". `model` is as the
// transfer left it.
std::string describe(const Module& module, const GraphicModel& model, const Transfer& transfer,
                     const GraphicEffect& effect);

}  // namespace lcdcheck::controller
