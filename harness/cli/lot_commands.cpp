// The lot commands that need no bench.

#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "lcdcheck/harness/cli/lot_options.hpp"
#include "lcdcheck/harness/cli/shared_options.hpp"
#include "lcdcheck/harness/lots/assessment.hpp"
#include "lcdcheck/harness/lots/export.hpp"
#include "lcdcheck/reports/terminal/sheet.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/output_file.hpp"
#include "lcdcheck/spec/support/text.hpp"
#include "lcdcheck/spec/support/version.hpp"

namespace lcdcheck::cli::lot_commands {

using lots::Database;
using reports::Outcome;
using reports::terminal::Row;
using reports::terminal::Sheet;
using reports::terminal::Tone;

std::uint64_t parse_lot_size(const std::string& text) {
  constexpr std::uint64_t kLargestLot = 1'000'000'000;
  // The shared parser would take "0x20", which is likelier a mistyped glass.
  const bool is_decimal = text.find_first_not_of("0123456789 ") == std::string::npos;
  const std::uint64_t size = is_decimal ? parse_whole_number(trim(text)) : 0;
  if (size == 0 || size > kLargestLot) {
    throw Error("'{}' is not the number of units in a lot; give one such as 500", text);
  }
  return size;
}

void declare_draft_options(OptionList& options) {
  options.value("module,m", "M", "The module: a built-in name, a part number or a YAML file.");
  options.value("size", "N", "The number of units in the lot.");
  declare_build_options(options);
  options.value("supplier", "NAME", "Who sent it. Their earlier lots may tighten the plan.");
  options.flag("tightened", "Use tightened inspection, whatever the supplier's history.");
  options.flag("simulated", "A practice lot, for the virtual bench. Its history is kept apart.");
  options.value("json", "FILE", "Write the plan as JSON; - is standard output.");
  declare_database_option(options);
}

lots::Lot draft_from(const Arguments& arguments) {
  const std::string given = arguments.required("module");
  arguments.required("size");
  const Module module = load_module(given, build_from(arguments));
  lots::Lot lot = lots::draft_lot(module, arguments.parsed("size", parse_lot_size).value_or(0),
                                  arguments.has("tightened"));
  std::error_code ignored;
  lot.module_reference = std::filesystem::is_regular_file(given, ignored)
                             ? std::filesystem::absolute(given).lexically_normal().string()
                             : given;
  lot.simulated = arguments.has("simulated");
  if (const auto supplier = arguments.text("supplier")) {
    lot.supplier = lots::checked_text("supplier's name", *supplier);
  }
  return lot;
}

// Also finds out, before anything is changed, whether the file can be written.
void check_output(const Arguments& arguments, const char* option) {
  const auto path = arguments.text(option);
  if (!path || *path == "-") {
    return;
  }
  const auto is_same = [&](const std::filesystem::path& other) {
    std::error_code ignored;
    return std::filesystem::equivalent(*path, other, ignored) ||
           std::filesystem::absolute(*path, ignored).lexically_normal() ==
               std::filesystem::absolute(other, ignored).lexically_normal();
  };
  const bool has_module = arguments.has("module");
  if (is_same(database_path_from(arguments)) ||
      (has_module && is_same(arguments.required("module")))) {
    throw Error("--{} would overwrite {}, which this command uses; name another file", option,
                *path);
  }
  std::error_code ignored;
  if (!std::filesystem::is_fifo(*path, ignored)) {
    const OutputFile trial(*path);
  }
}

Row titles(std::initializer_list<const char*> words) {
  Row row;
  for (const char* word : words) {
    row.emplace_back(word, Tone::kStrong);
  }
  return row;
}

Outcome show_plan(const Arguments& arguments, const lots::Lot& lot) {
  Sheet sheet(reports::terminal_style_for(STDOUT_FILENO));
  std::uint64_t largest = 0;
  std::vector<Row> rows{titles({"Class", "AQL", "Inspection", "Sample", "Accept", "Reject"})};
  for (const lots::ClassPlan& plan : lot.classes) {
    largest = std::max(largest, plan.sampling.sample_size);
    rows.push_back({plan.name, to_string(plan.aql), plan.tightened ? "tightened" : "normal",
                    std::to_string(plan.sampling.sample_size), std::to_string(plan.sampling.accept),
                    std::to_string(plan.sampling.reject())});
  }
  sheet.line(0, {{largest == lot.size
                      ? fmt::format("Inspect the whole lot of {}", lot.size)
                      : fmt::format("Pull {} at random from the lot of {}", largest, lot.size),
                  Tone::kStrong},
                 fmt::format(" ({}{})", lot.module.part_number,
                             lot.supplier.empty() ? "" : " from " + lot.supplier),
                 {lot.simulated ? "  SIMULATED" : "", Tone::kNotice}});
  sheet.gap();
  sheet.table(rows);
  sheet.gap();
  sheet.paragraph(
      0, "",
      "MIL-STD-105E, level II, single sampling. Each class is judged on the first units "
      "tested; Accept and Reject count the defective ones.");
  if (!lot.name.empty()) {
    sheet.paragraph(0, "",
                    fmt::format("Lot {} is open. Test its units with 'lcdcheck lot test' or "
                                "'lcdcheck run --lot'.",
                                lot.name));
  }
  const auto json = arguments.text("json");
  if (json) {
    write_whole_file(*json, lots::plan_as_json(lot));
  }
  if (json != "-") {
    print(sheet.text());
  }
  return Outcome::kPass;
}

Outcome run_plan(const Arguments& arguments) {
  lots::Lot lot = draft_from(arguments);
  check_output(arguments, "json");
  std::error_code ignored;
  // With no database in the usual place, no supplier has a history yet.
  if (!lot.supplier.empty() && (arguments.has("database") ||
                                std::filesystem::exists(database_path_from(arguments), ignored))) {
    lot = database_from(arguments).planned(std::move(lot));
  }
  return show_plan(arguments, lot);
}

void declare_open(OptionList& options) {
  declare_draft_options(options);
  options.value("resubmits", "LOT", "This is that rejected lot, sorted and offered again.");
  options.value("corrective-action", "TEXT", "What the supplier did after inspection was stopped.");
  declare_inspector_option(options);
}

Outcome run_open(const Arguments& arguments) {
  arguments.required("supplier");
  lots::Lot lot = draft_from(arguments);
  lot.name = lots::checked_text("lot's name", arguments.operands()[0]);
  lot.resubmits = arguments.text("resubmits").value_or("");
  if (const auto action = arguments.text("corrective-action")) {
    lot.corrective_action = lots::checked_text("corrective action", *action);
  }
  lot.opened = {inspector_from(arguments), timestamp_now()};
  check_output(arguments, "json");
  Database database(database_path_from(arguments), Database::IfMissing::kCreate);
  const std::vector<std::string> suppliers = database.suppliers();
  lot = database.open(std::move(lot));
  if (!suppliers.empty() && std::ranges::count(suppliers, lot.supplier) == 0) {
    tell_inspector(
        fmt::format("This is the first lot from {}, so no history applies. If the name is "
                    "mistyped, open another lot; {}",
                    lot.supplier, suggest(lot.supplier, suppliers)));
  }
  return show_plan(arguments, lot);
}

void declare_status(OptionList& options) {
  declare_database_option(options);
  declare_report_options(options);
}

Outcome run_status(const Arguments& arguments) {
  const Database database = database_from(arguments);
  return publish(arguments, report_of(database, database.lot(arguments.operands()[0])));
}

void declare_decide(OptionList& options) {
  options.repeated("waive", "CLASS", "Decide without the full sample of this lesser defect class.");
  declare_inspector_option(options);
  declare_status(options);
}

Outcome run_decide(const Arguments& arguments) {
  if (arguments.has("allow-inconclusive")) {
    throw Error("exit code 0 means that the lot is accepted; leave out --allow-inconclusive");
  }
  check_report_options(arguments);
  Database database = database_from(arguments);
  const lots::Lot lot =
      database.decide(arguments.operands()[0],
                      {{inspector_from(arguments), timestamp_now()}, arguments.all("waive")});
  return publish(arguments, report_of(database, lot));
}

void declare_excuse(OptionList& options) {
  options.value("reason", "TEXT", "Why it should not count. It goes in every report.");
  declare_inspector_option(options);
  declare_database_option(options);
}

Outcome set_aside(const Arguments& arguments, bool voids_unit) {
  const std::string serial = lots::checked_text("serial", arguments.operands()[1]);
  const lots::Excuse excuse{lots::checked_text("reason", arguments.required("reason")),
                            {inspector_from(arguments), timestamp_now()},
                            voids_unit};
  const lots::Lot lot = database_from(arguments).excuse(arguments.operands()[0], serial, excuse);
  print(printable(fmt::format("The {} {} stays on record and no longer counts. Lot {}: {}",
                              voids_unit ? "serial" : "failure of", serial, lot.name,
                              progress_of(lots::assess(lot)))) +
        "\n");
  return Outcome::kPass;
}

Outcome run_excuse(const Arguments& arguments) { return set_aside(arguments, false); }

Outcome run_void(const Arguments& arguments) { return set_aside(arguments, true); }

void declare_list(OptionList& options) {
  options.value("json", "FILE", "Write the list as JSON; - is standard output.");
  declare_database_option(options);
}

Outcome run_list(const Arguments& arguments) {
  check_output(arguments, "json");
  std::vector<lots::Lot> all;
  std::error_code ignored;
  if (arguments.has("database") ||
      std::filesystem::exists(database_path_from(arguments), ignored)) {
    const Database database = database_from(arguments);
    for (const std::string& name : database.lot_names()) {
      all.push_back(database.lot(name));
    }
  }
  std::vector<Row> rows{
      titles({"Lot", "Opened", "Supplier", "Module", "Size", "State", "Inspected"})};
  for (const lots::Lot& lot : all) {
    rows.push_back({lot.name, lot.opened.time.substr(0, std::strlen("2000-01-01")), lot.supplier,
                    lot.module.name, std::to_string(lot.size),
                    lots::state_of(lot) + (lot.simulated ? " (simulated)" : ""),
                    progress_of(lots::assess(lot))});
  }
  const auto json = arguments.text("json");
  if (json) {
    write_whole_file(*json, lots::lots_as_json(all, false));
  }
  if (json != "-") {
    Sheet sheet({.colour = reports::terminal_style_for(STDOUT_FILENO).colour, .width = 1000});
    sheet.table(rows);
    print(all.empty() ? "There are no lots yet; start one with 'lcdcheck lot open'.\n"
                      : sheet.text());
  }
  return Outcome::kPass;
}

void declare_export(OptionList& options) {
  options.value("csv", "FILE", "Write one row a test; - is standard output, and the default.");
  options.value("json", "FILE", "Write every test with its steps and measurements.");
  declare_database_option(options);
}

Outcome run_export(const Arguments& arguments) {
  const auto json = arguments.text("json");
  const auto csv = json ? arguments.text("csv") : arguments.text("csv").value_or("-");
  if (csv == json) {
    throw Error("--csv and --json both name '{}'; give each its own file", json.value_or(""));
  }
  check_output(arguments, "csv");
  check_output(arguments, "json");
  const Database database = database_from(arguments);
  std::vector<lots::Lot> chosen;
  for (const std::string& name :
       arguments.operands().empty() ? database.lot_names() : arguments.operands()) {
    chosen.push_back(database.lot_with_steps(name));
  }
  if (json) {
    write_whole_file(*json, lots::lots_as_json(chosen, true));
  }
  if (csv) {
    write_whole_file(*csv, lots::records_as_csv(chosen));
  }
  return Outcome::kPass;
}

const Registration kPlan({"lot plan", "--module M --size N",
                          "Say how many units of a lot to inspect.",
                          "lcdcheck lot plan --module rc1602e --size 500", 0, 0,
                          declare_draft_options, run_plan});
const Registration kOpen({"lot open", "LOT --module M --supplier NAME --size N",
                          "Start the record of a lot, and fix its sampling plan.",
                          "lcdcheck lot open L42 --module rc1602e --supplier Raystar --size 500", 1,
                          1, declare_open, run_open});
const Registration kStatus({"lot status", "LOT", "Show how a lot stands, or write its report.",
                            "lcdcheck lot status L42 --html L42.html", 1, 1, declare_status,
                            run_status});
const Registration kDecide({"lot decide", "LOT",
                            "Accept or reject a lot by its plan, and close it.",
                            "lcdcheck lot decide L42 --html L42.html\n"
                            "lcdcheck lot decide L42 --waive minor",
                            1, 1, declare_decide, run_decide});
const Registration kExcuse(
    {"lot excuse", "LOT SERIAL --reason TEXT", "Record that a unit's failure was not its own.",
     "lcdcheck lot excuse L42 SN007 --reason 'It was one pin off in the socket'", 2, 2,
     declare_excuse, run_excuse});
const Registration kVoid({"lot void", "LOT SERIAL --reason TEXT",
                          "Take a wrong serial out of a lot's sample.",
                          "lcdcheck lot void L42 y --reason 'A key press, not a unit'", 2, 2,
                          declare_excuse, run_void});
const Registration kList({"lot list", "", "List the lots in the database.", "lcdcheck lot list", 0,
                          0, declare_list, run_list});
const Registration kExport({"lot export", "[LOT]...",
                            "Write the records of some or all lots as CSV or JSON.",
                            "lcdcheck lot export L42 --csv L42.csv", 0, kAnyNumber, declare_export,
                            run_export});

}  // namespace lcdcheck::cli::lot_commands
