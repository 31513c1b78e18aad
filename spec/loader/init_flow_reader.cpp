#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::loader {
namespace {

// The bits of an instruction's code that give its modes the values in `sets`.
std::uint8_t read_mode_bits(const yaml::Node& sets, const Instruction& instruction,
                            const Controller& controller) {
  unsigned bits = 0;
  for (const yaml::Node& value : sets.entries()) {
    const auto change =
        std::ranges::find(instruction.sets, read_mode_key(value, controller), &ModeChange::mode);
    if (change == instruction.sets.end() || change->mask == 0) {
      value.refuse("no bits of {} set '{}'; remove it", instruction.key, value.key());
    }
    bits |= static_cast<unsigned>(value.whole_number(0, change->value_in(0xFF)))
            << std::countr_zero(change->mask);
  }
  return static_cast<std::uint8_t>(bits);
}

InitStep read_init_step(const Section& section, const Controller& controller) {
  section.allow_keys(
      {"send", "nibble", "fields", "sets", "parameters", "wait", "poll", "optional"});
  const yaml::Node& node = section.node();
  std::vector<std::string> keys(controller.instructions.size());
  std::ranges::transform(controller.instructions, keys.begin(), &Instruction::key);
  const Instruction& instruction =
      controller.instructions[node.at("send").choice("instruction", keys)];
  if (instruction.target == Register::kData || instruction.direction == Direction::kRead) {
    node.refuse("an init flow sends commands only; remove {}", instruction.key);
  }
  InitStep step{.operation = instruction.operation, .key = instruction.key};
  for (const yaml::Node& byte : node.items_under("parameters")) {
    step.parameters.push_back(read_byte(byte));
  }
  if (step.parameters.size() != instruction.parameters.size()) {
    node.refuse("{} takes {}; list just that many under 'parameters'", instruction.key,
                counted(instruction.parameters.size(), "parameter"));
  }
  if (const auto optional = node.find("optional")) {
    step.optional = optional->boolean();
  }
  if (const auto sets = node.find("sets")) {
    step.mode_bits = read_mode_bits(*sets, instruction, controller);
  }
  if (const auto nibble = node.find("nibble")) {
    step.lone_nibble = nibble->boolean();
  }
  if (const auto poll = node.find("poll")) {
    step.may_poll = poll->boolean();
  }
  if (const auto wait = section.find("wait")) {
    step.wait = wait->figure(read_time);
  }
  for (const yaml::Node& value : node.entries_under("fields")) {
    const Field field = read_field_key(value, instruction, controller.family).field;
    const auto number = value.whole_number(0, instruction.value_of(field, 0xFF));
    step.fields.push_back({field, static_cast<unsigned>(number)});
  }
  return step;
}

void read_init_flow(const Section& entry, const Controller& controller, InitFlow& flow) {
  entry.allow_keys({"buses", "steps", "caution"});
  const bool is_new = flow.steps.empty();
  if (is_new || entry.find("buses")) {
    flow.buses = read_buses(entry.node().at("buses"));
  }
  if (is_new || entry.find("steps")) {
    flow.source = entry.source();
    flow.steps.clear();
    for (const yaml::Node& step : entry.node().at("steps").items()) {
      flow.steps.push_back(read_init_step(entry.inner(step), controller));
    }
    const auto needed = std::ranges::find(flow.steps, false, &InitStep::optional);
    if (flow.steps.empty() ||
        (needed != flow.steps.end() && needed->operation != Operation::kFunctionSet)) {
      entry.node().refuse("the init flow '{}' must open with function_set", flow.name);
    }
  }
  if (const auto caution = entry.find("caution")) {
    flow.caution = caution->is_none() ? "" : caution->node().text();
  }
  const bool has_nibble = std::any_of(flow.steps.begin(), flow.steps.end(),
                                      [](const InitStep& step) { return step.lone_nibble; });
  if (has_nibble &&
      !std::ranges::all_of(flow.buses, [](Bus bus) { return description_of(bus).by_nibbles(); })) {
    entry.node().refuse("the init flow '{}' sends a lone nibble, so its only bus can be parallel4",
                        flow.name);
  }
}

}  // namespace

std::vector<InitFlow> read_init_flows(const Layers& layers, const Controller& controller) {
  std::vector<InitFlow> flows;
  for (const Section& section : sections_of(layers, "init_flows")) {
    overlay_named(section, flows, [&](const Section& entry, InitFlow& flow, const auto& /*names*/) {
      read_init_flow(entry, controller, flow);
    });
  }
  return flows;
}

}  // namespace lcdcheck::loader
