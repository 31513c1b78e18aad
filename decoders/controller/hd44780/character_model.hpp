#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/spec/model/hd44780/character_variant.hpp"
#include "lcdcheck/spec/model/instruction_decoder.hpp"
#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/vocabulary/transfer.hpp"

namespace lcdcheck::controller {

// kDots is the RAM of a graphic mode, band after band. The model keeps nothing of what goes to
// kOther, such as the icons that some chips have.
enum class Ram : std::uint8_t { kDisplay, kGlyph, kDots, kOther };

struct Location {
  Ram ram = Ram::kDisplay;
  std::uint8_t address = 0;
  bool holds_characters() const { return ram == Ram::kDisplay || ram == Ram::kGlyph; }
  bool operator==(const Location&) const = default;
};

// The modes of a character controller. What the traffic never set is nullopt.
struct CharacterModes {
  std::optional<bool> eight_bit;
  std::optional<bool> two_lines;
  std::optional<bool> tall_font;
  std::optional<bool> increment;
  std::optional<bool> shift_on_write;
  std::optional<bool> display_on;
  std::optional<bool> cursor_on;
  std::optional<bool> blink_on;
  std::optional<int> shift;  // cells that the display has moved to the left
};

// What one transfer did.
struct CharacterEffect {
  // Null if it is undefined, or if the capture does not show it.
  const Instruction* instruction = nullptr;
  std::optional<Location> location;      // the address counter before it
  bool out_of_range = false;             // a RAM access at an address that does not exist
  std::optional<std::uint8_t> expected;  // what a RAM read must return, where that is known
  bool is_parameter = false;             // the byte belongs to `instruction`, which came before it
};

// An HD44780-family controller that accepts every transfer. It knows nothing of time or buses.
class CharacterModel {
 public:
  // `module` must outlive the model.
  explicit CharacterModel(const Module& module);

  // Sets the modes that the internal reset leaves. RAM stays unknown.
  void power_on();
  // Makes everything unknown again.
  void forget();
  // Until the traffic sets them, the modes that lay RAM out are taken to be those that the glass is
  // made for, and not those after reset.
  void assume_usual_layout();
  CharacterEffect apply(const Transfer& transfer);
  // Whether the transfer only puts a known character into the cell after the last one's. Then
  // add_character() does the same as apply(), and returns the address; the effect is otherwise that
  // of the last one.
  bool continues_text(const Transfer& transfer) const {
    return room_in_line_ != 0 && transfer.is_plain_data_write();
  }
  std::uint8_t add_character(std::uint8_t code) {
    const std::uint8_t address = counter_->address++;
    --room_in_line_;
    display_ram_[address] = code;
    return address;
  }

  const Module& module() const { return *module_; }
  const CharacterModes& modes() const { return modes_; }
  // The modes that the spec adds to those, in the order of Controller::modes.
  const ModeValues& own_modes() const { return instructions_.modes(); }
  std::optional<Location> counter() const { return shows_dots_ ? dot_counter() : counter_; }
  // These two are for display RAM and CGRAM.
  std::optional<std::uint8_t> stored(Location location) const;
  void store(Location location, std::optional<std::uint8_t> value);
  // Whether the next RAM read gives the byte at the counter, and not a stale one.
  bool read_is_fresh() const { return fresh_; }

  // The line mode, or the one that the glass suggests if the traffic never set it.
  bool in_two_lines() const;
  // Cells that the display has moved to the left, from the capture's start if it has no Clear or
  // Home.
  int shift() const { return modes_.shift.value_or(assumed_shift_); }

  // Null while display RAM is laid out as on an HD44780.
  const RamLayout* layout() const { return layout_; }
  const std::vector<AddressSpan>& lines() const;
  bool shows_dots() const { return shows_dots_; }
  // The character ROM in use.
  const CharacterRom& rom() const { return *rom_; }
  bool is_custom(std::uint8_t code) const { return code < custom_codes_; }
  // How a code looks as text.
  const std::string& text_of(std::uint8_t code) const;

  Screen screen() const;
  // The display RAM address that a cell shows; nullopt for a row that is not driven.
  std::optional<std::uint8_t> address_at(int column, int row) const;
  // The modes that decoding needed and the traffic never set, each as a sentence.
  std::vector<std::string> assumptions() const;

 private:
  void execute(const Instruction& instruction, const Transfer& transfer);
  void access(const Transfer& transfer, CharacterEffect& effect);
  void spoil_next_line(unsigned address);
  void step_counter(bool forward);
  void shift_display(bool left);
  // What only relatives need is kept out of the path that every transfer takes.
  [[gnu::noinline]] void follow_own_modes();
  std::uint8_t own_mode(std::size_t mode) const;
  bool rests_on_unknown_mode(const RamLayout* layout) const;
  void take_zero();
  [[gnu::noinline]] Location dot_counter() const;
  [[gnu::noinline]] void access_dots(const Transfer& transfer);
  std::optional<std::size_t> line_in_row(int row) const;
  void draw_cell(Screen& screen, int column, int row, std::uint8_t address) const;
  void draw_dots(Screen& screen) const;
  std::optional<std::uint8_t> glyph_row(std::optional<std::uint8_t> code, int row) const;
  bool in_tall_font() const { return !in_two_lines() && modes_.tall_font.value_or(false); }

  const Module* module_;
  const CharacterVariant* variant_;
  const RamLayout* usual_layout_;
  InstructionDecoder instructions_;
  CharacterModes modes_;
  std::optional<Location> counter_;
  std::array<std::optional<std::uint8_t>, 256> display_ram_{};
  std::array<std::optional<std::uint8_t>, 256> glyph_ram_{};
  // What follows from the modes.
  const RamLayout* layout_ = nullptr;
  const CharacterRom* rom_;
  unsigned custom_codes_;
  bool shows_dots_ = false;

  std::vector<std::optional<std::uint8_t>> dot_ram_;
  std::optional<unsigned> dot_column_;
  std::optional<unsigned> dot_band_;
  unsigned room_in_line_ = 0;  // for add_character(), which stops short of the last cell
  unsigned zero_nibbles_ = 0;
  int assumed_shift_ = 0;
  unsigned stray_writes_ = 0;
  bool fresh_ = false;
  bool assumed_entry_mode_ = false;
  bool assumed_lines_ = false;
  bool assumes_usual_layout_ = false;
  bool wrote_text_ = false;
};

// "Set DDRAM Address 0x40", "Write 'A' to 0x05". `model` has just taken the transfer.
std::string describe(const CharacterModel& model, const Transfer& transfer,
                     const CharacterEffect& effect);

}  // namespace lcdcheck::controller
