#include <algorithm>
#include <charconv>
#include <map>

#include <fmt/core.h>

#include "lcdcheck/harness/screens/pbm_reader.hpp"
#include "lcdcheck/harness/screens/scenario.hpp"
#include "lcdcheck/spec/families/family.hpp"
#include "lcdcheck/spec/support/encoding.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::screens {
namespace {

constexpr std::size_t kMostNevers = 100;
constexpr std::size_t kLongestText = 1024;  // in bytes
constexpr std::size_t kMostPatternDots = 16'000'000;
constexpr std::size_t kMostPatternCells = 200'000;

std::vector<std::string> pattern_keys(std::vector<std::string> others) {
  others.insert(others.end(), {"expect", "row", "column", "rows", "picture", "dots", "at", "name"});
  return others;
}

// Rows of '#', '.' and '?'. A custom character's may also be numbers, as firmware writes them.
Picture read_dot_rows(const yaml::Node& node, std::optional<int> width_of_numbers) {
  std::vector<std::string> rows;
  for (const yaml::Node& item : node.items()) {
    if (item.is_empty()) {
      item.refuse("this row of dots is empty; put it in quotes, since # starts a comment");
    }
    const std::string& text = item.text();
    if (width_of_numbers && text.find_first_of("0123456789") == 0) {
      const std::int64_t bits = item.whole_number(0, (std::int64_t{1} << *width_of_numbers) - 1);
      std::string& row = rows.emplace_back();
      for (int bit = *width_of_numbers - 1; bit >= 0; --bit) {
        row += (bits >> bit & 1) != 0 ? '#' : '.';
      }
      continue;
    }
    for (const std::string_view row : split(trim(text), '\n')) {
      rows.emplace_back(trim(row));
    }
  }
  Picture picture{
      {rows.empty() ? 0 : static_cast<int>(rows[0].size()), static_cast<int>(rows.size())}, {}};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::string& row = rows[index];
    if (row.size() != rows[0].size() || row.find_first_not_of("#.?") != std::string::npos) {
      node.refuse("row {} of these dots is not {} of '#' for on, '.' for off and '?' for either",
                  index + 1, rows[0].size());
    }
    for (const char dot : row) {
      picture.dots.push_back(dot == '#' ? Dot::kOn : dot == '.' ? Dot::kOff : Dot::kUnknown);
    }
  }
  if (picture.dots.empty()) {
    node.refuse("there are no dots here; give rows such as \"#..#.\"");
  }
  return picture;
}

class ScenarioReader {
 public:
  explicit ScenarioReader(const Module& module) : module_(&module), glass_(&module.glass) {}

  Scenario read(const yaml::Node& root) {
    root.check_format(kScenarioFormat);
    root.allow_keys({"format", "settle", "characters", "steps", "never"});
    Scenario scenario{.file = root.file(), .settle = time_under(root, "settle")};
    if (const auto characters = root.find("characters")) {
      read_characters(*characters);
    }
    for (const yaml::Node& node : at_most(root, "steps", kMostSteps)) {
      Step& step = scenario.steps.emplace_back(Step{read_pattern(node, {"within", "stays"})});
      step.within = node.is_map() ? time_under(node, "within") : std::nullopt;
      step.stays = node.is_map() ? time_under(node, "stays") : std::nullopt;
    }
    for (const yaml::Node& node : at_most(root, "never", kMostNevers)) {
      const Pattern& pattern = scenario.never.emplace_back(read_pattern(node, {}));
      if (!pattern.impossible.empty()) {
        node.refuse("never {} could not fail, because {}; correct it", pattern.title,
                    pattern.impossible);
      }
    }
    if (scenario.steps.empty() && scenario.never.empty()) {
      root.refuse("this scenario checks nothing; add 'steps: [{{expect: Ready}}]'");
    }
    return scenario;
  }

 private:
  static std::vector<yaml::Node> at_most(const yaml::Node& root, const char* key,
                                         std::size_t most) {
    std::vector<yaml::Node> items = root.items_under(key);
    if (items.size() > most) {
      root.at(key).refuse("'{}' has more than {} entries; split the scenario", key, most);
    }
    return items;
  }

  static std::optional<Duration> time_under(const yaml::Node& node, const char* key) {
    const std::optional<yaml::Node> value = node.find(key);
    if (value && (value->duration() == Duration{} || value->duration() > kLongestTime / 2)) {
      value->refuse("'{}' must be above 0 and at most 20 days; try 1 s", key);
    }
    return value ? std::optional(value->duration()) : std::nullopt;
  }

  void read_characters(const yaml::Node& node) {
    for (const yaml::Node& entry : node.entries()) {
      if (characters_of(entry.key()).size() != 1 || entry.key() == "?" || entry.key() == "\\") {
        entry.refuse("'{}' cannot stand for a custom character; use one character, such as \u2665",
                     entry.key());
      }
      const Picture dots = read_dot_rows(entry, glass_->cell.width);
      if (dots.size.width != glass_->cell.width || dots.size.height > glass_->cell.height) {
        entry.refuse("this character has {}x{} dots, and a cell of {} has {}x{}", dots.size.width,
                     dots.size.height, module_->name, glass_->cell.width, glass_->cell.height);
      }
      characters_[entry.key()] = dots;
    }
  }

  Pattern read_pattern(const yaml::Node& node, std::vector<std::string> other_keys) {
    pattern_ = {};
    titles_.clear();
    std::optional<yaml::Node> name;
    if (node.is_map()) {
      node.allow_keys(pattern_keys(std::move(other_keys)));
      read_texts(node);
      read_rows(node);
      read_dots(node);
      name = node.find("name");
    } else if (!node.is_empty()) {
      add_text(node, {});
    }
    if (titles_.empty()) {
      node.refuse("this entry names no screen; give it 'expect', 'rows', 'picture' or 'dots'");
    }
    pattern_.title = name ? name->text() : join(titles_, " and ");
    return std::move(pattern_);
  }

  void read_texts(const yaml::Node& node) {
    const std::optional<yaml::Node> texts = node.find("expect");
    const auto position = [&](const char* key, int most) -> std::optional<std::size_t> {
      const std::optional<yaml::Node> value = node.find(key);
      if (value && !texts) {
        value->refuse("'{}' places the text of 'expect'; add that, or remove this", key);
      }
      return value ? std::optional(static_cast<std::size_t>(value->whole_number(1, most) - 1))
                   : std::nullopt;
    };
    const TextPattern place{.row = position("row", glass_->cells.height),
                            .column = position("column", glass_->cells.width)};
    if (texts && texts->items().empty()) {
      texts->refuse("'expect' has no text; give it, in quotes if it starts with a sign such as #");
    }
    for (const yaml::Node& item : texts ? texts->items() : std::vector<yaml::Node>{}) {
      add_text(item, place);
    }
  }

  void add_text(const yaml::Node& node, TextPattern text) {
    text.rows = cells_of(node);
    if (text.rows.size() > 1 && text.rows.back().empty()) {
      text.rows.pop_back();  // a block of YAML ends in a line break
    }
    if (text.rows.size() == 1 && text.rows[0].empty()) {
      node.refuse("this text is empty, which every screen would match; give the text");
    }
    titles_.push_back(
        fmt::format("\"{}\"{}{}", join_rows(node.text()),
                    text.row ? fmt::format(" in row {}", *text.row + 1) : "",
                    text.column ? fmt::format(" at column {}", *text.column + 1) : ""));
    keep(std::move(text));
  }

  static std::string join_rows(std::string_view text) {
    const std::vector<std::string_view> rows =
        split(text.substr(0, text.find_last_not_of('\n') + 1), '\n');
    return join({rows.begin(), rows.end()}, "\\n");
  }

  // The whole screen. An empty entry is a row that may show anything.
  void read_rows(const yaml::Node& node) {
    const std::optional<yaml::Node> list = node.find("rows");
    if (!list) {
      return;
    }
    if (std::ranges::all_of(list->items(), &yaml::Node::is_empty)) {
      list->refuse("'rows' gives no row; list them from the top, with \"\" for a blank one");
    }
    const auto width = static_cast<std::size_t>(glass_->cells.width);
    const std::vector<CellPattern> blank_row(width, CellPattern{" "});
    TextPattern text{.row = 0, .column = 0};
    std::vector<std::string> words;
    for (const yaml::Node& item : list->items()) {
      if (item.is_empty()) {
        text.rows.emplace_back();
        continue;
      }
      std::vector<std::vector<CellPattern>> rows = cells_of(item);
      if (rows.size() > 1 && rows.back().empty()) {
        rows.pop_back();
      }
      for (std::vector<CellPattern>& row : rows) {
        row.resize(std::max(row.size(), width), blank_row.front());
        text.rows.push_back(std::move(row));
      }
      if (!trim(item.text()).empty()) {
        words.push_back(join_rows(trim(item.text())));
      }
    }
    text.rows.resize(std::max(text.rows.size(), static_cast<std::size_t>(glass_->cells.height)),
                     blank_row);
    titles_.push_back(words.empty() ? "a blank screen" : "\"" + join(words, " / ") + "\"");
    cell_count_ += text.rows.size() * width;
    keep(std::move(text));
  }

  void keep(TextPattern text) {
    const auto height = static_cast<std::size_t>(glass_->cells.height);
    const auto width = static_cast<std::size_t>(glass_->cells.width);
    const bool is_too_wide = std::ranges::any_of(
        text.rows, [&](const auto& row) { return text.column.value_or(0) + row.size() > width; });
    if (is_too_wide || text.row.value_or(0) + text.rows.size() > height) {
      pattern_.impossible = fmt::format("it does not fit {}x{} cells", width, height);
    }
    pattern_.texts.push_back(std::move(text));
  }

  std::vector<std::vector<CellPattern>> cells_of(const yaml::Node& node) {
    if (description_of(module_->controller.family).font == Font::kNone) {
      node.refuse("{} shows only dots, and no text; use 'picture' or 'dots'", module_->name);
    }
    cell_count_ += node.text().size();
    if (node.text().size() > kLongestText || cell_count_ > kMostPatternCells) {
      node.refuse("a text has at most {} bytes, and a scenario {} cells", kLongestText,
                  kMostPatternCells);
    }
    std::vector<std::vector<CellPattern>> rows(1);
    const Characters characters = characters_of(node.text());
    for (std::size_t at = 0; at < characters.size(); ++at) {
      const std::string_view character = characters[at];
      const std::string_view next = at + 1 < characters.size() ? characters[at + 1] : "";
      const bool is_escape = character == "\\";
      if (character == "\n" || (is_escape && next == "n")) {
        rows.emplace_back();
        at += is_escape ? 1U : 0U;
      } else if (is_escape && next == "x") {
        rows.back().push_back(cell_with_code(code_after(node, next.data() + 1)));
        at += 3;
      } else if (is_escape && (next == "?" || next == "\\")) {
        rows.back().push_back(cell_showing(node, characters[++at]));
      } else if (character == "?") {
        rows.back().push_back({.text = "?", .is_any = true});
      } else {
        rows.back().push_back(cell_showing(node, character));
      }
    }
    return rows;
  }

  static std::uint8_t code_after(const yaml::Node& node, const char* digits) {
    const std::string& text = node.text();
    const char* const end =
        digits + std::min<std::ptrdiff_t>(2, text.data() + text.size() - digits);
    std::uint8_t code = 0;
    if (std::from_chars(digits, end, code, 16).ptr - digits != 2) {
      node.refuse("\\x must be followed by two hex digits, as in '\\x01'");
    }
    return code;
  }

  CellPattern cell_with_code(std::uint8_t code) const {
    return {.text = module_->rom().glyphs[code].text, .code = code};
  }

  CellPattern cell_showing(const yaml::Node& node, std::string_view character) {
    const std::string text(character);
    if (const auto custom = characters_.find(text); custom != characters_.end()) {
      return {.text = text, .dots = custom->second};
    }
    // Between double quotes, YAML itself turns \x01 into this.
    if (const auto code = static_cast<std::uint8_t>(text[0]); code < ' ') {
      return cell_with_code(code);
    }
    const bool is_in_rom = std::ranges::any_of(module_->roms, [&](const CharacterRom& rom) {
      return std::ranges::find(rom.glyphs, text, &Glyph::text) != rom.glyphs.end();
    });
    if (!is_in_rom && text.find('\xCC', 1) != std::string::npos) {
      node.refuse("the accent of '{}' is stored apart from its letter; save the file as NFC", text);
    }
    if (!is_in_rom) {
      pattern_.impossible = fmt::format(
          "the character ROM has no '{}' (give its code, as in '\\xDF', or its dots under "
          "'characters')",
          text);
    }
    return {.text = text};
  }

  void read_dots(const yaml::Node& node) {
    const std::optional<yaml::Node> file = node.find("picture");
    const std::optional<yaml::Node> rows = node.find("dots");
    const std::optional<yaml::Node> at = node.find("at");
    if (file && rows) {
      rows->refuse("give 'picture' or 'dots', but not both");
    }
    if (!file && !rows) {
      if (at) {
        at->refuse("'at' places 'picture' or 'dots'; for text, use 'row' and 'column'");
      }
      return;
    }
    DotPattern part{file ? read_picture(*file) : read_dot_rows(*rows, std::nullopt)};
    const Size glass = glass_->dots;
    if (at && at->items().size() != 2) {
      at->refuse("'at' is the top left dot, counted from 0, as in [16, 8]");
    }
    part.left = at ? static_cast<int>(at->items()[0].whole_number(0, glass.width - 1)) : 0;
    part.top = at ? static_cast<int>(at->items()[1].whole_number(0, glass.height - 1)) : 0;
    const Size size = part.picture.size;
    if (part.left + size.width > glass.width || part.top + size.height > glass.height) {
      node.refuse("{}x{} dots at {},{} do not fit the glass, which has {}x{}; check --size",
                  size.width, size.height, part.left, part.top, glass.width, glass.height);
    }
    dot_count_ += part.picture.dots.size();
    if (dot_count_ > kMostPatternDots) {
      node.refuse("the pictures have more than {} dots in all; split the scenario",
                  kMostPatternDots);
    }
    titles_.push_back(file ? "the picture " + file->text()
                           : fmt::format("{}x{} dots", size.width, size.height));
    pattern_.dots = std::move(part);
  }

  static Picture read_picture(const yaml::Node& node) {
    return node.parsed([&](const std::string& name) {
      const std::string bytes = yaml::read_bytes(node.path());
      std::optional<Picture> picture = read_pbm(bytes, name);
      picture = picture ? picture : read_pbm(normalise_text(bytes), name);
      if (!picture) {
        throw Error("{} is not a PBM; write one with 'lcdcheck verify --screen FILE.pbm'", name);
      }
      return *picture;
    });
  }

  const Module* module_;
  const Glass* glass_;
  std::map<std::string, Picture> characters_;
  std::size_t cell_count_ = 0;
  std::size_t dot_count_ = 0;
  Pattern pattern_;  // the one being read
  std::vector<std::string> titles_;
};

}  // namespace

Scenario read_scenario(const yaml::Node& root, const Module& module) {
  return ScenarioReader(module).read(root);
}

}  // namespace lcdcheck::screens
