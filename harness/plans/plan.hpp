#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdcheck::plans {

enum class StepKind : std::uint8_t {
  // Unattended.
  kPresence,
  kDataLines,
  kAddressLines,
  kMarch,
  kInstructions,
  kExecutionTimes,
  kReadTiming,
  kIdentity,
  kRamSize,
  kControlLines,
  // These need eyes or a meter.
  kPattern,
  kText,
  kRomPages,
  kSupplyCurrent,
  kInspection,
  kQuestion,
};

enum class Pattern : std::uint8_t {
  kAllOn,
  kAllOff,
  kCheckerboard,
  kInverseCheckerboard,
  kRows,  // each row of text is labelled with its number
  kTile,  // Step::rows, repeated over the glass
};

struct Step {
  StepKind kind = StepKind::kPresence;
  std::string id;
  std::string title;         // the kind's own where empty
  std::string question;      // likewise
  std::string defect_class;  // the module's most serious where empty
  Pattern pattern = Pattern::kAllOn;
  std::vector<std::string> rows;  // lines of text, or a tile's dots as '#' and '.'
  std::string place;              // "file:line", for errors

  bool asks() const { return kind >= StepKind::kPattern; }
};

struct Plan {
  std::string name;
  std::string description;
  std::vector<Step> steps;
};

inline constexpr const char* kDefaultPlan = "electrical";

// Loads a built-in plan by name, in any letter case, or a YAML file by its path. Throws an Error
// with file and line.
Plan load_plan(const std::string& name_or_path);

// Whether any step needs eyes or a meter.
bool asks_questions(const Plan& plan);

}  // namespace lcdcheck::plans
