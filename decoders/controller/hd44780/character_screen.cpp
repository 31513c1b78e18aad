// Draws a CharacterModel's RAM as the glass shows it.

#include <algorithm>
#include <array>
#include <cstring>

#include "lcdcheck/decoders/controller/hd44780/character_model.hpp"

namespace lcdcheck::controller {
namespace {

constexpr int kShortFontRows = 8;
constexpr int kTallFontRows = static_cast<int>(kTallestGlyph);
constexpr int kGlyphColumns = 5;

// Each row of five dots, by its bits.
constexpr auto kDotRows = [] {
  std::array<std::array<Dot, kGlyphColumns>, 1U << kGlyphColumns> rows{};
  for (unsigned bits = 0; bits < rows.size(); ++bits) {
    for (unsigned x = 0; x < rows[bits].size(); ++x) {
      rows[bits][x] = (bits >> (kGlyphColumns - 1 - x) & 1U) != 0 ? Dot::kOn : Dot::kOff;
    }
  }
  return rows;
}();

}  // namespace

const std::string& CharacterModel::text_of(std::uint8_t code) const {
  // A ROM's file does not say what lies under the custom characters.
  static const std::string kUnknownGlyph = "\uFFFD";
  constexpr std::uint8_t kFirstRomCode = 0x10;
  return variant_->custom_codes && code < kFirstRomCode && !is_custom(code)
             ? kUnknownGlyph
             : rom_->glyphs[code].text;
}

std::optional<std::uint8_t> CharacterModel::glyph_row(std::optional<std::uint8_t> code,
                                                      int row) const {
  if (!code) {
    return std::nullopt;
  }
  // A tall glyph takes two slots.
  const unsigned slots = module_->controller.character.cgram_size / kShortFontRows;
  if (is_custom(*code)) {
    const unsigned slot = (*code % slots) & (in_tall_font() ? ~1U : ~0U);
    return glyph_ram_[slot * kShortFontRows + static_cast<unsigned>(row)];
  }
  const auto& rows = rom_->glyphs[*code].rows;
  return rows ? std::optional((*rows)[static_cast<std::size_t>(row)]) : std::nullopt;
}

[[gnu::flatten]] void CharacterModel::draw_cell(Screen& screen, int column, int row,
                                                std::uint8_t address) const {
  const bool at_counter = counter_ == Location{Ram::kDisplay, address};
  const bool underlined = at_counter && modes_.cursor_on.value_or(false);
  const bool blinking = at_counter && modes_.blink_on.value_or(false);
  if (underlined || blinking) {
    screen.cursor = Cursor{column, row, blinking};
  }
  // On short cells the tall font runs into the row below, which shares its drivers.
  const int height = in_tall_font() ? kTallFontRows : kShortFontRows;
  const int stretch = layout_ != nullptr && line_in_row(row) == line_in_row(row + 1) ? 2 : 1;
  const int top = row * screen.cell.height;
  const int left = column * screen.cell.width;
  const int width = std::min(kGlyphColumns, screen.cell.width);
  const int shown = std::min(height * stretch, screen.picture.size.height - top);
  const std::optional<std::uint8_t> code = display_ram_[address];
  Dot* const corner = &screen.picture.at(left, top);
  const std::ptrdiff_t pitch = screen.picture.size.width;
  // Nearly every cell is a whole character from the ROM.
  if (const auto& rows = rom_->glyphs[code.value_or(0)].rows;
      code && rows && !is_custom(*code) && stretch == 1 && width == kGlyphColumns) {
    for (int y = 0; y < shown; ++y) {
      std::memcpy(corner + y * pitch,
                  kDotRows[(*rows)[static_cast<std::size_t>(y)] % kDotRows.size()].data(),
                  kGlyphColumns);
    }
    return;
  }
  for (int y = 0; y < shown; ++y) {
    const std::optional<std::uint8_t> bits = glyph_row(code, stretch == 1 ? y : y / 2);
    Dot* const line = corner + y * pitch;
    if (!bits) {
      std::fill_n(line, width, Dot::kUnknown);
    } else {
      std::copy_n(kDotRows[*bits % kDotRows.size()].begin(), width, line);
    }
  }
}

void CharacterModel::draw_dots(Screen& screen) const {
  const DotRam ram = variant_->dots.value_or(DotRam{});
  const int width = std::min(screen.picture.size.width, static_cast<int>(ram.columns));
  const int height =
      std::min(screen.picture.size.height, static_cast<int>(ram.bands) * kShortFontRows);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const std::optional<std::uint8_t> byte =
          dot_ram_[static_cast<unsigned>(y / kShortFontRows) * ram.columns +
                   static_cast<unsigned>(x)];
      screen.picture.at(x, y) = !byte                                    ? Dot::kUnknown
                                : (*byte >> y % kShortFontRows & 1) != 0 ? Dot::kOn
                                                                         : Dot::kOff;
    }
  }
}

Screen CharacterModel::screen() const {
  const Glass& glass = module_->glass;
  Screen screen{.graphic = shows_dots_, .display_on = modes_.display_on, .cell = glass.cell};
  const Size size{glass.cells.width * glass.cell.width, glass.cells.height * glass.cell.height};
  screen.picture = {size, std::vector(static_cast<std::size_t>(size.width) *
                                          static_cast<std::size_t>(size.height),
                                      Dot::kOff)};
  screen.codes.reserve(static_cast<std::size_t>(glass.cells.height));
  screen.lines.reserve(screen.codes.capacity());
  const std::uint8_t blank = module_->controller.character.clear_code.value;
  for (int row = 0; row < glass.cells.height; ++row) {
    auto& codes = screen.codes.emplace_back();
    codes.reserve(static_cast<std::size_t>(glass.cells.width));
    std::string& line = screen.lines.emplace_back();
    // The text of a row of double height belongs to its upper half.
    const bool has_text =
        !shows_dots_ && (layout_ == nullptr || line_in_row(row) != line_in_row(row - 1));
    for (int column = 0; column < glass.cells.width; ++column) {
      const std::optional<std::uint8_t> address = has_text ? address_at(column, row) : std::nullopt;
      const std::optional<std::uint8_t> code = address ? display_ram_[*address] : blank;
      codes.push_back(code);
      line += code ? std::string_view(text_of(*code)) : kUnknownCell;
      if (address && modes_.display_on.value_or(true)) {
        draw_cell(screen, column, row, *address);
      }
    }
  }
  if (shows_dots_ && modes_.display_on.value_or(true)) {
    draw_dots(screen);
  }
  return screen;
}

}  // namespace lcdcheck::controller
