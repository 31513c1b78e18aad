#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "lcdcheck/reports/formats/wording.hpp"
#include "lcdcheck/reports/terminal/sheet.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports::terminal {
namespace {

void write_classes(Sheet& sheet, const Lot& lot) {
  std::vector<Row> rows{{}};
  for (const char* title :
       {"Class", "AQL", "Inspection", "Inspected", "Defective", "Accept", "Reject", "Verdict"}) {
    rows.front().emplace_back(title, Tone::kStrong);
  }
  for (const LotClass& defects : lot.classes) {
    rows.push_back({defects.name,
                    fmt::format("{}", in_percent(defects.aql)),
                    defects.tightened ? "tightened" : "normal",
                    fmt::format("{} of {}", defects.inspected, defects.sample_size),
                    std::to_string(defects.defective),
                    std::to_string(defects.accept),
                    std::to_string(defects.reject),
                    {name_of(defects.verdict), tone_of(defects.verdict)}});
  }
  sheet.gap();
  sheet.table(rows);
}

void write_records(Sheet& sheet, const Lot& lot) {
  constexpr std::size_t kMostListed = 25;
  std::vector<Row> rows;
  std::size_t unlisted = 0;
  for (const LotRecord& record : lot.records) {
    const bool is_notable = record.outcome != Outcome::kPass || record.attempt > 1;
    if (!sheet.verbose() && (!is_notable || rows.size() == kMostListed)) {
      ++unlisted;
      continue;
    }
    rows.push_back(
        {{name_of(record.outcome), tone_of(record.outcome)},
         record.serial + (record.attempt > 1 ? fmt::format(" (test {})", record.attempt) : ""),
         join(record.defect_classes, ", "),
         record.note});
  }
  if (!rows.empty()) {
    sheet.heading("Units");
    sheet.table(rows);
  }
  sheet.gap();
  sheet.line(0, {{"Records    ", Tone::kFaint},
                 std::to_string(lot.records.size()),
                 unlisted > 0 ? " (--verbose lists them all)" : ""});
}

void write_oscillators(Sheet& sheet, const Lot& lot) {
  std::vector<Frequency> measured;
  std::set<std::string> serials;  // a unit counts once, however often it was tested
  for (const LotRecord& record : lot.records) {
    if (record.oscillator && serials.insert(record.serial).second) {
      measured.push_back(*record.oscillator);
    }
  }
  if (measured.empty()) {
    return;
  }
  std::ranges::sort(measured);
  std::string text =
      fmt::format("{} to {}, median {}", to_string(measured.front()), to_string(measured.back()),
                  to_string(measured[measured.size() / 2]));
  if (const auto& range = lot.oscillator_range; range.min && range.max) {
    text += fmt::format("; the datasheet allows {} to {}", to_string(*range.min),
                        to_string(*range.max));
  }
  sheet.paragraph(0, {"Oscillator ", Tone::kFaint}, text);
}

}  // namespace

void write(Sheet& sheet, const Lot& lot) {
  write_headline(
      sheet, lot.outcome, decision_of(lot),
      fmt::format("lot {}: {} of {}{}", lot.name, counted(lot.size, "unit"), describe(lot.module),
                  lot.supplier.empty() ? "" : " from " + lot.supplier),
      lot.simulated);
  if (!lot.reason.empty()) {
    sheet.paragraph(0, "", lot.reason);
  }
  write_classes(sheet, lot);
  write_records(sheet, lot);
  write_oscillators(sheet, lot);
  sheet.line(0, {{"Opened     ", Tone::kFaint}, lot.opened});
  if (!lot.decided.empty()) {
    sheet.line(0, {{"Decided    ", Tone::kFaint}, lot.decided});
  }
  for (const std::string& notice : lot.notices) {
    sheet.paragraph(0, {"Notice     ", Tone::kDoubt}, notice);
  }
}

}  // namespace lcdcheck::reports::terminal
