#include "lcdcheck/reference-driver/operations/init_flow.hpp"

#include <algorithm>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::driver {
namespace {

bool asks_for_eight_bits(const InitStep& step) {
  return step.operation == Operation::kFunctionSet &&
         std::ranges::any_of(step.fields, [](FieldValue field) {
           return field.field == Field::kEightBit && field.value != 0;
         });
}

// One strobe may go to finish a byte that was half sent, and two make a byte in 4-bit mode. After
// three, the chip is in 8-bit mode whatever state it was in.
bool recovers_from_any_state(const InitFlow* flow) {
  return flow->caution.empty() &&
         std::ranges::find_if_not(flow->steps, asks_for_eight_bits) - flow->steps.begin() >= 3;
}

}  // namespace

const InitFlow& choose_init_flow(const Module& module, Bus bus, const std::string& name) {
  const std::vector<const InitFlow*> flows = module.init_flows(bus);
  if (flows.empty()) {
    throw Error("the spec of {} has no init flow for the {} bus; add one", module.name,
                name_of(bus));
  }
  if (name.empty()) {
    const auto robust = std::ranges::find_if(flows, recovers_from_any_state);
    return robust == flows.end() ? *flows.front() : **robust;
  }
  std::vector<std::string> names;
  names.reserve(flows.size());
  for (const InitFlow* flow : flows) {
    names.push_back(flow->name);
  }
  return *flows[choose("init flow", name, names)];
}

}  // namespace lcdcheck::driver
