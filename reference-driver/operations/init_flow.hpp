#pragma once

#include <string>

#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::driver {

// The flow with this name. Where `name` is empty: the first that brings the bus into step from any
// state, or else the chip's own. Throws an Error where there is none.
const InitFlow& choose_init_flow(const Module& module, Bus bus, const std::string& name);

}  // namespace lcdcheck::driver
