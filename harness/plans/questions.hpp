#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/harness/plans/plan.hpp"
#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::plans {

using Bytes = std::vector<std::uint8_t>;

// What to put on the glass.
struct Content {
  std::vector<Bytes> codes;  // one for each cell, by row; empty where `dots` is used
  Bytes glyphs;              // for CGRAM, from its start
  std::vector<Bytes> dots;   // a graphic module's bytes, by row of dots
  std::size_t rom = 0;       // in Module::roms
  bool operator==(const Content&) const = default;
};

// One thing to ask. A step may have several.
struct Prompt {
  std::string id;
  std::string title;
  std::string text;
  std::string defect_class;
  std::optional<Content> content;
  bool is_about_content = true;  // and not just asked while that is shown
  bool wants_current = false;
};

// These throw an Error with the step's place if it does not fit the module.
std::vector<Prompt> prompts_of(const Step& step, const Module& module);
std::string defect_class_of(const Step& step, const Module& module);

// Rows of text, cut to the glass, with a blank for whatever the ROM lacks.
Content caption(const std::vector<std::string>& rows, const Module& module);

}  // namespace lcdcheck::plans
