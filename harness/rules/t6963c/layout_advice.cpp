#include "lcdcheck/harness/rules/t6963c/layout_advice.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

namespace lcdcheck::rules::graphic {
namespace {

using controller::GraphicAddress;

// With fewer bytes than this, their bits say nothing about how they were packed.
constexpr std::uint64_t kFewestPatterns = 16;
constexpr int kDotsInAByte = 8;
constexpr int kDotsInANarrowFont = 6;

// The address space wraps around.
bool holds(const std::optional<AddressSpan>& span, unsigned address) {
  return span && static_cast<GraphicAddress>(address - span->first) < span->count;
}

bool overlap(const std::optional<AddressSpan>& one, const std::optional<AddressSpan>& other) {
  return one && other && one->count != 0 && other->count != 0 &&
         (holds(one, other->first) || holds(other, one->first));
}

std::string span_text(AddressSpan span) {
  return fmt::format("0x{:04X} to 0x{:04X}", span.first,
                     static_cast<GraphicAddress>(span.first + span.count - 1));
}

}  // namespace

void LayoutAdvice::take_setting(Instant when) {
  const controller::GraphicDisplay display = model_->display();
  const controller::GraphicRegisters& registers = model_->registers();
  text_ = display.text_span();
  graphic_ = display.graphic_span();
  ever_on_ |= registers.text.on == true || registers.graphic.on == true;
  unchecked_layout_ = last_setting_ = when;
}

bool LayoutAdvice::is_text(GraphicAddress address) const {
  return holds(text_, address) && (!holds(graphic_, address) || model_->display().shows_text());
}

void LayoutAdvice::take_write(GraphicAddress address, Instant when) {
  if (!first_write_) {
    first_write_ = when;
  }
  const std::uint8_t value = model_->stored(address).value;
  const bool in_graphic = holds(graphic_, address);
  const bool in_text = is_text(address);
  if (in_text && !uses_font_ram_ && model_->display().is_from_ram(value)) {
    uses_font_ram_ = true;
    unchecked_layout_ = last_setting_;
  }
  if (unchecked_layout_) {
    check_overlap();
  }
  if (in_graphic && !in_text && !model_->display().has_attributes() && value != 0) {
    packing_.first = packing_.first.value_or(when);
    packing_.area = *model_->registers().graphic.area;
    packing_.bits_used |= value;
    if (value != 0xFF) {
      ++packing_.patterns;
      packing_.hidden_patterns += value >> module_->glass.cell.width != 0 ? 1U : 0U;
    }
  }
}

void LayoutAdvice::finish() {
  if (unchecked_layout_) {
    check_overlap();
  }
  check_packing();
  if (ever_on_) {
    ledger_->kept(Rule::kAdviceDisplayOff);
  } else if (first_write_ && model_->registers().text.on) {
    ledger_->broken(Rule::kAdviceDisplayOff, *first_write_, [] {
      return Explanation{"RAM was written, but neither the text nor the graphic layer was ever on.",
                         "A reset turns the display off. Send Display Mode with the text bit, the "
                         "graphic bit or both after it."};
    });
  }
}

void LayoutAdvice::check_overlap() {
  const Instant when = *unchecked_layout_;
  unchecked_layout_.reset();
  const controller::GraphicDisplay display = model_->display();
  // A layer that is off may lie anywhere, and so may a CG RAM that no character comes from.
  if (reported_overlap_ || !display.shows_text() || !text_) {
    return;
  }
  struct Area {
    const char* name;
    std::optional<AddressSpan> span;
  };
  const std::array<Area, 3> areas{
      {{"text", text_},
       {display.has_attributes() ? "attribute" : "graphic",
        display.shows_graphic() ? graphic_ : std::nullopt},
       {"CG RAM", uses_font_ram_ || display.is_from_ram(0) ? display.font_span() : std::nullopt}}};
  for (std::size_t index = 0; index < areas.size(); ++index) {
    const Area& one = areas[index];
    const Area& other = areas[(index + 1) % areas.size()];
    if (overlap(one.span, other.span)) {
      reported_overlap_ = true;
      ledger_->broken(Rule::kAdviceAreaOverlap, when, [&] {
        return Explanation{
            fmt::format("The {} area ({}) and the {} area ({}) share RAM, so writing to one shows "
                        "in the other.",
                        one.name, span_text(*one.span), other.name, span_text(*other.span))};
      });
      return;
    }
  }
  ledger_->kept(Rule::kAdviceAreaOverlap);
}

void LayoutAdvice::check_packing() {
  if (!packing_.first) {
    return;
  }
  const int shown = module_->glass.cell.width;
  const int width = module_->glass.dots.width;
  const auto area = static_cast<int>(packing_.area);
  const int packed = static_cast<int>(std::bit_width(packing_.bits_used));
  const bool rows_too_short = area < width / shown;
  if (packed > shown && (rows_too_short || packing_.hidden_patterns >= kFewestPatterns)) {
    ledger_->broken(Rule::kAdviceFontWidth, *packing_.first, [&] {
      return Explanation{
          fmt::format("The host packs {} dots in a byte, in rows of {} bytes, but the {}x{} font "
                      "strap shows only {} of them. Pictures come out squeezed{}.",
                      packed, area, shown, module_->glass.cell.height, shown,
                      rows_too_short ? ", with an echo at the right" : ""),
          fmt::format("Strap the font select pins for 8x8, or pack {} dots in each byte and set "
                      "the graphic area to at least {}.",
                      shown, model_->display().columns())};
    });
  } else if (shown == kDotsInAByte && packed == kDotsInANarrowFont &&
             packing_.patterns >= kFewestPatterns && area >= width / kDotsInANarrowFont) {
    ledger_->broken(Rule::kAdviceFontWidth, *packing_.first, [&] {
      return Explanation{
          fmt::format("No graphic byte uses D7 or D6, and rows are {} bytes long, as for a 6x8 "
                      "font strap. At 8x8, pictures come out stretched, with gaps.",
                      area),
          "If the module is strapped for 6x8, run again with --font 6x8. Otherwise pack 8 dots in "
          "each byte."};
    });
  } else {
    ledger_->kept(Rule::kAdviceFontWidth);
  }
}

}  // namespace lcdcheck::rules::graphic
