#include "lcdcheck/harness/plans/questions.hpp"

#include <algorithm>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

constexpr const char* kSameAsPicture = "Does the glass look like this?";
constexpr std::size_t kGlyphRows = 8;

bool is_graphic(const Module& module) { return module.controller.family == Family::kGraphic; }
std::size_t columns_of(const Module& module) {
  return static_cast<std::size_t>(module.glass.cells.width);
}
std::size_t rows_of(const Module& module) {
  return static_cast<std::size_t>(module.glass.cells.height);
}

// The first is the blank.
AddressSpan rom_codes(const Module& module) {
  return is_graphic(module) ? AddressSpan{0, module.controller.graphic.first_external_code}
                            : AddressSpan{' ', 256 - ' '};
}

Content blank_text(const Module& module) {
  Content content;
  content.codes.assign(rows_of(module), Bytes(columns_of(module),
                                              static_cast<std::uint8_t>(rom_codes(module).first)));
  return content;
}

// Takes the longest glyph off the front of `text`.
std::optional<std::uint8_t> take_glyph(std::string_view& text, const Module& module) {
  std::optional<std::uint8_t> best;
  std::size_t length = 0;
  const AddressSpan codes = rom_codes(module);
  for (unsigned code = codes.first; codes.contains(code); ++code) {
    const std::string& glyph = module.rom().glyphs[code].text;
    if (glyph.size() > length && text.starts_with(glyph)) {
      best = static_cast<std::uint8_t>(code);
      length = glyph.size();
    }
  }
  text.remove_prefix(length);
  return best;
}

Content users_text(const Step& step, const Module& module) {
  Content content = blank_text(module);
  if (step.rows.size() > rows_of(module)) {
    throw Error("{}: the text has {} rows, and {} has {}", step.place, step.rows.size(),
                module.name, rows_of(module));
  }
  for (std::size_t row = 0; row < step.rows.size(); ++row) {
    std::string_view rest = step.rows[row];
    for (std::size_t column = 0; !rest.empty(); ++column) {
      if (column == columns_of(module)) {
        throw Error("{}: '{}' is longer than the {} columns of {}", step.place, step.rows[row],
                    column, module.name);
      }
      const auto code = take_glyph(rest, module);
      if (!code) {
        throw Error("{}: the ROM of {} lacks the first character of '{}'; draw it as a pattern",
                    step.place, module.name, rest);
      }
      content.codes[row][column] = *code;
    }
  }
  return content;
}

// The dots of one cell's width, from column `x` of row `y`, the leftmost in the highest bit.
std::uint8_t tile_byte(const std::vector<std::string>& tile, std::size_t x, std::size_t y,
                       std::size_t width) {
  const std::string& row = tile[y % tile.size()];
  unsigned byte = 0;
  for (std::size_t dot = x; dot < x + width; ++dot) {
    byte = byte << 1U | (row[dot % row.size()] == '#' ? 1U : 0U);
  }
  return static_cast<std::uint8_t>(byte);
}

Content tiled_dots(const std::vector<std::string>& tile, const Module& module) {
  const auto width = static_cast<std::size_t>(module.glass.cell.width);
  Content content;
  content.dots.resize(static_cast<std::size_t>(module.glass.dots.height));
  for (std::size_t y = 0; y < content.dots.size(); ++y) {
    for (std::size_t x = 0; x < static_cast<std::size_t>(module.glass.dots.width); x += width) {
      content.dots[y].push_back(tile_byte(tile, x, y, width));
    }
  }
  return content;
}

Content tiled_glyphs(const std::vector<std::string>& tile, const Step& step, const Module& module) {
  const auto width = static_cast<std::size_t>(module.glass.cell.width);
  Content content = blank_text(module);
  std::vector<Bytes> glyphs;
  for (std::size_t cell = 0; cell < rows_of(module) * columns_of(module); ++cell) {
    const std::size_t row = cell / columns_of(module);
    const std::size_t column = cell % columns_of(module);
    Bytes glyph;
    for (std::size_t line = 0; line < kGlyphRows; ++line) {
      glyph.push_back(tile_byte(tile, column * width, row * kGlyphRows + line, width));
    }
    const auto slot = std::find(glyphs.begin(), glyphs.end(), glyph) - glyphs.begin();
    content.codes[row][column] = static_cast<std::uint8_t>(slot);
    if (slot == std::ssize(glyphs)) {
      content.glyphs.insert(content.glyphs.end(), glyph.begin(), glyph.end());
      glyphs.push_back(glyph);
    }
  }
  if (content.glyphs.size() > module.controller.character.cgram_size) {
    throw Error(
        "{}: the pattern makes {} different cells, and {} holds {}; let it repeat every "
        "{} dots across and every {} down",
        step.place, glyphs.size(), module.name, module.controller.character.cgram_size / kGlyphRows,
        width, kGlyphRows);
  }
  return content;
}

Content tiled(const std::vector<std::string>& tile, const Step& step, const Module& module) {
  return is_graphic(module) ? tiled_dots(tile, module) : tiled_glyphs(tile, step, module);
}

// Each row starts with its number and no two are alike, so a swapped or doubled one stands out.
Content numbered_rows(const Module& module) {
  std::vector<std::string> rows;
  for (std::size_t row = 0; row < rows_of(module); ++row) {
    std::string text = fmt::format("{} ", row + 1);
    while (text.size() < columns_of(module)) {
      text += static_cast<char>('A' + (row * columns_of(module) + text.size()) % 26);
    }
    rows.push_back(text);
  }
  return caption(rows, module);
}

void describe_pattern(const Step& step, const Module& module, Prompt& prompt) {
  const auto set = [&](const char* title, const char* text, Content content) {
    prompt.title = title;
    prompt.text = text;
    prompt.content = std::move(content);
  };
  switch (step.pattern) {
    case Pattern::kAllOn:
      return set("all dots on", "Is every dot on, with even contrast?", tiled({"#"}, step, module));
    case Pattern::kAllOff:
      return set("all dots off", "Is every dot off?", tiled({"."}, step, module));
    case Pattern::kCheckerboard:
      return set("checkerboard", "Is every other dot on, starting with the top left one?",
                 tiled({"#.", ".#"}, step, module));
    case Pattern::kInverseCheckerboard:
      return set("inverse checkerboard", "Is every other dot on, and the top left one off?",
                 tiled({".#", "#."}, step, module));
    case Pattern::kRows:
      return set("row addressing", "Are the rows numbered in order, with these letters?",
                 numbered_rows(module));
    case Pattern::kTile:
      return set("pattern", kSameAsPicture, tiled(step.rows, step, module));
  }
}

std::vector<Prompt> rom_pages(const Prompt& common, const Module& module) {
  const AddressSpan codes = rom_codes(module);
  const std::size_t cells = rows_of(module) * columns_of(module);
  // Font Select reaches two.
  const std::size_t roms = module.controller.find(Operation::kFontSelect) != nullptr
                               ? std::min<std::size_t>(module.roms.size(), 2)
                               : 1;
  std::vector<Prompt> pages;
  for (std::size_t rom = 0; rom < roms; ++rom) {
    for (std::size_t done = 0; done < codes.count; done += cells) {
      const std::size_t first = codes.first + done;
      const std::size_t count = std::min(cells, codes.count - done);
      Content content = blank_text(module);
      content.rom = rom;
      for (std::size_t cell = 0; cell < count; ++cell) {
        content.codes[cell / columns_of(module)][cell % columns_of(module)] =
            static_cast<std::uint8_t>(first + cell);
      }
      Prompt page = common;
      page.id = fmt::format("{}.{}", common.id, pages.size() + 1);
      page.title = fmt::format("ROM {}, 0x{:02X} to 0x{:02X}", module.roms[rom].name, first,
                               first + count - 1);
      page.text = fmt::format(
          "Does the glass show codes 0x{:02X} to 0x{:02X} of the datasheet's "
          "font table? The picture approximates them.",
          first, first + count - 1);
      page.content = std::move(content);
      pages.push_back(std::move(page));
    }
  }
  return pages;
}

std::vector<Prompt> inspection_items(const Prompt& common, const Step& step, const Module& module) {
  std::vector<Prompt> items;
  for (const InspectionItem& item : module.inspection) {
    Prompt prompt = common;
    prompt.id = fmt::format("{}.{}", common.id, lower_case(item.id));
    prompt.title = item.source;
    prompt.text = item.requirement + " Is that so?";
    prompt.defect_class = step.defect_class.empty() ? item.defect_class : common.defect_class;
    prompt.content = tiled({"#.", ".#"}, step, module);
    prompt.is_about_content = false;
    items.push_back(std::move(prompt));
  }
  return items;
}

void describe_supply_current(const Step& step, const Module& module, Prompt& prompt) {
  const Range<Current>& limits = module.electrical.supply_current;
  const std::string from = limits.min ? to_string(*limits.min) + " to" : "at most";
  prompt.title = "supply current";
  prompt.text =
      fmt::format("What current flows into VDD, without the backlight{}?",
                  limits.max ? fmt::format(" ({} {})", from, to_string(*limits.max)) : "");
  prompt.content = tiled({"#.", ".#"}, step, module);
  prompt.is_about_content = false;
  prompt.wants_current = true;
}

}  // namespace

std::string defect_class_of(const Step& step, const Module& module) {
  if (step.defect_class.empty()) {
    return module.defect_classes.empty() ? "" : module.defect_classes.front().name;
  }
  std::vector<std::string> names;
  for (const DefectClass& defect_class : module.defect_classes) {
    if (equal_ignoring_case(defect_class.name, step.defect_class)) {
      return defect_class.name;
    }
    names.push_back(defect_class.name);
  }
  throw Error("{}: {} has no defect class '{}'; {}", step.place, module.name, step.defect_class,
              names.empty() ? "its spec lists none" : suggest(step.defect_class, names));
}

std::vector<Prompt> prompts_of(const Step& step, const Module& module) {
  Prompt prompt;
  prompt.id = step.id;
  prompt.title = step.id;
  prompt.text = kSameAsPicture;
  prompt.defect_class = defect_class_of(step, module);
  switch (step.kind) {
    case StepKind::kRomPages:
      return rom_pages(prompt, module);
    case StepKind::kInspection:
      return inspection_items(prompt, step, module);
    case StepKind::kPattern:
      describe_pattern(step, module, prompt);
      break;
    case StepKind::kText:
      prompt.content = users_text(step, module);
      break;
    case StepKind::kSupplyCurrent:
      describe_supply_current(step, module, prompt);
      break;
    case StepKind::kQuestion:
      break;
    default:
      return {};
  }
  prompt.title = step.title.empty() ? prompt.title : step.title;
  prompt.text = step.question.empty() ? prompt.text : step.question;
  return {prompt};
}

Content caption(const std::vector<std::string>& rows, const Module& module) {
  Content content = blank_text(module);
  for (std::size_t row = 0; row < std::min(rows.size(), rows_of(module)); ++row) {
    std::string_view rest = rows[row];
    for (std::size_t column = 0; column < columns_of(module) && !rest.empty(); ++column) {
      if (const auto code = take_glyph(rest, module)) {
        content.codes[row][column] = *code;
      } else {
        rest.remove_prefix(1);
      }
    }
  }
  return content;
}

}  // namespace lcdcheck::plans
