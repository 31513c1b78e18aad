#include <cmath>

#include "lcdcheck/harness/lots/names.hpp"
#include "lcdcheck/harness/lots/tables.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::lots::tables {
namespace {

using sqlite::Connection;
using sqlite::Rows;

// The value up to `last` whose name is in the column "verdict".
template <class Named>
Named verdict_in(const Rows& row, Named last) {
  const std::string name = row.text("verdict");
  for (auto value = 0U; value <= static_cast<unsigned>(last); ++value) {
    if (name_of(static_cast<Named>(value)) == name) {
      return static_cast<Named>(value);
    }
  }
  throw Error("the lot database holds the unknown verdict '{}'; restore it from a backup", name);
}

std::optional<Frequency> frequency_in(const Rows& row, const char* column) {
  return row.is_null(column) ? std::nullopt : std::optional(Frequency{row.integer(column)});
}

Colour colour_in(const Rows& row, const char* column) {
  const std::int64_t value = row.integer(column);
  return {static_cast<std::uint8_t>(value >> 16), static_cast<std::uint8_t>(value >> 8),
          static_cast<std::uint8_t>(value)};
}

std::uint64_t count_in(const Rows& row, const char* column) {
  return static_cast<std::uint64_t>(row.integer(column));
}

Signature signature_in(const Rows& row) { return {row.text("inspector"), row.text("time")}; }

std::vector<TestRecord> read_records(const Connection& connection, LotId id) {
  std::map<std::int64_t, TestRecord> by_id;
  for (Rows row = connection.query("SELECT * FROM records WHERE lot = ?", {id}); row.next();) {
    by_id[row.integer("id")] = {.serial = row.text("serial"),
                                .attempt = static_cast<int>(row.integer("attempt")),
                                .station = row.text("station"),
                                .by = signature_in(row),
                                .plan = row.text("plan"),
                                .fixture = row.text("fixture"),
                                .outcome = verdict_in(row, reports::Outcome::kInconclusive),
                                .reason = row.text("reason"),
                                .cause = row.text("cause"),
                                .waived = row.text("waived"),
                                .oscillator = frequency_in(row, "oscillator_hz"),
                                .tool_version = row.text("tool_version"),
                                .spec_digest = row.text("spec_sha256"),
                                .is_late = row.integer("late") != 0};
  }
  for (Rows row = connection.query(
           "SELECT answers.* FROM records JOIN answers ON record = id WHERE lot = ?", {id});
       row.next();) {
    by_id[row.integer("record")].answers[row.text("class")] = verdict_in(row, Verdict::kFail);
  }
  for (Rows row = connection.query(
           "SELECT excuses.* FROM records JOIN excuses ON record = records.id WHERE lot = ? "
           "ORDER BY excuses.id",
           {id});
       row.next();) {
    by_id[row.integer("record")].excuse =
        Excuse{row.text("reason"), signature_in(row), row.integer("voids_unit") != 0};
  }
  std::vector<TestRecord> records;
  records.reserve(by_id.size());
  for (auto& [record_id, record] : by_id) {
    records.push_back(std::move(record));
  }
  return records;
}

std::optional<Decision> read_decision(const Connection& connection, LotId id) {
  Rows decided = connection.query("SELECT * FROM decisions WHERE lot = ?", {id});
  if (!decided.next()) {
    return std::nullopt;
  }
  Decision decision{signature_in(decided)};
  for (Rows row = connection.query("SELECT name FROM classes JOIN class_decisions ON class = id "
                                   "WHERE lot = ? AND verdict = 'not-exercised' ORDER BY id",
                                   {id});
       row.next();) {
    decision.waived.push_back(row.text("name"));
  }
  return decision;
}

std::vector<reports::Measurement> read_measurements(const Connection& connection,
                                                    std::int64_t step) {
  std::vector<reports::Measurement> measurements;
  for (Rows row = connection.query("SELECT * FROM measurements WHERE step = ? ORDER BY id", {step});
       row.next();) {
    measurements.push_back({row.text("name"), row.real("value").value_or(std::nan("")),
                            row.text("unit"), row.real("min"), row.real("max"),
                            verdict_in(row, Verdict::kNotObservable), row.text("source")});
  }
  return measurements;
}

}  // namespace

std::vector<std::string> lot_names(const Connection& connection) {
  std::vector<std::string> names;
  for (Rows row = connection.query("SELECT name FROM lots ORDER BY id"); row.next();) {
    names.push_back(row.text("name"));
  }
  return names;
}

std::vector<std::string> suppliers(const Connection& connection) {
  std::vector<std::string> names;
  for (Rows row = connection.query("SELECT DISTINCT supplier FROM lots"); row.next();) {
    names.push_back(row.text("supplier"));
  }
  return names;
}

LotId find_lot(const Connection& connection, const std::string& name) {
  return connection.value("SELECT id AS value FROM lots WHERE name = ?",
                          {known_spelling(name, lot_names(connection))});
}

Lot read_lot(const Connection& connection, LotId id) {
  Rows head = connection.query("SELECT * FROM lots WHERE id = ?", {id});
  head.next();
  Lot lot{
      .name = head.text("name"),
      .supplier = head.text("supplier"),
      .size = count_in(head, "size"),
      .module_reference = head.text("module_reference"),
      .module = {head.text("module"), head.text("part_number"), head.text("controller"),
                 head.text("spec_sha256"), colour_in(head, "background"), colour_in(head, "ink")},
      .oscillator_range = {frequency_in(head, "oscillator_min_hz"),
                           frequency_in(head, "oscillator_typical_hz"),
                           frequency_in(head, "oscillator_max_hz"), head.text("oscillator_source")},
      .simulated = head.integer("simulated") != 0,
      .resubmits = head.text("resubmits"),
      .corrective_action = head.text("corrective_action"),
      .opened = signature_in(head)};
  for (Rows row = connection.query("SELECT * FROM classes WHERE lot = ? ORDER BY id", {id});
       row.next();) {
    lot.classes.push_back({row.text("name"),
                           {static_cast<int>(row.integer("aql_hundredths"))},
                           row.integer("tightened") != 0,
                           {count_in(row, "sample_size"), count_in(row, "accept")}});
  }
  if (!head.is_null("ram_size")) {
    lot.build = {.font = parse_size(head.text("font")),
                 .ram_size = static_cast<unsigned>(head.integer("ram_size"))};
  }
  lot.records = read_records(connection, id);
  lot.decision = read_decision(connection, id);
  return lot;
}

void read_steps(const Connection& connection, LotId id, Lot& lot) {
  for (TestRecord& record : lot.records) {
    for (Rows row =
             connection.query("SELECT steps.* FROM records JOIN steps ON record = records.id "
                              "WHERE lot = ? AND serial = ? AND attempt = ? ORDER BY steps.id",
                              {id, record.serial, std::int64_t{record.attempt}});
         row.next();) {
      record.steps.push_back({.id = row.text("name"),
                              .verdict = verdict_in(row, Verdict::kNotObservable),
                              .message = row.text("message"),
                              .defect_class = row.text("class"),
                              .measurements = read_measurements(connection, row.integer("id"))});
    }
  }
}

std::vector<Event> read_history(const Connection& connection, const Lot& like,
                                const std::string& defect_class) {
  constexpr const char* kHistory = R"(
    WITH alike AS (SELECT * FROM lots WHERE supplier = ?1 AND part_number = ?2 AND simulated = ?3)
    SELECT decisions.id * 2 AS place, class_decisions.verdict AS verdict, tightened
      FROM alike JOIN decisions ON decisions.lot = alike.id
      JOIN classes ON classes.lot = alike.id AND classes.name = ?4
      JOIN class_decisions ON class = classes.id
      WHERE resubmits = '' AND class_decisions.verdict IN ('pass', 'fail')
    UNION ALL
    SELECT decisions_before * 2 + 1, NULL, NULL FROM alike WHERE corrective_action <> ''
    ORDER BY place)";
  std::vector<Event> history;
  for (Rows row = connection.query(kHistory, {like.supplier, like.module.part_number,
                                              std::int64_t{like.simulated ? 1 : 0}, defect_class});
       row.next();) {
    history.push_back(row.is_null("verdict")          ? Event::kCorrectiveAction
                      : row.text("verdict") == "fail" ? Event::kRejected
                      : row.integer("tightened") != 0 ? Event::kAcceptedOnTightened
                                                      : Event::kAcceptedOnNormal);
  }
  return history;
}

}  // namespace lcdcheck::lots::tables
