#pragma once

#include <string>
#include <variant>

#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck {

// As load_module(), but the file may describe a controller instead.
std::variant<Module, Controller> load_spec(const std::string& name_or_path);

}  // namespace lcdcheck
