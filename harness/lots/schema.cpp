#include "lcdcheck/harness/lots/schema.hpp"

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::lots {
namespace {

constexpr std::int64_t kApplicationId = 0x4C434443;  // "LCDC"
constexpr std::int64_t kDatabaseFormat = 1;

constexpr const char* kTables = R"(
CREATE TABLE lots (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  supplier TEXT NOT NULL COLLATE NOCASE,
  size INTEGER NOT NULL CHECK (size > 0),
  module_reference TEXT NOT NULL,
  module TEXT NOT NULL,
  part_number TEXT NOT NULL COLLATE NOCASE,
  controller TEXT NOT NULL,
  spec_sha256 TEXT NOT NULL,
  background INTEGER NOT NULL,
  ink INTEGER NOT NULL,
  font TEXT,
  ram_size INTEGER,
  oscillator_min_hz INTEGER,
  oscillator_typical_hz INTEGER,
  oscillator_max_hz INTEGER,
  oscillator_source TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  resubmits TEXT NOT NULL,
  corrective_action TEXT NOT NULL,
  decisions_before INTEGER NOT NULL,  -- places the corrective action among the decisions
  inspector TEXT NOT NULL,
  time TEXT NOT NULL
);
CREATE TABLE classes (
  id INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  name TEXT NOT NULL,
  aql_hundredths INTEGER NOT NULL,
  tightened INTEGER NOT NULL,
  sample_size INTEGER NOT NULL CHECK (sample_size > 0),
  accept INTEGER NOT NULL,
  UNIQUE (lot, name)
);
CREATE TABLE records (
  id INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  serial TEXT NOT NULL COLLATE NOCASE,
  attempt INTEGER NOT NULL,
  station TEXT NOT NULL,
  inspector TEXT NOT NULL,
  time TEXT NOT NULL,
  plan TEXT NOT NULL,
  fixture TEXT NOT NULL,
  verdict TEXT NOT NULL,
  reason TEXT NOT NULL,
  cause TEXT NOT NULL,
  waived TEXT NOT NULL,
  oscillator_hz INTEGER,
  tool_version TEXT NOT NULL,
  spec_sha256 TEXT NOT NULL,
  late INTEGER NOT NULL,
  UNIQUE (lot, serial, attempt)
);
CREATE TABLE answers (
  record INTEGER NOT NULL REFERENCES records,
  class TEXT NOT NULL,
  verdict TEXT NOT NULL,
  PRIMARY KEY (record, class)
);
CREATE TABLE steps (
  id INTEGER PRIMARY KEY,
  record INTEGER NOT NULL REFERENCES records,
  name TEXT NOT NULL,
  class TEXT NOT NULL,
  verdict TEXT NOT NULL,
  message TEXT NOT NULL
);
CREATE INDEX steps_by_record ON steps (record);
CREATE TABLE measurements (
  id INTEGER PRIMARY KEY,
  step INTEGER NOT NULL REFERENCES steps,
  name TEXT NOT NULL,
  value REAL,
  unit TEXT NOT NULL,
  min REAL,
  max REAL,
  verdict TEXT NOT NULL,
  source TEXT NOT NULL
);
CREATE INDEX measurements_by_step ON measurements (step);
CREATE TABLE excuses (
  id INTEGER PRIMARY KEY,
  record INTEGER NOT NULL REFERENCES records,  -- its last row holds
  reason TEXT NOT NULL,
  voids_unit INTEGER NOT NULL,
  inspector TEXT NOT NULL,
  time TEXT NOT NULL
);
CREATE TABLE decisions (
  id INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL UNIQUE REFERENCES lots,
  verdict TEXT NOT NULL,
  inspector TEXT NOT NULL,
  time TEXT NOT NULL
);
CREATE TABLE class_decisions (
  class INTEGER PRIMARY KEY REFERENCES classes,
  verdict TEXT NOT NULL  -- not-exercised where the class was waived
);
)";

// Rows are only ever added.
std::string append_only_triggers() {
  std::string sql;
  for (const char* table : {"lots", "classes", "records", "answers", "steps", "measurements",
                            "excuses", "decisions", "class_decisions"}) {
    for (const char* change : {"update", "delete"}) {
      sql += fmt::format(
          "CREATE TRIGGER no_{1}_of_{0} BEFORE {1} ON {0} "
          "BEGIN SELECT RAISE(ABORT, 'inspection records are never changed'); END;\n",
          table, change);
    }
  }
  return sql;
}

bool has_no_tables(const sqlite::Connection& connection) {
  return connection.value("SELECT count(*) AS value FROM sqlite_master") == 0;
}

}  // namespace

void prepare_schema(const sqlite::Connection& connection) {
  if (has_no_tables(connection)) {
    sqlite::Transaction transaction(connection, sqlite::Transaction::Kind::kWrite);
    // Another station may have been first.
    if (has_no_tables(connection)) {
      connection.run_script(kTables + append_only_triggers() +
                            fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                        kApplicationId, kDatabaseFormat));
    }
    transaction.commit();
  }
  if (connection.value("SELECT application_id AS value FROM pragma_application_id") !=
      kApplicationId) {
    throw Error("{} is another program's database; give --database a file of its own",
                connection.path().string());
  }
  const auto format = connection.value("SELECT user_version AS value FROM pragma_user_version");
  if (format > kDatabaseFormat) {
    throw Error("{} is in format {}, and this lcdcheck reads up to format {}; upgrade it",
                connection.path().string(), format, kDatabaseFormat);
  }
}

}  // namespace lcdcheck::lots
