#include <cmath>

#include <fmt/core.h>

#include "lcdcheck/harness/lots/tables.hpp"

namespace lcdcheck::lots::tables {
namespace {

using sqlite::Parameter;

template <class Number>
Parameter whole(Number number) {
  return static_cast<std::int64_t>(number);
}

template <class Named>
Parameter word(Named value) {
  return std::string(name_of(value));
}

Parameter hertz(std::optional<Frequency> frequency) {
  return frequency ? Parameter(frequency->hertz) : nullptr;
}

Parameter real(std::optional<double> number) {
  return number && std::isfinite(*number) ? Parameter(*number) : nullptr;
}

Parameter packed(Colour colour) {
  return whole(colour.red << 16 | colour.green << 8 | colour.blue);
}

}  // namespace

void insert_lot(sqlite::Connection& connection, const Lot& lot) {
  const Range<Frequency>& oscillator = lot.oscillator_range;
  const std::optional<Size>& font = lot.build.font;
  const LotId id = connection.insert(
      "INSERT INTO lots VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
      "(SELECT coalesce(max(id), 0) FROM decisions), ?, ?)",
      {lot.name,
       lot.supplier,
       whole(lot.size),
       lot.module_reference,
       lot.module.name,
       lot.module.part_number,
       lot.module.controller,
       lot.module.digest,
       packed(lot.module.background),
       packed(lot.module.ink),
       font ? Parameter(fmt::format("{}x{}", font->width, font->height)) : nullptr,
       lot.build.ram_size ? whole(*lot.build.ram_size) : nullptr,
       hertz(oscillator.min),
       hertz(oscillator.typical),
       hertz(oscillator.max),
       oscillator.source,
       whole(lot.simulated),
       lot.resubmits,
       lot.corrective_action,
       lot.opened.inspector,
       lot.opened.time});
  for (const ClassPlan& plan : lot.classes) {
    connection.insert("INSERT INTO classes VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                      {id, plan.name, whole(plan.aql.hundredths), whole(plan.tightened),
                       whole(plan.sampling.sample_size), whole(plan.sampling.accept)});
  }
}

void insert_record(sqlite::Connection& connection, LotId id, const TestRecord& record) {
  const std::int64_t record_id = connection.insert(
      "INSERT INTO records VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      {id, record.serial, whole(record.attempt), record.station, record.by.inspector,
       record.by.time, record.plan, record.fixture, word(record.outcome), record.reason,
       record.cause, record.waived, hertz(record.oscillator), record.tool_version,
       record.spec_digest, whole(record.is_late)});
  for (const auto& [defect_class, verdict] : record.answers) {
    connection.insert("INSERT INTO answers VALUES (?, ?, ?)",
                      {record_id, defect_class, word(verdict)});
  }
  for (const reports::StepResult& step : record.steps) {
    const std::int64_t step_id = connection.insert(
        "INSERT INTO steps VALUES (NULL, ?, ?, ?, ?, ?)",
        {record_id, step.id, step.defect_class, word(step.verdict), step.message});
    for (const reports::Measurement& measured : step.measurements) {
      connection.insert(
          "INSERT INTO measurements VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
          {step_id, measured.name, real(measured.value), measured.unit, real(measured.min),
           real(measured.max), word(measured.verdict), measured.source});
    }
  }
}

void insert_excuse(sqlite::Connection& connection, LotId id, const TestRecord& record,
                   const Excuse& excuse) {
  connection.insert(
      "INSERT INTO excuses SELECT NULL, id, ?, ?, ?, ? FROM records "
      "WHERE lot = ? AND serial = ? AND attempt = ?",
      {excuse.reason, whole(excuse.voids_unit), excuse.by.inspector, excuse.by.time, id,
       record.serial, whole(record.attempt)});
}

void insert_decision(sqlite::Connection& connection, LotId id, const Signature& by,
                     const reports::Lot& assessed) {
  connection.insert("INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?)",
                    {id, word(assessed.outcome), by.inspector, by.time});
  for (const reports::LotClass& tally : assessed.classes) {
    connection.insert(
        "INSERT INTO class_decisions SELECT id, ? FROM classes WHERE lot = ? AND name = ?",
        {word(tally.verdict), id, tally.name});
  }
}

}  // namespace lcdcheck::lots::tables
