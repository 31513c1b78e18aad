#pragma once

#include <optional>

#include "lcdcheck/decoders/controller/t6963c/graphic_model.hpp"
#include "lcdcheck/harness/rules/ledger.hpp"

namespace lcdcheck::rules::graphic {

// Advice on how the host lays out and fills the RAM: advice.area_overlap, advice.font_width and
// advice.display_off.
class LayoutAdvice {
 public:
  // The references must outlive this.
  LayoutAdvice(const Module& module, const controller::GraphicModel& model, Ledger& ledger)
      : module_(&module), model_(&model), ledger_(&ledger) {}

  // Call these after the model has taken the transfer.
  void take_setting(Instant when);
  void take_write(controller::GraphicAddress address, Instant when);
  void finish();
  // Whether the byte at this address is a character code.
  bool is_text(controller::GraphicAddress address) const;

 private:
  // How the bytes written to the graphic area use their bits.
  struct Packing {
    std::optional<Instant> first;
    unsigned area = 0;
    std::uint8_t bits_used = 0;
    std::uint64_t patterns = 0;         // bytes that are neither all off nor all on
    std::uint64_t hidden_patterns = 0;  // those with a dot that the font strap does not show
  };

  [[gnu::noinline]] void check_overlap();
  void check_packing();

  const Module* module_;
  const controller::GraphicModel* model_;
  Ledger* ledger_;
  // A layout counts once it is used, not while it is being set up.
  std::optional<Instant> unchecked_layout_;
  Instant last_setting_;
  std::optional<AddressSpan> text_;
  std::optional<AddressSpan> graphic_;
  bool uses_font_ram_ = false;
  bool reported_overlap_ = false;
  bool ever_on_ = false;
  std::optional<Instant> first_write_;
  Packing packing_;
};

}  // namespace lcdcheck::rules::graphic
