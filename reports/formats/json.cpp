#include <algorithm>

#include <nlohmann/json.hpp>

#include <fmt/core.h>

#include "lcdcheck/reports/formats/cursor.hpp"
#include "lcdcheck/reports/formats/json_tree.hpp"
#include "lcdcheck/reports/formats/screen_writers.hpp"
#include "lcdcheck/reports/formats/streaming.hpp"
#include "lcdcheck/reports/formats/wording.hpp"
#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports {
namespace json_report {

constexpr int kFormat = 1;

Json tree(const std::string& text) { return text; }
Json tree(bool flag) { return flag; }
Json tree(double number) { return number; }
Json tree(std::uint8_t code) { return code; }
Json tree(Duration time) { return json_time(time); }
Json tree(Instant time) { return json_time(time); }
Json tree(Frequency frequency) { return frequency.hertz; }
Json tree(Bus bus) { return name_of(bus); }
Json tree(Effect effect) { return name_of(effect); }
Json tree(Size size) { return {{"width", size.width}, {"height", size.height}}; }

// Defined last, where they can see every record's own tree().
template <class Record>
Json tree(const std::optional<Record>& record);
template <class Record>
Json tree(const std::vector<Record>& records);

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }
const char* bound_name(Bound bound) { return bound == Bound::kMinimum ? "minimum" : "maximum"; }

Json tree(const Range<Frequency>& range) { return json_tree(range); }

Json tree(const ModuleSummary& module) { return json_tree(module); }

Json tree(const OtherDevice& device) {
  return {{"address", device.address},
          {"messages", device.messages},
          {"acknowledged", device.acknowledged}};
}

Json tree(const ChannelSummary& channel) {
  return {
      {"name", channel.name}, {"edges", channel.edges}, {"signal", text_or_null(channel.signal)}};
}

Json tree(const CaptureSummary& capture) {
  return {{"name", capture.name},
          {"format", capture.format},
          {"sha256", text_or_null(capture.digest)},
          {"start_ns", tree(capture.start)},
          {"duration_ns", tree(capture.duration)},
          {"resolution_ns", tree(capture.resolution)},
          {"channels", tree(capture.channels)},
          {"inferred_map", text_or_null(capture.inferred_map)},
          {"partial", !capture.damage.empty()},
          {"damage", text_or_null(capture.damage)},
          {"is_log", capture.is_log},
          {"has_times", capture.has_times}};
}

Json tree(const RuleResult& rule, const Result& result) {
  const RuleInfo& info = info_of(rule.rule);
  return {{"id", info.id},
          {"title", info.title},
          {"severity", name_of(severity_of(rule))},
          {"verdict", name_of(rule.verdict)},
          {"blame", name_of(rule.blame)},
          {"waived", rule.waived},
          {"concern", name_of(standing_of(rule, result))},
          {"bound", rule.limit ? Json(bound_name(rule.bound)) : Json()},
          {"limit_ns", tree(rule.limit)},
          {"worst_ns", tree(rule.worst)},
          {"margin_ns", tree(rule.margin)},
          {"checked", rule.checked},
          {"failed", rule.failed},
          {"inconclusive", rule.inconclusive},
          {"deciding_rate_hz", tree(rule.deciding_rate)},
          {"margin_to_add_ns", tree(rule.margin_to_add)},
          {"effect", tree(rule.effect)},
          {"effect_reason", text_or_null(rule.effect_reason)},
          {"excuse", text_or_null(rule.excuse)},
          {"source", rule.source}};
}

Json tree(const MeasuredInterval& interval) {
  return {{"from_ns", tree(interval.from)},
          {"to_ns", tree(interval.to)},
          {"measured_ns", tree(interval.to - interval.from)},
          {"bound", bound_name(interval.bound)},
          {"limit_ns", tree(interval.limit)},
          {"uncertainty_ns", tree(interval.uncertainty)}};
}

Json tree(const Finding& finding) {
  return {{"rule", name_of(finding.rule)},
          {"severity", name_of(severity_of(finding))},
          {"verdict", name_of(finding.verdict)},
          {"blame", name_of(finding.blame)},
          {"time_ns", tree(finding.time)},
          {"message", finding.message},
          {"hint", finding.hint},
          {"interval", tree(finding.interval)}};
}

Json tree(const Cursor& cursor) {
  return {{"column", cursor.column}, {"row", cursor.row}, {"blinking", cursor.blinking}};
}

Json tree(const Screen& screen) {
  const Picture picture = with_cursor(screen);
  std::vector<std::string> rows;
  rows.reserve(static_cast<std::size_t>(picture.size.height));
  for (int y = 0; y < picture.size.height; ++y) {
    rows.push_back(dot_characters(
        std::span(picture.dots)
            .subspan(picture.index(0, y), static_cast<std::size_t>(picture.size.width))));
  }
  return {{"display_on", tree(screen.display_on)},
          {"lines", tree(screen.lines)},
          {"codes", tree(screen.codes)},
          {"cursor", tree(screen.cursor)},
          {"graphic", screen.graphic},
          {"cell", tree(screen.cell)},
          {"dots", tree(rows)}};
}

Json tree(const PhotoReading& photo) {
  const PhotoCounts counts = counts_of(photo);
  const auto& place = photo.place;
  return {{"name", photo.name},
          {"width", photo.size.width},
          {"height", photo.size.height},
          {"corners", place ? Json(place->corners) : Json()},
          {"pixels_per_dot", place ? Json(place->pixels_per_dot) : Json()},
          {"light_on_dark", place ? Json(place->light_on_dark) : Json()},
          {"read", counts.read},
          {"custom", counts.custom},
          {"unread", counts.unread},
          {"problem", text_or_null(photo.problem)},
          {"matches", photo.match ? Json(name_of(*photo.match)) : Json()},
          {"screen", tree(photo.screen)}};
}

Json tree(const Headroom& headroom) {
  return {{"slowest_safe_hz", tree(headroom.slowest_safe)},
          {"datasheet", tree(headroom.datasheet)},
          {"limited_by", headroom.limited_by}};
}

Json tree(const Measurement& measurement) { return json_tree(measurement); }

Json tree(const LimitResult& limit) {
  return {{"rule", name_of(limit.rule)},
          {"limit_ns", tree(limit.limit)},
          {"reached_ns", tree(limit.reached)},
          {"stressed", limit.stressed},
          {"captured", limit.captured},
          {"verdict", name_of(limit.verdict)},
          {"reason", limit.reason}};
}

Json tree(const Margin::Try& trial) {
  return {{"time_ns", tree(trial.time)}, {"works", trial.works}};
}

Json tree(const Margin& margin) {
  return {{"rule", name_of(margin.rule)},
          {"title", info_of(margin.rule).title},
          {"supply_v", static_cast<double>(margin.supply.millivolts) / 1000},
          {"limit_ns", tree(margin.limit)},
          {"works_ns", tree(margin.works)},
          {"fails_ns", tree(margin.fails)},
          {"verdict", name_of(margin.verdict)},
          {"note", margin.note},
          {"tries", tree(margin.tries)}};
}

Json tree(const StepResult& step) {
  return {{"id", step.id},
          {"title", step.title},
          {"verdict", name_of(step.verdict)},
          {"message", step.message},
          {"defect_class", text_or_null(step.defect_class)},
          {"bus_time_ns", tree(step.bus_time)},
          {"measurements", tree(step.measurements)},
          {"answered_by", text_or_null(step.answered_by)},
          {"shown", tree(step.shown)},
          {"warning", text_or_null(step.warning)},
          {"limits", tree(step.limits)}};
}

Json tree(const Cause& cause) { return {{"fault", cause.fault}, {"message", cause.message}}; }

Json tree(const Promise& promise) {
  return {{"id", promise.id},
          {"promise", promise.promise},
          {"tested", promise.tested},
          {"reason", promise.reason},
          {"needs", text_or_null(promise.needs)},
          {"defect_class", text_or_null(promise.defect_class)},
          {"source", promise.source}};
}

Json tree(const Soak& soak) {
  const auto seconds = [](std::optional<LongTime> time) {
    return time ? Json(in_seconds(*time)) : Json();
  };
  return {{"planned_s", seconds(soak.planned)},
          {"elapsed_s", seconds(soak.elapsed)},
          {"first_failure_s", seconds(soak.first_failure)},
          {"last_pass_s", seconds(soak.last_pass)},
          {"checks", soak.checks},
          {"power_cycles", soak.power_cycles},
          {"restarts", soak.restarts},
          {"record", text_or_null(soak.record)}};
}

Json tree(const UnitTest& unit) {
  return {{"plan", unit.plan},
          {"plan_file", text_or_null(unit.plan_file)},
          {"plan_sha256", text_or_null(unit.plan_digest)},
          {"answers_file", text_or_null(unit.answers_file)},
          {"answers_sha256", text_or_null(unit.answers_digest)},
          {"fixture", unit.fixture},
          {"station", text_or_null(unit.station)},
          {"inspector", text_or_null(unit.inspector)},
          {"lot", text_or_null(unit.lot)},
          {"serial", text_or_null(unit.serial)},
          {"bus_time_ns", tree(unit.bus_time)},
          {"saved_capture", text_or_null(unit.saved_capture)}};
}

Json tree(const Result& result, const std::optional<ScreenHistory>& history) {
  Json rules = Json::array();
  for (const RuleResult& rule : result.rules) {
    rules.push_back(tree(rule, result));
  }
  const Counts& counts = result.counts;
  Json document{{"kind", result.unit                       ? "unit"
                         : result.photo && !result.capture ? "photo"
                                                           : "capture"},
                {"verdict", name_of(result.outcome)},
                {"reason", result.reason},
                {"label", title_of(result)},
                {"guess", result.guess ? json_tree(*result.guess) : Json()},
                {"module", result.module.name},
                {"spec", tree(result.module)},
                {"bus", tree(result.bus)},
                {"supply_v", static_cast<double>(result.supply.millivolts) / 1000},
                {"simulated", result.simulated},
                {"strict", result.strict},
                {"fail_on", tree(result.fail_on)},
                {"capture", tree(result.capture)},
                {"counts",
                 {{"commands", counts.commands},
                  {"data_writes", counts.data_writes},
                  {"reads", counts.reads}}},
                {"rules", std::move(rules)},
                {"findings", tree(result.findings)},
                {"screen", tree(result.screen)},
                {"likely_screen", tree(result.likely_screen)},
                {"photo", result.photo ? tree(*result.photo) : Json()},
                {"screen_time_ns", tree(result.screen_time)},
                {"headroom", tree(result.headroom)},
                {"assumptions", tree(result.assumptions)},
                {"other_devices", tree(result.other_devices)},
                {"unit", tree(result.unit)},
                {"steps", result.unit ? tree(result.unit->steps) : Json::array()},
                {"diagnosis", result.unit ? tree(result.unit->diagnosis) : Json::array()},
                {"coverage", result.unit ? tree(result.unit->coverage) : Json::array()},
                {"margins", result.unit ? tree(margins_of(*result.unit)) : Json::array()}};
  if (result.unit && result.unit->soak) {
    document.update(tree(*result.unit->soak));
  }
  add_screens_over_time(result, history, document);
  return document;
}

Json tree(const Result& result) { return tree(result, result.history); }

Json whole_report(Json body) {
  Json document{{"format", kFormat}};
  for (auto& [key, value] : body.items()) {
    document[key] = std::move(value);
  }
  return document;
}

Json whole_report(Json body, const Provenance& provenance) {
  body["provenance"] = {
      {"version", provenance.version}, {"command", provenance.command}, {"time", provenance.time}};
  return whole_report(std::move(body));
}

Json tree(const Batch& batch) {
  return {{"kind", name_of(batch.kind)},
          {"verdict", name_of(batch.outcome)},
          {"reason", describe(batch)},
          {"simulated", is_simulated(batch)},
          {"results", Json::array()}};
}

Json tree(const Lot& lot) { return json_tree(lot); }

template <class Record>
Json tree(const std::optional<Record>& record) {
  return record ? tree(*record) : Json();
}

template <class Record>
Json tree(const std::vector<Record>& records) {
  Json list = Json::array();
  for (const Record& record : records) {
    list.push_back(tree(record));
  }
  return list;
}

}  // namespace json_report

Json json_tree(const Screen& screen) { return json_report::tree(screen); }

Json json_time(Duration time) {
  const auto whole = std::chrono::duration_cast<std::chrono::nanoseconds>(time);
  return whole == time ? Json(whole.count()) : Json(in_nanoseconds(time));
}

Json json_time(Instant time) { return json_time(time.time_since_epoch()); }

std::string dot_characters(std::span<const Dot> dots) {
  std::string text(dots.size(), '?');
  std::ranges::transform(dots, text.begin(), [](Dot dot) {
    return dot == Dot::kOn ? '#' : dot == Dot::kOff ? '.' : '?';
  });
  return text;
}

Json json_tree(const Report& report) {
  return json_report::whole_report(
      std::visit([](const auto& body) { return json_report::tree(body); }, report.body),
      report.provenance);
}

Json json_tree(const Provenance& provenance, const Result& result,
               const std::optional<ScreenHistory>& history) {
  return json_report::whole_report(json_report::tree(result, history), provenance);
}

Json json_tree(const Batch& batch, std::size_t index, const Result& result,
               const std::optional<ScreenHistory>& history) {
  // Each result is a whole report, so that one script reads both.
  Json document = json_report::whole_report(json_report::tree(result, history));
  if (index < batch.pasts.size()) {
    document.update({{"flaky", is_flaky(batch, index)},
                     {"retries", batch.pasts[index].faults.size()},
                     {"earlier", describe_past(batch, index)}});
  }
  return document;
}

void write_json(const Report& report, const Details& details, Sink sink) {
  const std::string frame = json_text(json_tree(report));
  const auto* batch = std::get_if<Batch>(&report.body);
  if (batch == nullptr || batch->results.empty()) {
    sink(frame);
    return;
  }
  constexpr std::string_view kOpening = "\n  \"results\": [";
  const std::size_t middle = frame.find(kOpening) + kOpening.size();
  sink(frame.substr(0, middle));
  for_each_result(*batch, details, [&](std::size_t index, const Result& result) {
    const std::string text = json_text(json_tree(*batch, index, result, result.history));
    sink(index == 0 ? "" : ",");
    for (const std::string_view line : split(trim(text), '\n')) {
      sink("\n    ");
      sink(line);
    }
  });
  sink("\n  " + frame.substr(middle));
}

std::string to_json(const Report& report) { return collect(write_json, report); }

std::string to_json(const CaptureSummary& capture) {
  return json_text({{"format", json_report::kFormat},
                    {"capture", json_report::tree(capture)},
                    {"looks_like", json_tree(capture.looks_like)}});
}

}  // namespace lcdcheck::reports
