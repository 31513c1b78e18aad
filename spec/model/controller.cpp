#include "lcdcheck/spec/model/controller.hpp"

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck {

const Instruction* Controller::find(Operation operation) const {
  for (const Instruction& instruction : instructions) {
    if (instruction.operation == operation) {
      return &instruction;
    }
  }
  return nullptr;
}

const Instruction& Controller::require(Operation operation) const {
  if (const Instruction* instruction = find(operation)) {
    return *instruction;
  }
  throw Error("the {} has no instruction '{}'", name, name_of(operation));
}

InstructionIndex::InstructionIndex(const Controller& controller) {
  for (const Instruction& instruction : controller.instructions) {
    auto& row = table_[(instruction.target == Register::kData ? 2U : 0U) +
                       (instruction.direction == Direction::kRead ? 1U : 0U)];
    for (std::size_t byte = 0; byte < row.size(); ++byte) {
      if (instruction.matches(static_cast<std::uint8_t>(byte))) {
        row[byte] = &instruction;
      }
    }
  }
}

}  // namespace lcdcheck
