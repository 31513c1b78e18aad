#include "lcdcheck/decoders/capture/csv/preamble.hpp"

#include <algorithm>
#include <array>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture::csv {
namespace {

constexpr std::string_view kSeparators = "\t;|, ";

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split_cells(line, separator, cells);
  return cells;
}

bool is_row_of_samples(Cells cells) {
  const auto is_number = [](auto cell) { return parse_decimal(cell) || parse_timestamp(cell); };
  const auto is_value = [&](auto cell) {
    return is_number(cell) || parse_level(cell) != Level::kInvalid || parse_word(cell);
  };
  std::erase(cells, "");
  const auto values = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_value));
  // Other columns may hold text. Names may be numbers too, but then a time's name stands among
  // them.
  return values != 0 && std::none_of(cells.begin(), cells.end(), names_time) &&
         (is_number(cells[0]) ? values > 1 || cells.size() == 1
                              : is_value(cells[0]) && values * 3 > cells.size() * 2);
}

// The separator under which `line` is a row of samples. A lone number may be a title, unless
// another follows it.
std::optional<char> separator_of_row(std::string_view line, std::string_view after) {
  if (is_comment(line)) {
    return std::nullopt;
  }
  for (const char separator : kSeparators) {
    const Cells cells = cells_of(line, separator);
    const bool titled = separator == ' ' && !std::all_of(cells.begin(), cells.end(), parse_decimal);
    if (cells.size() > 1 && is_row_of_samples(cells) && !titled) {
      return separator;
    }
  }
  const auto lone = [](std::string_view text) {
    return cells_of(text, ',').size() == 1 && is_row_of_samples(cells_of(text, ','));
  };
  return lone(line) && !after.empty() && lone(take_line(after)) ? std::optional(',') : std::nullopt;
}

// A heading such as "0,1,2,3", above rows that are all levels.
bool is_numeric_heading(const Cells& cells, std::string_view after, const Preamble& preamble) {
  if (!preamble.sigrok_channels.empty()) {
    return std::equal(cells.begin(), cells.end(), preamble.sigrok_channels.begin(),
                      preamble.sigrok_channels.end());
  }
  const Cells next = after.empty() ? Cells{} : cells_of(take_line(after), preamble.separator);
  const auto is_level = [](auto cell) { return cell == "0" || cell == "1"; };
  return cells.size() > 2 && next.size() == cells.size() &&
         std::all_of(cells.begin(), cells.end(), parse_count) && !is_level(cells.back()) &&
         std::all_of(next.begin(), next.end(), is_level);
}

void refuse_decoded_table(std::string_view line, std::size_t number) {
  std::string text = lower_case(line.substr(0, kKibibyte));
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '"'; });
  std::replace_if(
      text.begin(), text.end(), [](char letter) { return letter == ';' || letter == '\t'; }, ',');
  constexpr std::array<std::string_view, 5> kMarks{"packetid", "analyzername", "type,start_time",
                                                   "parityerror", "decodedprotocolresult"};
  if (text.starts_with("id,time") ||
      std::any_of(kMarks.begin(), kMarks.end(), [&](auto mark) { return holds(text, mark); })) {
    throw Error(
        "line {}: this is a table of decoded results, which has lost the edges and their "
        "timing; export the raw channels (Logic 2: File > Export Data; Logic 1.x: Options > "
        "Export Data; DSView: File > Export), not an analyzer's table",
        number);
  }
}

// What follows `key`, up to any separator. `lower` is a line in lower case.
std::optional<std::string_view> value_after(std::string_view lower, std::string_view key) {
  const std::size_t at = lower.find(key);
  if (at == std::string_view::npos) {
    return std::nullopt;
  }
  std::string_view rest = lower.substr(at + key.size());
  rest.remove_prefix(std::min(rest.find_first_not_of(" :=\""), rest.size()));
  std::size_t end = 0;
  while ((end = rest.find_first_of(",;\t\"\r", end)) != std::string_view::npos &&
         rest[end] == ',' && end + 1 < rest.size() && is_digit(rest[end + 1])) {
    ++end;  // past a decimal comma
  }
  return trim(rest.substr(0, end));
}

std::optional<Decimal> seconds_in(std::optional<std::string_view> text) {
  return text ? parse_decimal(trim(text->substr(0, text->find('s')))) : std::nullopt;
}

// Returns whether the line is one of a tool's remarks, and so no heading.
bool take_facts(std::string_view line, Preamble& preamble) {
  const std::string lower = lower_case(line.substr(0, 16 * kKibibyte));
  const bool dsview = preamble.tool == Tool::kDsview;
  if (holds(lower, "generated by dsview") || holds(lower, "generated by libsigrok4dsl")) {
    preamble.tool = Tool::kDsview;
  } else if (holds(lower, "generated by libsigrok")) {
    preamble.tool = Tool::kSigrok;
  } else if (holds(lower, "digilent waveforms")) {
    preamble.tool = Tool::kWaveForms;
  } else if (const auto rate =
                 value_after(lower, holds(lower, "samplerate:") ? "samplerate:" : "sample rate:")) {
    preamble.rate = dsview ? parse_dsview_rate(*rate) : parse_rate(*rate);
  } else if (const auto count = value_after(lower, "#samples:")) {
    preamble.row_count = parse_count(*count);
  } else if (holds(lower, "channels (") && holds(lower, "):")) {
    std::string list(line.substr(lower.find("):") + 2));
    std::erase(list, '"');
    std::replace_if(
        list.begin(), list.end(), [](char letter) { return letter == ';' || letter == '\t'; }, ',');
    const Cells names = cells_of(list, ',');
    preamble.sigrok_channels.assign(names.begin(), names.end());
  } else {
    if (holds(lower, "tinc")) {
      preamble.start = seconds_in(value_after(lower, "t0"));
      preamble.step = seconds_in(value_after(lower, "tinc"));
    }
    return false;
  }
  return true;
}

bool is_row_of_units(const Cells& cells, std::size_t columns) {
  return cells.size() >= columns && columns > 1 &&
         std::all_of(cells.begin() + 1, cells.begin() + static_cast<std::ptrdiff_t>(columns),
                     [](auto cell) {
                       return is_one_of(lower_case(cell),
                                        {"volt", "volts", "v", "(v)", "[v]", "mv", "(mv)", "[mv]"});
                     });
}

struct Line {
  std::string_view text;
  std::size_t number;
};

Cells heading_cells(std::string_view line, char separator) {
  line = trim(line);
  Cells cells = cells_of(line.substr(line.starts_with('#') ? 1 : 0), separator);
  // Rigol puts the time base among the names.
  while (!cells.empty()) {
    const std::string last = lower_case(cells.back());
    if (!is_one_of(last, {"start", "increment"}) && !(holds(last, "=") && last.starts_with('t'))) {
      break;
    }
    cells.pop_back();
  }
  return cells;
}

bool heads_times(const Line& line, char separator) {
  const Cells cells = heading_cells(line.text, separator);
  return cells.size() > 1 && std::any_of(cells.begin(), cells.end(), names_time);
}

// Finds the names and units among `lines`, which come before a first row of `columns` cells.
void take_headings(std::vector<Line> lines, std::size_t columns, Preamble& preamble) {
  const char separator = preamble.separator;
  if (const Cells units = lines.empty() ? Cells{} : cells_of(lines.back().text, separator);
      is_row_of_units(units, columns)) {
    preamble.tool = Tool::kScope;
    std::transform(units.begin(), units.end(), std::back_inserter(preamble.units), lower_case);
    if (preamble.units[0] == "sequence" && units.size() == columns + 2) {
      preamble.start = parse_decimal(units[columns]);
      preamble.step = parse_decimal(units[columns + 1]);
    }
    preamble.units.resize(columns);
    lines.pop_back();
    // Siglent names the channels in a row of settings.
    const auto source = std::find_if(lines.begin(), lines.end(), [](const Line& line) {
      return holds(lower_case(line.text.substr(0, 8)), "source");
    });
    lines.erase(source == lines.end() ? source : source + 1, lines.end());
  }
  std::erase_if(lines, [&](const Line& line) {
    return is_comment(line.text) &&
           !(heads_times(line, separator) && heading_cells(line.text, separator).size() == columns);
  });
  if (lines.empty()) {
    return;
  }
  const Cells names = heading_cells(lines.back().text, separator);
  const bool timed = heads_times(lines.back(), separator);
  if (!timed && lines.size() > 1 && preamble.units.empty() &&
      heads_times(lines[lines.size() - 2], separator)) {
    throw Error("line {}: {} is not a row of samples; export the capture again",
                lines.back().number, excerpt(lines.back().text));
  }
  if (names.size() == columns) {
    preamble.names.assign(names.begin(), names.end());
  } else if (timed || names.size() > 1) {
    throw Error(
        "line {} has {}, but line {} names {}; export the capture again, and keep commas "
        "out of names and numbers where they also separate the columns",
        preamble.lines + 1, counted(columns, "column"), lines.back().number, names.size());
  }
}

// Names the likeliest reason why no line is a row of samples.
[[noreturn]] void refuse_table(const std::vector<Line>& lines) {
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (std::none_of(kSeparators.begin(), kSeparators.end() - 1,
                     [&](char separator) { return heads_times(lines[index], separator); })) {
      continue;
    }
    if (index + 1 == lines.size()) {
      throw Error("line {} names the channels, but no samples follow; export the capture again",
                  lines[index].number);
    }
    throw Error(
        "line {}: {} is not a time followed by levels or volts; export the raw channels "
        "with times in seconds, and do not let a spreadsheet reformat them",
        lines[index + 1].number, excerpt(lines[index + 1].text));
  }
  throw Error(
      "it is text, but from line 1 on it is neither a VCD nor a table of samples; export "
      "the capture as VCD or CSV");
}

void recognise_tool(Preamble& preamble) {
  if (preamble.tool != Tool::kOther || preamble.names.empty()) {
    return;
  }
  const std::string first = lower_case(preamble.names.front());
  if (std::count(preamble.names.begin(), preamble.names.end(), "logic") != 0) {
    preamble.tool = Tool::kSigrok;
  } else if (preamble.step) {
    preamble.tool = Tool::kScope;
  } else if (first == "time [s]" || first == "time[s]") {
    preamble.tool = first == "time [s]" ? Tool::kLogic2 : Tool::kLogic1;
  }
}

}  // namespace

bool names_time(std::string_view name) {
  const std::string lower = lower_case(name);
  const std::string_view word = std::string_view(lower).substr(0, lower.find_first_of(" _[(/"));
  return is_one_of(word,
                   {"time", "timestamp", "t", "second", "seconds", "milliseconds", "microseconds",
                    "nanoseconds", "picoseconds", "sample", "samples", "x-axis"});
}

Preamble read_preamble(std::string_view text) {
  Preamble preamble;
  std::vector<Line> lines;
  for (; !text.empty() && preamble.lines < kMostCsvPreambleLines; ++preamble.lines) {
    preamble.rows = text;
    const std::string_view line = take_line(text);
    if (const auto separator = separator_of_row(line, text)) {
      preamble.separator = *separator;
      const Cells cells = cells_of(line, *separator);
      if (cells.size() > kMostCsvColumns) {
        throw Error("line {} has more than the limit of {} columns; export only the bus's channels",
                    preamble.lines + 1, kMostCsvColumns);
      }
      const bool headed = !lines.empty() && !is_comment(lines.back().text) &&
                          heading_cells(lines.back().text, *separator).size() >= cells.size();
      if (headed || !is_numeric_heading(cells, text, preamble)) {
        take_headings(std::move(lines), cells.size(), preamble);
        recognise_tool(preamble);
        return preamble;
      }
    }
    refuse_decoded_table(line, preamble.lines + 1);
    if (line.find_first_not_of(" \t\r,;\"") != std::string_view::npos &&
        !take_facts(line, preamble)) {
      lines.push_back({line, preamble.lines + 1});
    }
  }
  refuse_table(lines);
}

}  // namespace lcdcheck::capture::csv
