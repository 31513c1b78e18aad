#include "lcdcheck/decoders/controller/hd44780/character_model.hpp"

#include <algorithm>
#include <utility>

namespace lcdcheck::controller {
namespace {

constexpr unsigned kBytesInGlyph = 8;

std::optional<bool> flag_in(const Instruction& instruction, Field field, const Transfer& transfer) {
  if ((transfer.unknown & instruction.mask_of(field)) != 0) {
    return std::nullopt;
  }
  return instruction.is_set(field, transfer.value);
}

std::optional<Location> address_in(const Instruction& instruction, Ram ram,
                                   const Transfer& transfer) {
  if ((transfer.unknown & instruction.mask_of(Field::kAddress)) != 0) {
    return std::nullopt;
  }
  return Location{ram,
                  static_cast<std::uint8_t>(instruction.value_of(Field::kAddress, transfer.value))};
}

// The index of the line that holds `address`, or the number of lines.
std::size_t line_of(const std::vector<AddressSpan>& lines, unsigned address) {
  std::size_t line = 0;
  while (line < lines.size() && !lines[line].contains(address)) {
    ++line;
  }
  return line;
}

}  // namespace

CharacterModel::CharacterModel(const Module& module)
    : module_(&module),
      variant_(&variant_of(module.controller)),
      usual_layout_(usual_layout_of(module)),
      instructions_(module.controller),
      rom_(&module.rom()),
      // Bit 3 of a code is ignored, so CGRAM appears twice.
      custom_codes_(2 * module.controller.character.cgram_size / kBytesInGlyph),
      dot_ram_(variant_->dots ? variant_->dots->columns * variant_->dots->bands : 0) {
  follow_own_modes();
}

void CharacterModel::power_on() {
  forget();
  modes_ = {.eight_bit = variant_->fixed_width ? std::nullopt : std::optional(true),
            .two_lines = variant_->two_lines_after_reset,
            .tall_font = false,
            .increment = true,
            .shift_on_write = false,
            .display_on = false,
            .cursor_on = false,
            .blink_on = false,
            .shift = 0};
  counter_ = Location{};
  instructions_.power_on();
  follow_own_modes();
}

void CharacterModel::forget() {
  modes_ = {};
  room_in_line_ = 0;
  instructions_.forget();
  counter_.reset();
  display_ram_.fill(std::nullopt);
  glyph_ram_.fill(std::nullopt);
  std::ranges::fill(dot_ram_, std::nullopt);
  dot_column_ = dot_band_ = std::nullopt;
  assumed_shift_ = 0;
  fresh_ = false;
  follow_own_modes();
}

// One that the traffic never set is taken to suit the glass, or else to be as after reset.
std::uint8_t CharacterModel::own_mode(std::size_t mode) const {
  if (const std::optional<std::uint8_t> value = own_modes()[mode]) {
    return *value;
  }
  if (usual_layout_ != nullptr) {
    const std::vector<ModeValue>& usual = usual_layout_->when.modes;
    if (const auto found = std::ranges::find(usual, mode, &ModeValue::mode); found != usual.end()) {
      return found->value;
    }
  }
  return module_->controller.modes[mode].after_reset;
}

void CharacterModel::assume_usual_layout() {
  assumes_usual_layout_ = true;
  follow_own_modes();
}

bool CharacterModel::rests_on_unknown_mode(const RamLayout* layout) const {
  return layout != nullptr && std::ranges::any_of(layout->when.modes, [&](ModeValue needed) {
           return !own_modes()[needed.mode];
         });
}

void CharacterModel::follow_own_modes() {
  const auto holds = [&](ModeValue needed) { return own_mode(needed.mode) == needed.value; };
  const auto applies = [&](const RamLayout& layout) {
    if (assumes_usual_layout_ && &layout != usual_layout_ && rests_on_unknown_mode(&layout)) {
      return false;
    }
    return layout.exists_on(module_->glass.cells.height) &&
           layout.when.two_lines != !in_two_lines() &&
           std::ranges::all_of(layout.when.modes, holds);
  };
  const auto layout = std::ranges::find_if(variant_->layouts, applies);
  layout_ = layout == variant_->layouts.end() ? nullptr : &*layout;
  shows_dots_ = variant_->dots && holds(variant_->dots->when);
  if (variant_->rom_mode) {
    const std::size_t chosen = own_mode(*variant_->rom_mode);
    rom_ = &module_->roms[chosen < module_->roms.size() ? chosen : 0];
  }
  if (const std::optional<CustomCodes>& codes = variant_->custom_codes) {
    const std::size_t chosen = own_mode(codes->mode);
    custom_codes_ = chosen < codes->counts.size() ? codes->counts[chosen] : 0;
  }
}

std::optional<std::uint8_t> CharacterModel::stored(Location location) const {
  return (location.ram == Ram::kDisplay ? display_ram_ : glyph_ram_)[location.address];
}

void CharacterModel::store(Location location, std::optional<std::uint8_t> value) {
  (location.ram == Ram::kDisplay ? display_ram_ : glyph_ram_)[location.address] = value;
}

CharacterEffect CharacterModel::apply(const Transfer& transfer) {
  room_in_line_ = 0;
  const auto [instruction, is_parameter] = instructions_.take(transfer);
  CharacterEffect effect{
      .instruction = instruction, .location = counter(), .is_parameter = is_parameter};
  if (is_parameter) {
    follow_own_modes();
  } else if (transfer.is_data()) {
    zero_nibbles_ = 0;
    access(transfer, effect);
  } else if (transfer.is_write() && transfer.value == 0 && variant_->sync_zeros != 0 &&
             (transfer.unknown == 0 || transfer.lone_nibble)) {
    take_zero();
  } else if (transfer.is_write()) {
    zero_nibbles_ = 0;
    const std::uint8_t deciding_bits =
        effect.instruction != nullptr ? effect.instruction->opcode_mask : std::uint8_t{0xFF};
    if ((transfer.unknown & deciding_bits) != 0) {
      effect.instruction = nullptr;
      forget();
    } else if (effect.instruction != nullptr) {
      execute(*effect.instruction, transfer);
      if (!effect.instruction->sets.empty() || !variant_->layouts.empty()) {
        follow_own_modes();
      }
    }
  }
  return effect;
}

// The run must work from either half of a byte, so one of its zeros may go to finish that byte. The
// rest leave the chip in 8-bit mode, as after reset.
void CharacterModel::take_zero() {
  zero_nibbles_ += 2;
  if (zero_nibbles_ + 1 >= variant_->sync_zeros) {
    modes_.eight_bit = true;
  }
}

void CharacterModel::execute(const Instruction& instruction, const Transfer& transfer) {
  const auto flag = [&](Field field) { return flag_in(instruction, field, transfer); };
  switch (instruction.operation) {
    case Operation::kClearDisplay:
      display_ram_.fill(module_->controller.character.clear_code.value);
      std::ranges::fill(dot_ram_, 0);
      modes_.increment = true;
      [[fallthrough]];
    case Operation::kReturnHome:
      counter_ = Location{};
      dot_column_ = dot_band_ = 0;
      modes_.shift = 0;
      fresh_ = false;
      break;
    case Operation::kEntryMode:
      modes_.increment = flag(Field::kIncrement);
      modes_.shift_on_write = flag(Field::kShiftOnWrite);
      break;
    case Operation::kDisplayControl:
      modes_.display_on = flag(Field::kDisplayOn);
      modes_.cursor_on = flag(Field::kCursorOn);
      modes_.blink_on = flag(Field::kBlinkOn);
      break;
    case Operation::kShift:
      if (!flag(Field::kMoveDisplay) || !flag(Field::kMoveRight)) {
        forget();
      } else if (instruction.is_set(Field::kMoveDisplay, transfer.value)) {
        shift_display(!instruction.is_set(Field::kMoveRight, transfer.value));
      } else {
        step_counter(instruction.is_set(Field::kMoveRight, transfer.value));
        fresh_ = counter_ && counter_->ram == Ram::kDisplay;
      }
      break;
    case Operation::kFunctionSet:
      modes_.eight_bit = variant_->fixed_width ? std::nullopt : flag(Field::kEightBit);
      modes_.two_lines = flag(Field::kTwoLines);
      modes_.tall_font = flag(Field::kTallFont);
      break;
    case Operation::kSetCgramAddress:
    case Operation::kSetDdramAddress:
      counter_ = address_in(
          instruction,
          instruction.operation == Operation::kSetCgramAddress ? Ram::kGlyph : Ram::kDisplay,
          transfer);
      // A capture that missed the init shows the layout by where it starts the second row.
      if (!modes_.display_on && !variant_->layouts.empty() && counter_ &&
          counter_->ram == Ram::kDisplay) {
        assumes_usual_layout_ |=
            module_->controller.character.two_lines.back().contains(counter_->address);
      }
      stray_writes_ = 0;
      fresh_ = true;
      break;
    case Operation::kSetDotColumn:
    case Operation::kSetDotBand: {
      const std::optional<Location> place = address_in(instruction, Ram::kDots, transfer);
      (instruction.operation == Operation::kSetDotColumn ? dot_column_ : dot_band_) =
          place ? std::optional<unsigned>(place->address) : std::nullopt;
      break;
    }
    case Operation::kSelectOtherRam:
      counter_ = Location{Ram::kOther};
      fresh_ = false;
      break;
    default:
      break;
  }
}

// kOther where the place is not known, or lies outside the RAM.
Location CharacterModel::dot_counter() const {
  const std::optional<DotRam>& dots = variant_->dots;
  if (!dots || !dot_column_ || !dot_band_ || *dot_column_ >= dots->columns ||
      *dot_band_ >= dots->bands) {
    return {Ram::kOther};
  }
  return {Ram::kDots, static_cast<std::uint8_t>(*dot_band_ * dots->columns + *dot_column_)};
}

void CharacterModel::access_dots(const Transfer& transfer) {
  const Location place = dot_counter();
  if (place.ram != Ram::kDots || !variant_->dots) {
    if (transfer.is_write()) {
      std::ranges::fill(dot_ram_, std::nullopt);
    }
    return;
  }
  if (transfer.is_write()) {
    dot_ram_[place.address] = transfer.unknown == 0 ? std::optional(transfer.value) : std::nullopt;
  }
  const auto size = static_cast<unsigned>(dot_ram_.size());
  const unsigned next = (place.address + (modes_.increment.value_or(true) ? 1 : size - 1)) % size;
  dot_column_ = next % variant_->dots->columns;
  dot_band_ = next / variant_->dots->columns;
}

void CharacterModel::access(const Transfer& transfer, CharacterEffect& effect) {
  if (shows_dots_) [[unlikely]] {
    access_dots(transfer);
    return;
  }
  const bool write = transfer.is_write();
  if (!counter_) {
    if (write) {
      // It landed somewhere, so no cell can be vouched for.
      display_ram_.fill(std::nullopt);
      glyph_ram_.fill(std::nullopt);
    }
    return;
  }
  const Location location = *counter_;
  if (location.ram == Ram::kOther) {
    return;
  }
  const bool text = location.ram == Ram::kDisplay;
  effect.out_of_range = text && line_of(lines(), location.address) == lines().size();
  if (!write) {
    effect.expected = fresh_ && !effect.out_of_range ? stored(location) : std::nullopt;
  } else if (effect.out_of_range) {
    spoil_next_line(location.address);
  } else {
    store(location, transfer.unknown == 0 ? std::optional(transfer.value) : std::nullopt);
  }
  fresh_ = !write;

  const bool forward = modes_.increment.value_or(true);
  assumed_entry_mode_ |= !modes_.increment || (write && text && !modes_.shift_on_write);
  step_counter(forward);
  if (write && text) {
    assumed_lines_ |= !modes_.two_lines;
    wrote_text_ = true;
    if (modes_.shift_on_write.value_or(false)) {
      shift_display(forward);
    } else if (forward && transfer.unknown == 0 && !effect.out_of_range &&
               effect.instruction != nullptr && effect.instruction->sets.empty()) {
      const std::size_t line = line_of(lines(), counter_->address);
      room_in_line_ = line == lines().size()
                          ? 0
                          : lines()[line].first + lines()[line].count - 1 - counter_->address;
    }
  }
}

// No datasheet defines a write between two lines. Real modules show it at the next line's start.
void CharacterModel::spoil_next_line(unsigned address) {
  for (const AddressSpan& line : lines()) {
    if (line.first > address) {
      display_ram_[line.first + stray_writes_++ % line.count].reset();
      return;
    }
  }
}

void CharacterModel::step_counter(bool forward) {
  if (!counter_ || counter_->ram == Ram::kOther) {
    return;
  }
  unsigned address = counter_->address;
  if (counter_->ram == Ram::kGlyph) {
    const unsigned size = module_->controller.character.cgram_size;
    counter_->address = static_cast<std::uint8_t>((address + (forward ? 1 : size - 1)) % size);
    return;
  }
  const std::vector<AddressSpan>& spans = lines();
  const std::size_t line = line_of(spans, address);
  address += forward ? 1U : ~0U;
  if (line < spans.size() && !spans[line].contains(address)) {
    const AddressSpan& next = spans[(line + (forward ? 1 : spans.size() - 1)) % spans.size()];
    address = forward ? next.first : next.first + next.count - 1;
  }
  constexpr unsigned kCounterBits = 0x7F;
  counter_->address = static_cast<std::uint8_t>(address & kCounterBits);
}

void CharacterModel::shift_display(bool left) {
  const int length = static_cast<int>(lines().front().count);
  int& cells = modes_.shift ? *modes_.shift : assumed_shift_;
  cells = (cells + (left ? 1 : length - 1)) % length;
}

bool CharacterModel::in_two_lines() const {
  return modes_.two_lines.value_or(module_->glass.panel.needs_two_lines.value_or(false));
}

const std::vector<AddressSpan>& CharacterModel::lines() const {
  if (layout_ != nullptr) {
    return layout_->lines;
  }
  const CharacterTraits& traits = module_->controller.character;
  return in_two_lines() ? traits.two_lines : traits.one_line;
}

// For glass whose rows each show a line of their own. Nullopt is a row that is not driven.
std::optional<std::size_t> CharacterModel::line_in_row(int row) const {
  const auto index = static_cast<std::size_t>(row);
  if (row < 0 || index >= (layout_ != nullptr ? layout_->rows.size() : lines().size())) {
    return std::nullopt;
  }
  return layout_ != nullptr ? layout_->rows[index] : index;
}

std::optional<std::uint8_t> CharacterModel::address_at(int column, int row) const {
  if (layout_ != nullptr || usual_layout_ != nullptr) {
    const std::optional<std::size_t> shown = line_in_row(row);
    if (!shown || std::cmp_greater_equal(column, lines()[*shown].count)) {
      return std::nullopt;
    }
    const AddressSpan& line = lines()[*shown];
    return static_cast<std::uint8_t>(line.first +
                                     static_cast<unsigned>(column + shift()) % line.count);
  }
  const Strip* strip = module_->glass.panel.strip_at(column, row, in_two_lines());
  if (strip == nullptr) {
    return std::nullopt;
  }
  // A shift rotates each line of RAM within itself.
  const AddressSpan& line = lines()[std::min(line_of(lines(), strip->address), lines().size() - 1)];
  const auto steps = static_cast<unsigned>(column - strip->column + shift());
  return static_cast<std::uint8_t>(line.first + (strip->address - line.first + steps) % line.count);
}

std::vector<std::string> CharacterModel::assumptions() const {
  std::vector<std::string> sentences;
  if (assumed_entry_mode_) {
    sentences.emplace_back(
        "RAM was used before any Entry Mode Set; the address is taken to count up, with no shift.");
  }
  if (assumed_lines_) {
    sentences.emplace_back(
        "Text was written before any Function Set; the line count is taken to fit the glass.");
  }
  if (wrote_text_ && !modes_.shift) {
    sentences.emplace_back(
        "There was no Clear or Home; the display is taken to have been unshifted at the start.");
  }
  if (instructions_.assumed_a_mode()) {
    sentences.emplace_back(
        "The capture does not show which instruction table was chosen; it is taken to be the one "
        "after reset.");
  }
  if (wrote_text_ && rests_on_unknown_mode(layout_)) {
    sentences.push_back(
        "The capture does not show how the rows were laid out in RAM; the layout is taken to be " +
        layout_->name + ".");
  }
  if (wrote_text_ && variant_->rom_mode && !own_modes()[*variant_->rom_mode]) {
    sentences.push_back("The capture does not choose a character ROM; it is taken to be " +
                        rom_->name + ".");
  }
  return sentences;
}

}  // namespace lcdcheck::controller
