#include "lcdcheck/decoders/controller/t6963c/graphic_model.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "lcdcheck/spec/model/ready_flags.hpp"

namespace lcdcheck::controller {
namespace {

std::optional<GraphicAddress> address_in(const std::array<Bits, 2>& operands) {
  if (!operands[0].whole() || !operands[1].whole()) {
    return std::nullopt;
  }
  return static_cast<GraphicAddress>(operands[1].value << 8U | operands[0].value);
}

std::optional<int> part_of(Bits operand, unsigned mask) {
  return (operand.known & mask) == mask ? std::optional{static_cast<int>(operand.value & mask)}
                                        : std::nullopt;
}

int pointer_step(Operation operation) {
  using enum Operation;
  if (operation == kWriteAndIncrement || operation == kReadAndIncrement) {
    return 1;
  }
  return operation == kWriteAndDecrement || operation == kReadAndDecrement ? -1 : 0;
}

}  // namespace

GraphicModel::GraphicModel(const Module& module, bool mirrored)
    : module_(&module),
      status_(&module.controller.require(Operation::kReadStatus)),
      is_data_plain_(
          module.controller.require(Operation::kWriteData).sets.empty() &&
          std::ranges::all_of(module.controller.instructions,
                              [](const Instruction& one) { return one.parameters.empty(); })),
      instructions_(module.controller),
      ram_(module.ram_size.value, mirrored) {
  const auto mask_in = [&](AutoMode mode) -> std::uint8_t& {
    return ready_masks_[static_cast<std::size_t>(mode)];
  };
  mask_in(AutoMode::kOff) = ready_flags(*status_).mask;
  mask_in(AutoMode::kWrite) = auto_ready_flags(*status_, Direction::kWrite).mask;
  mask_in(AutoMode::kRead) = auto_ready_flags(*status_, Direction::kRead).mask;
}

void GraphicModel::power_on() {
  registers_ = {};
  instructions_.power_on();
  ram_.forget();
  reset();
}

void GraphicModel::reset() {
  registers_.auto_mode = AutoMode::kOff;
  registers_.text.on = registers_.graphic.on = false;
  registers_.cursor_on = registers_.blink_on = false;
  registers_.error.reset();
  data_count_ = 0;
  fetched_ = {};
}

void GraphicModel::lose_step() {
  registers_.pointer.reset();
  registers_.auto_mode.reset();
  registers_.error.reset();
  data_count_ = 0;
  fetched_ = {};
}

[[gnu::flatten]] GraphicEffect GraphicModel::apply(const Transfer& transfer) {
  GraphicEffect effect{.auto_mode = registers_.auto_mode};
  if (transfer.is_data() || !transfer.is_write() || transfer.unknown == 0) {
    effect.instruction = instructions_.take(transfer).instruction;
  }
  if (transfer.is_data() && transfer.is_write()) {
    take_data(transfer, effect);
  } else if (transfer.is_data()) {
    give_data(effect);
  } else if (transfer.is_write()) {
    take_command(transfer, effect);
  }
  effect.out_of_range = effect.address && !ram_.exists(*effect.address);
  return effect;
}

[[gnu::flatten]] GraphicAddress GraphicModel::auto_write(std::span<const std::uint8_t> bytes) {
  const GraphicAddress first = registers_.pointer.value_or(0);
  ram_.put_all(first, bytes);
  for (const std::uint8_t byte : bytes.last(std::min(bytes.size(), data_.size()))) {
    data_ = {data_[1], Bits::of(byte)};
  }
  count_data(static_cast<unsigned>(bytes.size()));
  advance(static_cast<int>(bytes.size()));
  return first;
}

bool GraphicModel::refuses(const Transfer& transfer) const {
  const AutoMode mode = registers_.auto_mode.value_or(AutoMode::kOff);
  if (mode == AutoMode::kOff || transfer.is_status()) {
    return false;
  }
  if (transfer.is_data()) {
    return transfer.is_write() != (mode == AutoMode::kWrite);
  }
  const Instruction* command = instructions_.find(transfer);
  return transfer.unknown == 0 &&
         (command == nullptr || command->operation != Operation::kAutoReset);
}

GraphicRead GraphicModel::next_read() const {
  if (registers_.auto_mode != AutoMode::kRead) {
    return fetched_;
  }
  return {registers_.pointer ? ram_.at(*registers_.pointer) : Bits{}, registers_.pointer};
}

Bits GraphicModel::status(bool ready) const {
  const unsigned ready_bits = ready_mask(registers_.auto_mode.value_or(AutoMode::kOff));
  const unsigned running = status_->mask_of(Field::kRunning);
  const unsigned error = status_->mask_of(Field::kError);
  const unsigned value = (ready ? ready_bits : 0) | running |
                         (registers_.error.value_or(false) ? error : 0) |
                         status_->mask_of(Field::kBlinkPhase);
  const unsigned known =
      (registers_.auto_mode ? ready_bits : 0) | running | (registers_.error ? error : 0);
  return {static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(known)};
}

void GraphicModel::count_data(unsigned bytes) {
  data_count_ += std::min(bytes, std::numeric_limits<unsigned>::max() - data_count_);
}

void GraphicModel::take_data(const Transfer& transfer, GraphicEffect& effect) {
  effect.data_before = data_count_;
  data_ = {data_[1], Bits::of(transfer.value, transfer.unknown)};
  count_data(1);
  if (registers_.auto_mode == AutoMode::kWrite) {
    write(data_[1], 1, effect);
  } else {
    effect.is_operand = true;
  }
}

void GraphicModel::give_data(GraphicEffect& effect) {
  effect.expected = next_read();
  effect.address = effect.expected.address;
  if (effect.address && !ram_.exists(*effect.address)) {
    effect.expected.bits = {};
  }
  fetched_ = {};
  if (registers_.auto_mode == AutoMode::kRead) {
    advance(1);
  }
}

void GraphicModel::take_command(const Transfer& transfer, GraphicEffect& effect) {
  effect.data_before = std::exchange(data_count_, 0);
  registers_.error.reset();
  fetched_ = {};
  if (transfer.unknown != 0) {
    lose_step();
  }
  if (effect.instruction == nullptr) {
    return;
  }
  const Instruction& instruction = *effect.instruction;
  if (instruction.operands == 1 && effect.data_before >= 1) {
    effect.operands[0] = data_[1];
  } else if (instruction.operands == 2 && effect.data_before >= 2) {
    effect.operands = data_;
  }
  // A host that sends operands believes that auto mode is over, so follow it out.
  if (!registers_.auto_mode || instruction.operands > 0) {
    registers_.auto_mode = AutoMode::kOff;
  }
  using enum Operation;
  switch (instruction.operation) {
    case kWriteAndIncrement:
    case kWriteAndDecrement:
    case kWriteInPlace:
      if (effect.auto_mode == AutoMode::kWrite && effect.data_before >= 1) {
        advance(-1);  // the operand has been written once already
      }
      write(effect.operands[0], pointer_step(instruction.operation), effect);
      break;
    case kReadAndIncrement:
    case kReadAndDecrement:
    case kReadInPlace:
      fetch(pointer_step(instruction.operation), effect);
      break;
    case kBitSetReset:
      change_bit(instruction, transfer.value, effect);
      break;
    case kScreenPeek:
    case kScreenCopy:
      read_screen(instruction.operation, effect);
      break;
    default:
      set_register(instruction.operation, effect.operands);
      set_mode(instruction, transfer.value);
  }
}

void GraphicModel::set_register(Operation operation, const std::array<Bits, 2>& operands) {
  const GraphicTraits& traits = module_->controller.graphic;
  const Bits first = operands[0];
  using enum Operation;
  switch (operation) {
    case kSetCursorPointer:
      registers_.cursor_column = part_of(first, traits.cursor_column_mask);
      registers_.cursor_row = part_of(operands[1], traits.cursor_row_mask);
      break;
    case kSetOffsetRegister:
      registers_.offset = first.whole();
      break;
    case kSetAddressPointer:
      registers_.pointer = address_in(operands);
      break;
    case kSetTextHome:
      registers_.text.home = address_in(operands);
      break;
    case kSetTextArea:
      registers_.text.area = first.whole();
      break;
    case kSetGraphicHome:
      registers_.graphic.home = address_in(operands);
      break;
    case kSetGraphicArea:
      registers_.graphic.area = first.whole();
      break;
    case kScreenReverse:
      registers_.reversed = (first.value & 1U) != 0;
      break;
    case kCursorAutoMove:
      registers_.cursor_moves = (first.value & 1U) != 0;
      break;
    case kFontSelect:
      if ((first.value & traits.font_chosen_mask) != 0) {
        registers_.rom = std::min<std::size_t>(first.value & 1U, module_->roms.size() - 1);
      }
      break;
    default:
      break;
  }
}

void GraphicModel::set_mode(const Instruction& instruction, std::uint8_t byte) {
  using enum Operation;
  switch (instruction.operation) {
    case kModeSet: {
      const auto& combinations = module_->controller.graphic.combinations;
      const auto entry = combinations.find(instruction.value_of(Field::kCombination, byte));
      registers_.combination =
          entry == combinations.end() ? std::nullopt : std::optional{entry->second};
      registers_.external_font = instruction.is_set(Field::kExternalFont, byte);
      break;
    }
    case kDisplayMode:
      registers_.text.on = instruction.is_set(Field::kTextOn, byte);
      registers_.graphic.on = instruction.is_set(Field::kGraphicOn, byte);
      registers_.cursor_on = instruction.is_set(Field::kCursorOn, byte);
      registers_.blink_on = instruction.is_set(Field::kBlinkOn, byte);
      break;
    case kCursorPattern:
      registers_.cursor_lines =
          static_cast<int>(instruction.value_of(Field::kCursorLines, byte)) + 1;
      break;
    case kAutoWrite:
      registers_.auto_mode = AutoMode::kWrite;
      break;
    case kAutoRead:
      registers_.auto_mode = AutoMode::kRead;
      break;
    case kAutoReset:
      registers_.auto_mode = AutoMode::kOff;
      break;
    default:
      break;
  }
}

void GraphicModel::write(Bits bits, int step, GraphicEffect& effect) {
  effect.wrote = true;
  effect.address = registers_.pointer;
  if (registers_.pointer) {
    ram_.put(*registers_.pointer, bits);
  } else {
    ram_.forget();
  }
  advance(step);
}

void GraphicModel::fetch(int step, GraphicEffect& effect) {
  effect.address = registers_.pointer;
  if (registers_.pointer) {
    fetched_ = {ram_.at(*registers_.pointer), registers_.pointer};
  }
  advance(step);
}

void GraphicModel::change_bit(const Instruction& instruction, std::uint8_t byte,
                              GraphicEffect& effect) {
  const unsigned bit = 1U << instruction.value_of(Field::kBitNumber, byte);
  const Bits old = registers_.pointer ? ram_.at(*registers_.pointer) : Bits{};
  const unsigned value = instruction.is_set(Field::kBitValue, byte) ? bit : 0;
  write({static_cast<std::uint8_t>((old.value & ~bit) | value),
         static_cast<std::uint8_t>(old.known | bit),
         static_cast<std::uint8_t>(old.approximate & ~bit)},
        0, effect);
}

void GraphicModel::read_screen(Operation operation, GraphicEffect& effect) {
  const bool copies = operation == Operation::kScreenCopy;
  const GraphicDisplay shown = display();
  if (!registers_.pointer || !registers_.graphic.is_placed() || shown.has_attributes()) {
    // The datasheet does not say what a copy does to attribute data.
    if (copies) {
      registers_.pointer.reset();
      write({}, 0, effect);
    }
    return;
  }
  const std::optional<Place> start = shown.place_in_graphic(*registers_.pointer);
  registers_.error = !start;
  if (!start) {
    return;
  }
  if (!copies) {
    fetched_ = {.bits = shown.dots_at(*start), .from_screen = true};
    return;
  }
  effect.wrote = true;
  effect.address = registers_.pointer;
  GraphicAddress address = *registers_.pointer;
  for (Place place = *start; place.column < *registers_.graphic.area; ++place.column) {
    ram_.put(address++, shown.dots_at(place));
  }
  registers_.pointer.reset();
}

void GraphicModel::advance(int step) {
  if (registers_.pointer) {
    registers_.pointer = static_cast<GraphicAddress>(*registers_.pointer + step);
  }
  if (!registers_.cursor_moves || !registers_.cursor_column) {
    return;
  }
  const int column = *registers_.cursor_column + step;
  // The datasheet does not say where the cursor goes from the end of a row.
  const bool in_row = column >= 0 && column < registers_.text.area.value_or(0);
  registers_.cursor_column = in_row ? std::optional{column} : std::nullopt;
}

}  // namespace lcdcheck::controller
