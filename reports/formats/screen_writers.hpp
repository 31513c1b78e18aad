#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/reports/record/difference.hpp"
#include "lcdcheck/reports/record/screen_list.hpp"

// The screens over time: histories, scenarios, and the difference of two captures.
namespace lcdcheck::reports {

std::string to_text(const ScreenList& list, const TerminalStyle& style);
std::string to_json(const ScreenList& list, const Provenance& provenance);
std::string to_text(const Difference& difference, const TerminalStyle& style);
std::string to_json(const Difference& difference, const Provenance& provenance);

// The expected screen beside the one that was seen, as plain text; empty for a step that passed.
std::string screens_text(const ScenarioStep& step);
// Adds a history and the result's scenario to its JSON, where there are any.
void add_screens_over_time(const Result& result, const std::optional<ScreenHistory>& history,
                           nlohmann::ordered_json& document);

}  // namespace lcdcheck::reports
