#pragma once

#include <span>
#include <string>

#include <nlohmann/json_fwd.hpp>

#include "lcdcheck/reports/record/report.hpp"

// The JSON report before it is text. The HTML page is drawn from the same tree.
namespace lcdcheck::reports {

using Json = nlohmann::ordered_json;

Json json_tree(const Report& report);
// In nanoseconds; an integer where it is whole.
Json json_time(Duration time);
Json json_time(Instant time);
// One character a dot: '#' on, '.' off, '?' unknown.
std::string dot_characters(std::span<const Dot> dots);

}  // namespace lcdcheck::reports
