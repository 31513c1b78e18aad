#include "lcdcheck/reports/html/page_data.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include <fmt/core.h>
#include <nettle/base64.h>
#include <nlohmann/json.hpp>

#include "lcdcheck/reports/formats/json_tree.hpp"
#include "lcdcheck/reports/formats/wording.hpp"
#include "lcdcheck/reports/html/film_strip.hpp"
#include "lcdcheck/reports/html/script_text.hpp"
#include "lcdcheck/reports/html/timeline_data.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports {
namespace {

// Kept back for the notes on what was left out.
constexpr std::size_t kRoomForNotes = 2000;

std::size_t size_in_page(const Json& node) { return script_text(node).size() + 1; }

// Takes the size of `node`, and of a key for it, from `room` if it fits.
bool spend(std::size_t& room, const Json& node) {
  const std::size_t size = size_in_page(node) + (node.is_object() ? 16 : 0);
  if (size > room) {
    return false;
  }
  room -= size;
  return true;
}

Json waveform_tree(const Waveform& waveform) {
  Json signals = Json::object();
  for (const Signal signal : waveform.signals.members()) {
    std::string levels;
    for (const Edge& edge : waveform.edges) {
      levels += edge.unknown.has(signal) ? 'x' : edge.high.has(signal) ? '1' : '0';
    }
    signals[std::string(name_of(signal))] = levels;
  }
  Json times = Json::array();
  for (const Edge& edge : waveform.edges) {
    times.push_back(json_time(edge.time));
  }
  return {{"times_ns", std::move(times)},
          {"signals", std::move(signals)},
          {"end_ns", json_time(waveform.end)},
          {"gap_after", waveform.gap_after ? Json(*waveform.gap_after) : Json()}};
}

std::string data_url(const std::string& type, const std::string& bytes) {
  std::string text(BASE64_ENCODE_RAW_LENGTH(bytes.size()), '\0');
  base64_encode_raw(text.data(), bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  return fmt::format("data:{};base64,{}", type, text);
}

// What the page would otherwise have to work out for a second time.
void annotate(Json& tree, const Result& result) {
  if (result.photo && !result.photo->overlay.empty()) {
    tree["photo"]["overlay"] = data_url("image/jpeg", result.photo->overlay);
  }
  for (std::size_t index = 0; index < result.rules.size(); ++index) {
    tree["rules"][index]["figures_explain"] = figures_explain(result.rules[index]);
  }
}

void annotate(Json& tree, const Lot& lot) {
  tree["headline"] = headline_of(lot);
  for (std::size_t index = 0; index < lot.notes.size(); ++index) {
    if (const UnitNote& note = lot.notes[index]; !note.image.empty()) {
      tree["notes"][index]["photograph"]["data"] = data_url(note.image_type, note.image);
    }
  }
}

void add_photographs(Json& tree, const UnitTest& unit, std::size_t& room) {
  for (const Photograph& photograph : unit.photographs) {
    Json entry{{"caption", printable(photograph.caption)}};
    const Json data = data_url("image/jpeg", photograph.image);
    if (spend(room, entry)) {
      if (spend(room, data)) {
        entry["data"] = data;
      }
      tree["unit"]["photographs"].push_back(std::move(entry));
    }
  }
}

// `object` is the text of an object with members, and `value` that of one more.
std::string with_member(std::string object, std::string_view key, const std::string& value) {
  object.pop_back();
  object += fmt::format(",\"{}\":", key);
  object += value;
  object += '}';
  return object;
}

// The text of a result's printable tree, with as much evidence as fits in `room` more bytes.
// Waveforms come first: they are the proof, and they are small.
std::string text_with_evidence(Json tree, const Result& result, std::size_t room) {
  for (const bool first_of_rule : {true, false}) {
    std::vector<Rule> seen;
    for (std::size_t index = 0; index < tree["findings"].size(); ++index) {
      const Finding& finding = result.findings[index];
      const bool is_first = std::ranges::count(seen, finding.rule) == 0;
      seen.push_back(finding.rule);
      if (finding.waveform && is_first == first_of_rule) {
        if (Json waveform = waveform_tree(*finding.waveform); spend(room, waveform)) {
          tree["findings"][index]["waveform"] = std::move(waveform);
        }
      }
    }
  }
  if (result.unit) {
    add_photographs(tree, *result.unit, room);
  }
  constexpr std::size_t kRoomForKey = 16;
  const std::string timeline = timeline_text(result, room - std::min(room, kRoomForKey));
  return timeline.empty() ? script_text(tree)
                          : with_member(script_text(tree), "timeline", timeline);
}

using Strip = std::optional<ScreenHistory>;

// `make_tree` gives the result's JSON report with the screens that fit in `strip_room` bytes.
Json page_tree(const Result& result, std::size_t strip_room,
               FunctionRef<Json(const Strip&)> make_tree) {
  const Strip shorter = shorter_strip(result, strip_room);
  Json tree = make_tree(shorter ? shorter : result.history);
  if (shorter) {
    tree["screens_omitted"] = result.history->screens.size() - shorter->screens.size();
  }
  annotate(tree, result);
  make_printable(tree);
  return tree;
}

void keep_only_the_verdict(Json& result) {
  for (const char* list : {"rules", "findings", "steps", "assumptions", "coverage", "margins"}) {
    result[list] = Json::array();
  }
  for (const char* record :
       {"screen", "photo", "likely_screen", "capture", "headroom", "screens", "scenario"}) {
    result[record] = nullptr;
  }
  result["abridged"] = true;
}

// Offers `shorten` each of `count` rows while `is_too_long`: passes first, and from the end.
// Returns how many that took.
std::size_t shorten_rows(std::size_t count, FunctionRef<bool(std::size_t)> has_passed,
                         FunctionRef<bool()> is_too_long, FunctionRef<void(std::size_t)> shorten) {
  std::size_t shortened = 0;
  for (const bool passed : {true, false}) {
    for (std::size_t row = count; row-- > 0 && is_too_long();) {
      if (has_passed(row) == passed) {
        shorten(row);
        ++shortened;
      }
    }
  }
  return shortened;
}

void note_left_out(Json& document, std::string_view what) {
  document["left_out"].push_back(fmt::format("{}, those that passed first.", what));
}

std::string data_of(const Report& report, const Result& result, std::size_t room,
                    const Details& /*details*/) {
  Json document = page_tree(result, room / 3, [&](const Strip& strip) {
    return json_tree(report.provenance, result, strip);
  });
  document["left_out"] = Json::array();
  room -= std::min(room, size_in_page(document));
  return text_with_evidence(std::move(document), result, room);
}

// A record that is dropped becomes null.
std::string data_of(const Report& report, const Lot& lot, std::size_t room,
                    const Details& /*details*/) {
  Json document = json_tree(report);
  annotate(document, lot);
  make_printable(document);
  document["left_out"] = Json::array();
  std::size_t size = size_in_page(document);
  Json& rows = document["records"];
  const auto shorten_records = [&](const auto& shorten) {
    return shorten_rows(
        rows.size(), [&](std::size_t row) { return lot.records[row].outcome == Outcome::kPass; },
        [&] { return size > room; },
        [&](std::size_t row) {
          size -= size_in_page(rows[row]);
          shorten(rows[row]);
          size += size_in_page(rows[row]);
        });
  };
  const auto is_measured = [](const LotRecord& record) { return !record.measurements.empty(); };
  if (std::ranges::any_of(lot.records, is_measured) &&
      shorten_records([](Json& row) { row["measurements"] = Json::array(); }) > 0) {
    note_left_out(document, "The measurements of some units");
  }
  if (const std::size_t count = shorten_records([](Json& row) { row = nullptr; })) {
    note_left_out(document, counted(count, "record") + " altogether");
  }
  return script_text(document);
}

// The results are measured in one pass and written in a second, so that only one is in memory.
std::string data_of(const Report& report, const Batch& batch, std::size_t room,
                    const Details& details) {
  enum class Extent : std::uint8_t { kWhole, kVerdict, kNothing };
  struct Row {
    std::size_t whole_size = 0;
    std::size_t verdict_size = 0;
    Extent extent = Extent::kWhole;
  };
  const auto tree_of = [&](std::size_t index, const Result& result, std::size_t strip_room) {
    return page_tree(result, strip_room,
                     [&](const Strip& strip) { return json_tree(batch, index, result, strip); });
  };
  Json document = json_tree(report);
  document.erase("results");
  make_printable(document);
  document["left_out"] = Json::array();
  std::size_t size = size_in_page(document);
  std::vector<Row> rows(batch.results.size());
  for_each_result(batch, details, [&](std::size_t index, const Result& result) {
    Json tree = tree_of(index, result, 0);
    rows[index].whole_size = size_in_page(tree);
    keep_only_the_verdict(tree);
    rows[index].verdict_size = size_in_page(tree);
    size += rows[index].whole_size;
  });

  const auto has_passed = [&](std::size_t row) {
    return batch.results[row].outcome == Outcome::kPass;
  };
  // Half of the page stays free for the evidence against those that failed.
  const std::size_t abridged = shorten_rows(
      rows.size(), has_passed, [&] { return size > room / 2; },
      [&](std::size_t row) {
        rows[row].extent = Extent::kVerdict;
        size = size - rows[row].whole_size + rows[row].verdict_size;
      });
  const std::size_t dropped = shorten_rows(
      rows.size(), has_passed, [&] { return size > room; },
      [&](std::size_t row) {
        rows[row].extent = Extent::kNothing;
        size -= rows[row].verdict_size - std::string_view("null,").size();
      });
  if (abridged > 0) {
    note_left_out(document, "The details of " + counted(abridged, "result"));
  }
  if (dropped > 0) {
    note_left_out(document, counted(dropped, "result") + " altogether");
  }

  const std::size_t share =
      (room - std::min(room, size)) / std::max<std::size_t>(rows.size() - abridged, 1);
  std::string results = "[";
  for_each_result(batch, details, [&](std::size_t index, const Result& result) {
    results += index == 0 ? "" : ",";
    if (rows[index].extent == Extent::kNothing) {
      results += "null";
    } else if (rows[index].extent == Extent::kVerdict) {
      Json tree = tree_of(index, result, 0);
      keep_only_the_verdict(tree);
      results += script_text(tree);
    } else {
      Json tree = tree_of(index, result, share / 3);
      const std::size_t allowed = rows[index].whole_size + share;
      const std::size_t left = allowed - std::min(allowed, size_in_page(tree));
      results += text_with_evidence(std::move(tree), result, left);
    }
  });
  results += ']';
  return with_member(script_text(document), "results", results);
}

}  // namespace

std::string page_data(Json document) {
  make_printable(document);
  return script_text(document);
}

std::string page_data(const Report& report, std::size_t room, const Details& details) {
  room -= std::min(room, kRoomForNotes);
  return std::visit([&](const auto& body) { return data_of(report, body, room, details); },
                    report.body);
}

void trim_evidence(Result& result, std::size_t results) {
  // About this many fit in a page with their details, and the passes give way first.
  constexpr std::size_t kMostDetailed = 100;
  const bool gives_way = result.outcome == Outcome::kPass;
  fit_timeline(result, kLargestPage / (gives_way ? results : std::min(results, kMostDetailed)));
}

}  // namespace lcdcheck::reports
