#include "lcdcheck/harness/lots/export.hpp"

#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "lcdcheck/harness/lots/assessment.hpp"
#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::lots {
namespace {

using Json = nlohmann::ordered_json;
using Cells = std::vector<std::pair<std::string, std::string>>;

std::string document_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }
Json number_or_null(std::optional<double> number) { return number ? Json(*number) : Json(); }
Json json_of(const Signature& by) { return {{"inspector", by.inspector}, {"time", by.time}}; }

Json json_of(const std::vector<ClassPlan>& classes) {
  Json list = Json::array();
  for (const ClassPlan& plan : classes) {
    list.push_back({{"name", plan.name},
                    {"aql", plan.aql.hundredths / 100.0},
                    {"sample_size", plan.sampling.sample_size},
                    {"accept", plan.sampling.accept},
                    {"reject", plan.sampling.reject()},
                    {"inspection", plan.tightened ? "tightened" : "normal"}});
  }
  return list;
}

Json json_of(const reports::StepResult& step) {
  Json measurements = Json::array();
  for (const reports::Measurement& measured : step.measurements) {
    measurements.push_back({{"name", measured.name},
                            {"value", measured.value},
                            {"unit", measured.unit},
                            {"min", number_or_null(measured.min)},
                            {"max", number_or_null(measured.max)},
                            {"verdict", name_of(measured.verdict)},
                            {"source", measured.source}});
  }
  return {{"id", step.id},
          {"class", step.defect_class},
          {"verdict", name_of(step.verdict)},
          {"message", step.message},
          {"measurements", measurements}};
}

Json json_of(const TestRecord& record) {
  Json answers = Json::object();
  for (const auto& [defect_class, verdict] : record.answers) {
    answers[defect_class] = name_of(verdict);
  }
  Json steps = Json::array();
  for (const reports::StepResult& step : record.steps) {
    steps.push_back(json_of(step));
  }
  Json excuse;
  if (record.excuse) {
    excuse = json_of(record.excuse->by);
    excuse["reason"] = record.excuse->reason;
    excuse["voids_unit"] = record.excuse->voids_unit;
  }
  return {{"serial", record.serial},
          {"attempt", record.attempt},
          {"time", record.by.time},
          {"station", record.station},
          {"inspector", record.by.inspector},
          {"plan", record.plan},
          {"fixture", record.fixture},
          {"verdict", name_of(record.outcome)},
          {"counts", record.counts()},
          {"classes", answers},
          {"reason", record.reason},
          {"waived", record.waived},
          {"cause", record.cause},
          {"excuse", excuse},
          {"tool_version", record.tool_version},
          {"spec_sha256", record.spec_digest},
          {"steps", steps}};
}

Json json_of(const Lot& lot, bool with_records) {
  Json decision;
  if (lot.decision) {
    decision = json_of(lot.decision->by);
    decision["waived"] = lot.decision->waived;
  }
  Json classes = json_of(lot.classes);
  const reports::Lot assessed = assess(lot);
  for (std::size_t index = 0; index < classes.size(); ++index) {
    classes[index]["inspected"] = assessed.classes[index].inspected;
    classes[index]["defective"] = assessed.classes[index].defective;
  }
  Json tree{{"lot", lot.name},
            {"state", state_of(lot)},
            {"supplier", lot.supplier},
            {"size", lot.size},
            {"module", lot.module.name},
            {"part_number", lot.module.part_number},
            {"spec_sha256", lot.module.digest},
            {"simulated", lot.simulated},
            {"resubmits", text_or_null(lot.resubmits)},
            {"corrective_action", text_or_null(lot.corrective_action)},
            {"opened", json_of(lot.opened)},
            {"decided", decision},
            {"classes", classes}};
  if (with_records) {
    Json& records = tree["records"] = Json::array();
    for (const TestRecord& record : lot.records) {
      records.push_back(json_of(record));
    }
  }
  return tree;
}

Cells fixed_cells(const Lot& lot, const TestRecord& record) {
  const auto yes_or_no = [](bool value) { return value ? "yes" : "no"; };
  return {{"lot", lot.name},
          {"supplier", lot.supplier},
          {"part_number", lot.module.part_number},
          {"simulated", yes_or_no(lot.simulated)},
          {"serial", record.serial},
          {"attempt", std::to_string(record.attempt)},
          {"time", record.by.time},
          {"station", record.station},
          {"inspector", record.by.inspector},
          {"plan", record.plan},
          {"fixture", record.fixture},
          {"verdict", std::string(name_of(record.outcome))},
          {"counts", yes_or_no(record.counts())},
          {"reason", record.reason},
          {"waived", record.waived},
          {"cause", record.cause},
          {"excuse", record.excuse ? record.excuse->reason : ""},
          {"tool_version", record.tool_version},
          {"spec_sha256", record.spec_digest}};
}

Cells cells_of(const Lot& lot, const TestRecord& record) {
  Cells cells = fixed_cells(lot, record);
  for (const ClassPlan& plan : lot.classes) {
    const auto answer = record.answers.find(plan.name);
    cells.emplace_back(plan.name + " class",
                       answer == record.answers.end() ? "" : name_of(answer->second));
  }
  for (const reports::StepResult& step : record.steps) {
    for (const reports::Measurement& measured : step.measurements) {
      const std::string unit = measured.unit.empty() ? "" : " (" + measured.unit + ")";
      cells.emplace_back(fmt::format("{}: {}{}", step.id, measured.name, unit),
                         std::isfinite(measured.value) ? fmt::format("{}", measured.value) : "");
    }
  }
  return cells;
}

std::string csv_line(std::vector<std::string> cells) {
  std::ranges::transform(cells, cells.begin(), reports::csv_cell);
  return join(cells, ",") + "\r\n";
}

}  // namespace

std::string state_of(const Lot& lot) {
  if (!lot.decision) {
    return "open";
  }
  return assess(lot).outcome == reports::Outcome::kPass ? "accepted" : "rejected";
}

std::string records_as_csv(const std::vector<Lot>& lots) {
  std::vector<std::string> titles;
  const auto row_from = [&](const Cells& cells) {
    std::vector<std::string> row;
    for (const auto& [title, value] : cells) {
      const auto column =
          static_cast<std::size_t>(std::ranges::find(titles, title) - titles.begin());
      if (column == titles.size()) {
        titles.push_back(title);
      }
      row.resize(titles.size());
      row[column] = value;
    }
    return row;
  };
  // The titles are there even when no record is.
  row_from(fixed_cells({}, {}));
  std::vector<std::vector<std::string>> rows;
  for (const Lot& lot : lots) {
    for (const TestRecord& record : lot.records) {
      rows.push_back(row_from(cells_of(lot, record)));
    }
  }
  std::string text = csv_line(titles);
  for (std::vector<std::string>& row : rows) {
    row.resize(titles.size());
    text += csv_line(std::move(row));
  }
  return text;
}

std::string lots_as_json(const std::vector<Lot>& lots, bool with_records) {
  Json list = Json::array();
  for (const Lot& lot : lots) {
    list.push_back(json_of(lot, with_records));
  }
  return document_text({{"format", 1}, {"lots", list}});
}

std::string plan_as_json(const Lot& lot) {
  return document_text({{"format", 1},
                        {"module", lot.module.name},
                        {"size", lot.size},
                        {"classes", json_of(lot.classes)}});
}

}  // namespace lcdcheck::lots
