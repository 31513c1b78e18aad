#include <array>

#include <nlohmann/json.hpp>

#include "lcdcheck/reports/formats/json_tree.hpp"
#include "lcdcheck/reports/formats/screen_writers.hpp"

namespace lcdcheck::reports {
namespace screens_json {

template <class Time>
Json time_or_null(const std::optional<Time>& time) {
  return time ? json_time(*time) : Json();
}

Json screen_or_null(const std::optional<Screen>& screen) {
  return screen ? json_tree(*screen) : Json();
}

Json screens_tree(const std::vector<SeenScreen>& screens) {
  Json list = Json::array();
  for (const SeenScreen& seen : screens) {
    list.push_back({{"first_ns", json_time(seen.first)},
                    {"last_ns", json_time(seen.last)},
                    {"count", seen.count},
                    {"shown_ns", json_time(seen.shown)},
                    {"rare", seen.rare}});
    list.back().update(json_tree(seen.screen));
  }
  return list;
}

Json scenario_tree(const ScenarioResult& scenario) {
  Json steps = Json::array();
  for (const ScenarioStep& step : scenario.steps) {
    steps.push_back({{"title", step.title},
                     {"verdict", name_of(step.verdict)},
                     {"message", step.message},
                     {"time_ns", time_or_null(step.time)},
                     {"deadline_ns", time_or_null(step.deadline)},
                     {"expected", screen_or_null(step.expected)},
                     {"seen", screen_or_null(step.seen)}});
  }
  return {{"file", scenario.file}, {"steps", std::move(steps)}};
}

// These keys of the result's own report, where it has them.
void copy_keys(const Result& result, const Provenance& provenance,
               std::initializer_list<const char*> keys, Json& document) {
  Json report = json_tree(Report{provenance, result});
  for (const char* key : keys) {
    if (report.contains(key)) {
      document[key] = std::move(report[key]);
    }
  }
}

Json side_tree(const DiffSide& side) {
  Json tree{{"instructions", side.instructions}, {"polls", side.polls}};
  copy_keys(side.result, {}, {"verdict", "reason", "bus", "capture", "screen"}, tree);
  return tree;
}

Json hunks_tree(const std::vector<Hunk>& hunks) {
  constexpr std::array kChanges{"same", "removed", "added"};
  Json list = Json::array();
  for (const Hunk& hunk : hunks) {
    Json lines = Json::array();
    for (const DiffLine& line : hunk.lines) {
      lines.push_back({{"change", kChanges[static_cast<std::size_t>(line.change)]},
                       {"index", line.index},
                       {"time_ns", json_time(line.listing.time)},
                       {"bytes", line.listing.bytes},
                       {"operation", line.listing.operation},
                       {"meaning", line.listing.meaning}});
    }
    list.push_back({{"lines", std::move(lines)}, {"left_out", hunk.left_out}});
  }
  return list;
}

Json waits_tree(const std::vector<WaitChange>& waits) {
  Json list = Json::array();
  for (const WaitChange& wait : waits) {
    list.push_back({{"after", wait.operation},
                    {"changed", wait.changed},
                    {"compared", wait.compared},
                    {"a_ns", json_time(wait.in_a)},
                    {"b_ns", json_time(wait.in_b)},
                    {"a_first_ns", json_time(wait.first_in_a)},
                    {"b_first_ns", json_time(wait.first_in_b)}});
  }
  return list;
}

Json margins_tree(const std::vector<RuleChange>& rules) {
  const auto side = [](const RuleResult& rule) {
    return Json{{"verdict", name_of(rule.verdict)},
                {"limit_ns", time_or_null(rule.limit)},
                {"worst_ns", time_or_null(rule.worst)},
                {"margin_ns", time_or_null(rule.margin)}};
  };
  Json list = Json::array();
  for (const RuleChange& change : rules) {
    list.push_back(
        {{"rule", name_of(change.in_a.rule)}, {"a", side(change.in_a)}, {"b", side(change.in_b)}});
  }
  return list;
}

}  // namespace screens_json

void add_screens_over_time(const Result& result, const std::optional<ScreenHistory>& history,
                           Json& document) {
  if (history) {
    document["screens"] = screens_json::screens_tree(history->screens);
    document["screens_drawn"] = history->drawn;
    document["screens_left_out"] = history->left_out;
    document["settle_ns"] = json_time(history->settle);
  }
  if (result.scenario) {
    document["scenario"] = screens_json::scenario_tree(*result.scenario);
  }
}

std::string to_json(const ScreenList& list, const Provenance& provenance) {
  Json document{{"format", 1},
                {"kind", "screens"},
                {"verdict", name_of(list.outcome)},
                {"reason", list.reason}};
  screens_json::copy_keys(list.result, provenance,
                          {"module", "guess", "bus", "capture", "screens", "screens_drawn",
                           "screens_left_out", "settle_ns", "assumptions", "provenance"},
                          document);
  return json_text(document);
}

std::string to_json(const Difference& difference, const Provenance& provenance) {
  using namespace screens_json;
  Json document{{"format", 1},
                {"kind", "diff"},
                {"verdict", name_of(difference.outcome)},
                {"reason", difference.reason},
                {"a", side_tree(difference.a)},
                {"b", side_tree(difference.b)},
                {"instructions",
                 {{"same", difference.same},
                  {"removed", difference.removed},
                  {"added", difference.added},
                  {"hunks", hunks_tree(difference.hunks)},
                  {"hunks_left_out", difference.hunks_left_out}}},
                {"waits", waits_tree(difference.waits)},
                {"margins", margins_tree(difference.rules)},
                {"screens",
                 {{"only_in_a", screens_tree(difference.a.own_screens)},
                  {"only_in_b", screens_tree(difference.b.own_screens)},
                  {"count_only_in_a", difference.a.own_screen_count},
                  {"count_only_in_b", difference.b.own_screen_count}}}};
  copy_keys(difference.a.result, provenance, {"module", "provenance"}, document);
  return json_text(document);
}

}  // namespace lcdcheck::reports
