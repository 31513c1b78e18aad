#include "lcdcheck/harness/rules/t6963c/order_advice.hpp"

#include <fmt/core.h>

namespace lcdcheck::rules::graphic {
namespace {

using controller::GraphicAddress;

// A longer run of writes fills a page or a font, which may well start at a round address.
constexpr std::uint64_t kLongestTellingRun = 64;
constexpr std::uint64_t kFewestSwapped = 2;
constexpr std::uint64_t kSwappedForEachStraight = 4;

GraphicAddress swapped(GraphicAddress address) {
  return static_cast<GraphicAddress>(address << 8U | address >> 8U);
}

}  // namespace

void OrderAdvice::take_pointer(Instant when) {
  weigh_last_pointer();
  const std::optional<GraphicAddress> address = model_->registers().pointer;
  last_ = address ? std::optional{Pointer{*address, when}} : std::nullopt;
  writes_ = 0;
}

void OrderAdvice::finish() {
  weigh_last_pointer();
  if (swapped_ >= kFewestSwapped && swapped_ > kSwappedForEachStraight * straight_) {
    ledger_->broken(Rule::kAdviceOperandOrder, first_swapped_->when, [&] {
      return Explanation{fmt::format(
          "The address pointer was set to 0x{:04X} where 0x{:04X} fits the areas better, and later "
          "addresses look the same: the host seems to send the high byte first. Address 0 and "
          "sequential writes still work that way.",
          first_swapped_->address, swapped(first_swapped_->address))};
    });
  } else if (straight_ != 0) {
    ledger_->kept(Rule::kAdviceOperandOrder);
  }
}

void OrderAdvice::weigh_last_pointer() {
  if (!last_ || writes_ == 0 || last_->address == 0) {
    return;
  }
  const GraphicAddress sent = last_->address;
  const bool fits = is_in_an_area(sent);
  if (fits && (sent <= 0xFF || !is_in_an_area(swapped(sent)))) {
    ++straight_;
    return;
  }
  const bool oddly_round = (sent & 0xFFU) == 0 && !starts_a_row(sent);
  if (is_in_an_area(swapped(sent)) && (!fits || oddly_round) && writes_ <= kLongestTellingRun &&
      (!first_swapped_ || first_swapped_->address != sent)) {
    first_swapped_ = first_swapped_.value_or(*last_);
    ++swapped_;
  }
}

bool OrderAdvice::is_in_an_area(GraphicAddress address) const {
  const controller::GraphicDisplay display = model_->display();
  const std::optional<AddressSpan> font = display.font_span();
  return display.place_in_text(address) || display.place_in_graphic(address) ||
         (font && font->contains(address));
}

bool OrderAdvice::starts_a_row(GraphicAddress address) const {
  const controller::GraphicDisplay display = model_->display();
  const std::optional<controller::Place> text = display.place_in_text(address);
  const std::optional<controller::Place> graphic = display.place_in_graphic(address);
  return (text && text->column == 0) || (graphic && graphic->column == 0) || (!text && !graphic);
}

}  // namespace lcdcheck::rules::graphic
