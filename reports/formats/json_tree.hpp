#pragma once

#include <span>
#include <string>

#include <nlohmann/json_fwd.hpp>

#include "lcdcheck/reports/record/report.hpp"
#include "lcdcheck/reports/record/trend.hpp"

// The JSON report before it is text. The HTML page is drawn from the same tree.
namespace lcdcheck::reports {

using Json = nlohmann::ordered_json;

// A batch's "results" are left empty, to be filled with the next function's one at a time.
Json json_tree(const Report& report);
// `result` is the whole of the batch's result at `index`. `history` stands in for its own.
Json json_tree(const Batch& batch, std::size_t index, const Result& result,
               const std::optional<ScreenHistory>& history);
Json json_tree(const Provenance& provenance, const Result& result,
               const std::optional<ScreenHistory>& history);
Json json_tree(const Trend& trend, const Provenance& provenance);
// Parts that several documents hold.
Json json_tree(const Lot& lot);
Json json_tree(const LotRecord& record);
Json json_tree(const UnitNote& note);
Json json_tree(const Disposition& disposition);
Json json_tree(const Measurement& measurement);
Json json_tree(const Screen& screen);
Json json_tree(const ModuleSummary& module);
Json json_tree(const Guess& guess);
Json json_tree(const std::vector<Likeness>& likenesses);
Json json_tree(const Range<Frequency>& range);
// Indented, and with U+FFFD for broken UTF-8, which JSON cannot hold.
std::string json_text(const Json& document);
// In nanoseconds; an integer where it is whole.
Json json_time(Duration time);
Json json_time(Instant time);
// One character a dot: '#' on, '.' off, '?' unknown.
std::string dot_characters(std::span<const Dot> dots);

}  // namespace lcdcheck::reports
