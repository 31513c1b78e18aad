#pragma once

#include <string>
#include <vector>

#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/model/module.hpp"

// Specs as `spec list` and `spec show` print them, with all that they inherit filled in.
namespace lcdcheck::catalogue {

std::string list_as_text(const std::vector<Module>& modules, const reports::TerminalStyle& style);
std::string list_as_json(const std::vector<Module>& modules);
std::string describe_as_text(const Module& module, const reports::TerminalStyle& style);
std::string describe_as_json(const Module& module);

}  // namespace lcdcheck::catalogue
