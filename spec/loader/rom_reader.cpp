#include <charconv>
#include <unordered_map>

#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::loader {
namespace {

using Drawing = std::array<std::uint8_t, kTallestGlyph>;
using Drawings = std::unordered_map<std::string_view, Drawing>;

constexpr std::string_view kUnknownGlyph = "\uFFFD";

std::vector<std::string_view> words_in(std::string_view line) {
  std::vector<std::string_view> words = split(line, ' ');
  std::erase(words, "");
  return words;
}

// The sheet's layout is described at its top.
Drawings read_glyph_sheet() {
  Drawings drawings{{" ", Drawing{}}};
  std::vector<Drawing*> block;
  std::size_t row = 0;
  for (const std::string_view line : split(built_in_file("roms/glyphs.txt")->contents, '\n')) {
    if (line.starts_with("= ")) {
      block.clear();
      for (const std::string_view label : words_in(line.substr(2))) {
        block.push_back(&drawings[label]);
      }
      row = 0;
    } else if (line.starts_with("  ")) {
      const std::vector<std::string_view> rows = words_in(line);
      for (std::size_t index = 0; index < rows.size(); ++index) {
        std::uint8_t& dots = block.at(index)->at(row);
        for (const char dot : rows[index]) {
          dots = static_cast<std::uint8_t>(dots * 2 + (dot == '#' ? 1 : 0));
        }
      }
      ++row;
    }
  }
  return drawings;
}

// A combining mark, U+0300 to U+033F, stays with the letter before it.
std::vector<std::string> characters_in(std::string_view text) {
  std::vector<std::string> characters;
  for (const char byte : text) {
    if (characters.empty() || ((byte & 0xC0) != 0x80 && byte != '\xCC')) {
      characters.emplace_back();
    }
    characters.back() += byte;
  }
  return characters;
}

std::size_t parse_code(const std::string& text) {
  std::uint8_t code = 0;
  const char* const last = text.data() + text.size();
  if (lower_case(text).starts_with("0x")) {
    const auto [end, error] = std::from_chars(text.data() + 2, last, code, 16);
    if (error == std::errc{} && end == last) {
      return code;
    }
  }
  throw Error("'{}' is not a character code; give one from 0x00 to 0xFF", text);
}

yaml::Node open_rom(const yaml::Node& reference) {
  if (looks_like_path(reference.text())) {
    return reference.parsed([&](const std::string&) { return yaml::load(reference.path()); });
  }
  const std::vector<std::string> names = built_in_names("roms");
  const std::string& name = names[reference.choice("character ROM", names)];
  return parse_built_in(*built_in_file(fmt::format("roms/{}.yaml", name)));
}

}  // namespace

CharacterRom read_rom(const yaml::Node& reference) {
  static const Drawings kDrawings = read_glyph_sheet();
  const Section root(open_rom(reference));
  root.node().check_format(kSpecFormat);
  root.allow_keys({"format", "name", "extends", "text", "drawings"});
  CharacterRom rom{.name = root.node().at("name").text(), .source = root.source()};
  rom.glyphs.fill({std::string(kUnknownGlyph), std::nullopt});
  if (const auto base = root.node().find("extends")) {
    // Only a built-in one, so that no chain of files can loop.
    base->choice("character ROM", built_in_names("roms"));
    rom.glyphs = read_rom(*base).glyphs;
  }
  for (const yaml::Node& entry : root.node().at("text").entries()) {
    std::size_t code = entry.parsed_key(parse_code);
    for (const std::string& character : characters_in(entry.text())) {
      if (code == rom.glyphs.size() || printable(character) != character) {
        entry.refuse("this row runs past code 0xFF or holds a control character; correct it");
      }
      const auto drawing = kDrawings.find(character);
      rom.glyphs[code++] = {
          character, drawing == kDrawings.end() ? std::nullopt : std::optional(drawing->second)};
      if (const auto variant = kDrawings.find("other-" + character); variant != kDrawings.end()) {
        rom.glyphs[code - 1].variants = {variant->second};
      }
    }
  }
  for (const yaml::Node& entry : root.node().entries_under("drawings")) {
    const auto drawing = kDrawings.find(entry.text());
    if (drawing == kDrawings.end()) {
      entry.refuse("the glyph sheet has no drawing '{}'; remove this line", entry.text());
    }
    Glyph& glyph = rom.glyphs[entry.parsed_key(parse_code)];
    glyph = {glyph.text, drawing->second};
  }
  return rom;
}

}  // namespace lcdcheck::loader
