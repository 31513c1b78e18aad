#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/harness/recognition/signature.hpp"
#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::recognition {

// spec/candidates.yaml explains the members of these.
struct UsualGlass {
  Size size;
  std::optional<Size> font;
  std::vector<Pattern> hinted_by;
  std::vector<Pattern> shown_by;
};

// A generic module to try where the user names none.
struct Candidate {
  std::string module;
  std::vector<Bus> buses;  // empty for all of the module's
  bool own_init = false;
  std::optional<Size> panel;
  std::vector<UsualGlass> glasses;  // empty where the module's own is the only one
};

// The commonest first.
const std::vector<Candidate>& candidates();

// --size and the like go only to a module that can take them. A `panel` overrules that size.
Module load_candidate(const std::string& module, ModuleSettings settings,
                      std::optional<Size> panel = {});

}  // namespace lcdcheck::recognition
