#include <charconv>

#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::loader {
namespace {

constexpr std::size_t kMostParameters = 8;

std::vector<Mode> read_modes(const Layers& layers) {
  std::vector<Mode> modes;
  for (const Section& section : sections_of(layers, "modes")) {
    overlay_named(section, modes, [](const Section& entry, Mode& mode, const auto& /*names*/) {
      entry.allow_keys({"reset", "values"});
      mode.after_reset = read_byte(entry.node().at("reset"));
      mode.source = entry.source();
      if (const auto values = entry.node().find("values")) {
        mode.value_names.clear();
        for (const yaml::Node& value : values->items()) {
          mode.value_names.push_back(value.text());
        }
      }
    });
  }
  return modes;
}

std::uint8_t bits_marked(const std::string& pattern, std::string_view marks) {
  unsigned mask = 0;
  for (const char letter : pattern) {
    mask = mask << 1U | (marks.find(letter) != std::string_view::npos ? 1U : 0U);
  }
  return static_cast<std::uint8_t>(mask);
}

// The eight marks of a code such as "0000 01IS". Each is 0, 1, x for a bit that does not matter,
// or a letter that a field or a mode then claims.
class Code {
 public:
  explicit Code(yaml::Node node) : node_(std::move(node)), marks_(lower_case(node_.text())) {
    std::erase(marks_, ' ');
    if (marks_.size() != 8) {
      node_.refuse("the code '{}' is not eight bits; write it like '0000 01IS'", node_.text());
    }
    explained_ = marked("01x");
  }

  std::uint8_t marked(std::string_view marks) const { return bits_marked(marks_, marks); }

  std::uint8_t claim(const yaml::Node& letter, int most_bits) {
    const unsigned mask = marked(lower_case(letter.text()));
    const int width = std::popcount(mask);
    if (mask == 0 || (mask & explained_) != 0 || width > most_bits ||
        std::countr_one(mask >> std::countr_zero(mask)) != width) {
      letter.refuse("'{}' must mark up to {} of its own, side by side, in the code '{}'",
                    letter.text(), counted(static_cast<std::uint64_t>(most_bits), "bit"),
                    node_.text());
    }
    explained_ |= mask;
    return static_cast<std::uint8_t>(mask);
  }

  void check_all_claimed() const {
    if (explained_ != 0xFF) {
      node_.refuse("the code '{}' has a mark that is not 0, 1, x or a field's letter",
                   node_.text());
    }
  }

 private:
  yaml::Node node_;
  std::string marks_;
  unsigned explained_ = 0;
};

// `sets: {table: T, booster: 1}` gives one mode the bits marked T, and another a constant.
std::vector<ModeChange> read_changes(const yaml::Node& owner, Code& code,
                                     const Controller& controller) {
  std::vector<ModeChange> changes;
  for (const yaml::Node& entry : owner.entries_under("sets")) {
    ModeChange& change = changes.emplace_back(ModeChange{read_mode_key(entry, controller)});
    if (entry.text().find_first_of("0123456789") == 0) {
      change.constant = read_byte(entry);
    } else {
      change.mask = code.claim(entry, 8);
    }
  }
  return changes;
}

void read_code(const yaml::Node& node, const Controller& controller, const OperationShape& shape,
               Instruction& instruction) {
  Code code(node.at("code"));
  instruction.opcode = code.marked("1");
  instruction.opcode_mask = code.marked("01");
  instruction.field_masks = {};
  for (const yaml::Node& letter : node.entries_under("fields")) {
    const FieldShape field = read_field_key(letter, instruction, controller.family);
    instruction.field_masks[static_cast<std::size_t>(field.field)] =
        code.claim(letter, field.most_bits);
  }
  for (const FieldShape& field : shape.fields) {
    if (instruction.mask_of(field.field) == 0 && !field.optional) {
      node.at("code").refuse("'fields' must say which letter of '{}' is {}", node.at("code").text(),
                             name_of(field.field));
    }
  }
  instruction.sets = read_changes(node, code, controller);
  code.check_all_claimed();
}

std::vector<Parameter> read_parameters(const yaml::Node& list, const Controller& controller) {
  std::vector<Parameter> parameters;
  for (const yaml::Node& item : list.items()) {
    item.allow_keys({"as", "code", "sets"});
    const bool is_data = item.at("as").choice("kind of write", {"command", "data"}) == 1;
    Parameter& parameter = parameters.emplace_back();
    parameter.target = is_data ? Register::kData : Register::kInstruction;
    if (item.find("code") || item.find("sets")) {
      Code code(item.at("code"));
      parameter.sets = read_changes(item, code, controller);
      code.check_all_claimed();
    }
  }
  if (parameters.size() > kMostParameters) {
    list.refuse("an instruction may have up to {} parameters; remove some", kMostParameters);
  }
  return parameters;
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
  entry.allow_keys({"name", "does", "when", "code", "fields", "sets", "operands", "parameters",
                    "time", "longest"});
  const yaml::Node& node = entry.node();
  const OperationShape& shape = *description_of(controller.family).shape_of(instruction.operation);
  if (is_new || node.find("name")) {
    instruction.name = node.at("name").text();
  }
  if (is_new || node.find("code") || node.find("fields") || node.find("sets")) {
    entry.source();
    read_code(node, controller, shape, instruction);
  }
  if (node.find("when")) {
    instruction.when.clear();
    for (const yaml::Node& value : node.entries_under("when")) {
      instruction.when.push_back({read_mode_key(value, controller), read_byte(value)});
    }
  }
  if (const auto operands = node.find("operands")) {
    instruction.operands = static_cast<int>(operands->whole_number(0, 2));
  }
  if (instruction.operands != shape.operands) {
    node.refuse("{} must have 'operands: {}'", node.key(), shape.operands);
  }
  if (const auto parameters = node.find("parameters")) {
    if (instruction.operation != Operation::kConfigure) {
      parameters->refuse(
          "only an instruction with 'does: configure' takes parameters; remove them");
    }
    instruction.parameters = read_parameters(*parameters, controller);
  }
  if (is_new || node.find("time")) {
    instruction.execution = {read_execution(node.at("time"), controller), entry.source(),
                             entry.note(), entry.confirmed()};
  }
  if (const auto longest = entry.find("longest")) {
    instruction.longest = longest->is_none() ? Duration{} : longest->figure(read_time).value;
  }
}

// The instruction that an entry of `instructions` describes, with nothing read yet. Its key is an
// operation's name, an inherited instruction's, or, with `does`, a new one of the spec's choosing.
Instruction identify(const Section& entry, const FamilyDescription& family,
                     const std::vector<Instruction>& inherited) {
  std::vector<std::string> keys;
  std::vector<Operation> operations;
  const auto does = entry.node().is_map() ? entry.node().find("does") : std::nullopt;
  for (const OperationShape& shape : family.operations) {
    if (does || shape.presence != Presence::kUnderOwnName) {
      keys.emplace_back(name_of(shape.operation));
      operations.push_back(shape.operation);
    }
  }
  Instruction instruction;
  if (does) {
    instruction.operation = operations[does->choice("operation", keys)];
    instruction.key = yaml::canonical(entry.node().key());
    if (std::ranges::count(keys, instruction.key) != 0) {
      does->refuse(
          "'{}' is an operation's own name, so it takes no 'does'; remove that or rename it",
          instruction.key);
    }
  } else {
    for (const Instruction& other : inherited) {
      if (std::ranges::count(keys, other.key) == 0) {
        keys.push_back(other.key);
        operations.push_back(other.operation);
      }
    }
    const std::size_t chosen = entry.node().key_choice("instruction", keys);
    instruction.operation = operations[chosen];
    instruction.key = keys[chosen];
  }
  using enum Operation;
  const Operation operation = instruction.operation;
  instruction.target =
      operation == kWriteData || operation == kReadData ? Register::kData : Register::kInstruction;
  instruction.direction =
      operation == kReadStatus || operation == kReadData ? Direction::kRead : Direction::kWrite;
  return instruction;
}

bool can_hold_together(const std::vector<ModeValue>& some, const std::vector<ModeValue>& others) {
  return std::ranges::none_of(some, [&](ModeValue one) {
    return std::ranges::any_of(others, [&](ModeValue other) {
      return one.mode == other.mode && one.value != other.value;
    });
  });
}

void check_overlap(const Section& entry, const Instruction& one,
                   const std::vector<Instruction>& all) {
  for (const Instruction& other : all) {
    if (other.key != one.key && other.target == one.target && other.direction == one.direction &&
        ((one.opcode ^ other.opcode) & one.opcode_mask & other.opcode_mask) == 0 &&
        can_hold_together(one.when, other.when)) {
      entry.node().refuse("the opcodes of {} and {} overlap: 0x{:02X} would be both; correct one",
                          one.key, other.key, one.opcode | other.opcode);
    }
  }
}

void overlay_instructions(const Section& section, const Controller& controller,
                          std::vector<Instruction>& table) {
  std::vector<std::pair<Section, Instruction>> changed;
  for (const Section& entry : section.entries()) {
    Instruction instruction = identify(entry, description_of(controller.family), table);
    const auto inherited = std::ranges::find(table, instruction.key, &Instruction::key);
    const bool is_new = inherited == table.end() || inherited->operation != instruction.operation;
    if (inherited != table.end()) {
      instruction = is_new ? instruction : *inherited;
      table.erase(inherited);
    }
    if (!entry.is_none()) {
      read_instruction(entry, controller, is_new, instruction);
      table.push_back(instruction);
      changed.emplace_back(entry, instruction);
    }
  }
  for (const auto& [entry, instruction] : changed) {
    check_overlap(entry, instruction, table);
  }
}

}  // namespace

FieldShape read_field_key(const yaml::Node& node, const Instruction& instruction, Family family) {
  const std::vector<FieldShape>& fields =
      description_of(family).shape_of(instruction.operation)->fields;
  if (fields.empty()) {
    node.refuse("{} has no fields; remove them", instruction.key);
  }
  std::vector<std::string> names(fields.size());
  std::ranges::transform(fields, names.begin(),
                         [](FieldShape field) { return name_of(field.field); });
  return fields[node.key_choice("field", names)];
}

std::size_t read_mode_key(const yaml::Node& node, const Controller& controller) {
  if (controller.modes.empty()) {
    node.refuse("the {} has no modes; list '{}' under 'modes'", controller.name, node.key());
  }
  std::vector<std::string> names(controller.modes.size());
  std::ranges::transform(controller.modes, names.begin(), &Mode::name);
  return node.key_choice("mode", names);
}

void read_instructions(const Layers& layers, Controller& controller) {
  controller.modes = read_modes(layers);
  std::vector<Instruction> table;
  for (const Section& section : sections_of(layers, "instructions")) {
    overlay_instructions(section, controller, table);
  }
  // The family's own come first, so that Controller::find() gives an operation's usual form.
  for (const OperationShape& shape : description_of(controller.family).operations) {
    const auto found = std::ranges::find(table, name_of(shape.operation), &Instruction::key);
    if (found != table.end()) {
      controller.instructions.push_back(std::move(*found));
      table.erase(found);
    } else if (shape.presence == Presence::kRequired) {
      layers.require("instructions")
          .refuse("every controller of this family needs '{}'; add it", name_of(shape.operation));
    }
  }
  controller.instructions.insert(controller.instructions.end(), table.begin(), table.end());
  for (const Instruction& instruction : controller.instructions) {
    for (const ModeValue& needed : instruction.when) {
      controller.modes[needed.mode].selects_instructions = true;
    }
  }
}

}  // namespace lcdcheck::loader
