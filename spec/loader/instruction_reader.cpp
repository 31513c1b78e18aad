#include <charconv>

#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::loader {
namespace {

std::vector<Operation> operations_of(Family family) {
  std::vector<Operation> operations;
  for (auto index = 0U; index <= static_cast<unsigned>(Operation::kFontSelect); ++index) {
    const auto operation = static_cast<Operation>(index);
    const bool is_graphic = operation >= Operation::kSetCursorPointer;
    if (operation <= Operation::kReadData || is_graphic == (family == Family::kGraphic)) {
      operations.push_back(operation);
    }
  }
  return operations;
}

bool is_extension(Operation operation) { return operation >= Operation::kScreenReverse; }

std::vector<Field> fields_of(Operation operation, Family family) {
  using enum Field;
  switch (operation) {
    case Operation::kReadStatus:
      return family == Family::kCharacter
                 ? std::vector{kBusy, kAddress}
                 : std::vector{kCommandReady, kDataReady, kAutoReadReady, kAutoWriteReady,
                               kRunning,      kError,     kBlinkPhase};
    case Operation::kEntryMode:
      return {kIncrement, kShiftOnWrite};
    case Operation::kDisplayControl:
      return {kDisplayOn, kCursorOn, kBlinkOn};
    case Operation::kShift:
      return {kMoveDisplay, kMoveRight};
    case Operation::kFunctionSet:
      return {kEightBit, kTwoLines, kTallFont};
    case Operation::kSetCgramAddress:
    case Operation::kSetDdramAddress:
      return {kAddress};
    case Operation::kModeSet:
      return {kExternalFont, kCombination};
    case Operation::kDisplayMode:
      return {kGraphicOn, kTextOn, kCursorOn, kBlinkOn};
    case Operation::kCursorPattern:
      return {kCursorLines};
    case Operation::kBitSetReset:
      return {kBitValue, kBitNumber};
    default:
      return {};
  }
}

// The models give each operand its meaning, so a spec must agree with them.
int operands_of(Operation operation) {
  using enum Operation;
  if (is_extension(operation) || (operation >= kSetCursorPointer && operation <= kSetGraphicArea)) {
    return 2;
  }
  return operation == kWriteAndIncrement || operation == kWriteAndDecrement ||
                 operation == kWriteInPlace
             ? 1
             : 0;
}

// The models index RAM and dots with these fields, so a spec may not widen them.
int most_bits_of(Field field, Operation operation) {
  if (field == Field::kAddress) {
    return operation == Operation::kSetCgramAddress ? 6 : 7;
  }
  return field == Field::kCombination || field == Field::kCursorLines || field == Field::kBitNumber
             ? 3
             : 1;
}

std::uint8_t bits_marked(const std::string& pattern, std::string_view marks) {
  unsigned mask = 0;
  for (const char letter : pattern) {
    mask = mask << 1U | (marks.find(letter) != std::string_view::npos ? 1U : 0U);
  }
  return static_cast<std::uint8_t>(mask);
}

// "0000 01IS" with {increment: I, shift_on_write: S}; an x is a bit that does not matter.
void read_code(const Section& entry, Family family, Instruction& instruction) {
  const yaml::Node code = entry.node().at("code");
  std::string pattern = lower_case(code.text());
  std::erase(pattern, ' ');
  if (pattern.size() != 8) {
    code.refuse("the code '{}' is not eight bits; write it like '0000 01IS'", code.text());
  }
  instruction.opcode = bits_marked(pattern, "1");
  instruction.opcode_mask = bits_marked(pattern, "01");
  instruction.field_masks = {};
  unsigned explained = bits_marked(pattern, "01x");
  const auto fields = entry.node().find("fields");
  for (const yaml::Node& letter : fields ? fields->entries() : std::vector<yaml::Node>()) {
    const Field field = read_field_key(letter, instruction, family);
    const unsigned mask = bits_marked(pattern, lower_case(letter.text()));
    const int width = std::popcount(mask);
    const int most = most_bits_of(field, instruction.operation);
    if (mask == 0 || (mask & explained) != 0 || width > most ||
        std::countr_one(mask >> std::countr_zero(mask)) != width) {
      letter.refuse("'{}' must mark up to {} of its own, side by side, in the code '{}'",
                    letter.text(), counted(static_cast<std::uint64_t>(most), "bit"), code.text());
    }
    instruction.field_masks[static_cast<std::size_t>(field)] = static_cast<std::uint8_t>(mask);
    explained |= mask;
  }
  for (const Field field : fields_of(instruction.operation, family)) {
    if (instruction.mask_of(field) == 0) {
      code.refuse("'fields' must say which letter of '{}' is {}", code.text(), name_of(field));
    }
  }
  if (explained != 0xFF) {
    code.refuse("the code '{}' has a mark that is not 0, 1, x or a field's letter", code.text());
  }
}

// "37 us", or "32 clocks" of the typical oscillator.
Duration read_execution(const yaml::Node& node, const Controller& controller) {
  const std::string text = lower_case(trim(node.text()));
  if (!text.ends_with("clocks")) {
    return read_time(node);
  }
  std::uint16_t clocks = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), clocks);
  if (error != std::errc{} || trim(end) != "clocks") {
    node.refuse("'{}' is not a whole number of clocks; write it like '32 clocks'", node.text());
  }
  return rescale(1s, Frequency{clocks}, controller.oscillator.typical.value_or(Frequency{1}));
}

void read_instruction(const Section& entry, const Controller& controller, bool is_new,
                      Instruction& instruction) {
  entry.allow_keys({"name", "code", "fields", "operands", "time"});
  const yaml::Node& node = entry.node();
  if (is_new || node.find("name")) {
    instruction.name = node.at("name").text();
  }
  if (is_new || node.find("code") || node.find("fields")) {
    entry.source();
    read_code(entry, controller.family, instruction);
  }
  if (const auto operands = node.find("operands")) {
    instruction.operands = static_cast<int>(operands->whole_number(0, 2));
  }
  if (instruction.operands != operands_of(instruction.operation)) {
    node.refuse("{} must have 'operands: {}'", node.key(), operands_of(instruction.operation));
  }
  if (is_new || node.find("time")) {
    instruction.execution = {read_execution(node.at("time"), controller), entry.source(),
                             entry.note()};
  }
}

Instruction blank_instruction(Operation operation) {
  const bool is_data = operation == Operation::kWriteData || operation == Operation::kReadData;
  const bool is_read = operation == Operation::kReadStatus || operation == Operation::kReadData;
  return {.operation = operation,
          .target = is_data ? Register::kData : Register::kInstruction,
          .direction = is_read ? Direction::kRead : Direction::kWrite};
}

void check_overlap(const Section& entry, const Instruction& one,
                   const std::map<Operation, Instruction>& all) {
  for (const auto& [operation, other] : all) {
    if (operation != one.operation && other.target == one.target &&
        other.direction == one.direction &&
        ((one.opcode ^ other.opcode) & one.opcode_mask & other.opcode_mask) == 0) {
      entry.node().refuse("the opcodes of {} and {} overlap: 0x{:02X} would be both; correct one",
                          name_of(one.operation), name_of(operation), one.opcode | other.opcode);
    }
  }
}

}  // namespace

Operation read_operation(const yaml::Node& node, bool from_key, Family family) {
  const std::vector<Operation> operations = operations_of(family);
  std::vector<std::string> names(operations.size());
  std::transform(operations.begin(), operations.end(), names.begin(),
                 [](Operation operation) { return name_of(operation); });
  return operations[from_key ? node.key_choice("instruction", names)
                             : node.choice("instruction", names)];
}

Field read_field_key(const yaml::Node& node, const Instruction& instruction, Family family) {
  const std::vector<Field> fields = fields_of(instruction.operation, family);
  if (fields.empty()) {
    node.refuse("{} has no fields; remove them", name_of(instruction.operation));
  }
  std::vector<std::string> names(fields.size());
  std::transform(fields.begin(), fields.end(), names.begin(),
                 [](Field field) { return name_of(field); });
  return fields[node.key_choice("field", names)];
}

std::vector<Instruction> read_instructions(const Layers& layers, const Controller& controller) {
  std::map<Operation, Instruction> table;
  for (const Section& section : sections_of(layers, "instructions")) {
    std::vector<std::pair<Section, Operation>> changed;
    for (const Section& entry : section.entries()) {
      const Operation operation = read_operation(entry.node(), true, controller.family);
      if (entry.is_none()) {
        table.erase(operation);
        continue;
      }
      const auto [place, is_new] = table.emplace(operation, blank_instruction(operation));
      read_instruction(entry, controller, is_new, place->second);
      changed.emplace_back(entry, operation);
    }
    for (const auto& [entry, operation] : changed) {
      check_overlap(entry, table.at(operation), table);
    }
  }
  std::vector<Instruction> instructions;
  for (const Operation operation : operations_of(controller.family)) {
    if (table.contains(operation)) {
      instructions.push_back(table.at(operation));
    } else if (!is_extension(operation)) {
      layers.require("instructions")
          .refuse("every controller of this family needs '{}'; add it", name_of(operation));
    }
  }
  return instructions;
}

}  // namespace lcdcheck::loader
