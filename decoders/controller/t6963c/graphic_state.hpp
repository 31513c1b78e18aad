#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lcdcheck/spec/model/controller.hpp"

namespace lcdcheck::controller {

using GraphicAddress = std::uint16_t;
inline constexpr unsigned kGraphicAddressCount = 0x10000;

// A byte whose bits are known one by one, as after Bit Set on RAM that was never written.
struct Bits {
  std::uint8_t value = 0;  // 0 where not known
  std::uint8_t known = 0;
  std::uint8_t approximate = 0;  // known only from our drawing of the character ROM

  static constexpr Bits of(std::uint8_t byte, std::uint8_t unknown = 0) {
    return {static_cast<std::uint8_t>(byte & ~unknown), static_cast<std::uint8_t>(~unknown)};
  }
  // The bits on which a real module must agree.
  constexpr std::uint8_t certain() const { return static_cast<std::uint8_t>(known & ~approximate); }
  constexpr std::optional<std::uint8_t> whole() const {
    return known == 0xFF ? std::optional{value} : std::nullopt;
  }
  bool operator==(const Bits&) const = default;
};

enum class AutoMode : std::uint8_t { kOff, kWrite, kRead };

// Where the text or the graphic layer lies in RAM.
struct Layer {
  std::optional<GraphicAddress> home;
  std::optional<std::uint8_t> area;  // bytes from one row to the next
  std::optional<bool> on;

  bool is_placed() const { return home && area; }
};

// What the traffic never set is nullopt. The RA6963's extensions, which few hosts touch, start at
// their defaults.
struct GraphicRegisters {
  std::optional<GraphicAddress> pointer;
  std::optional<AutoMode> auto_mode;
  Layer text;
  Layer graphic;
  std::optional<std::uint8_t> offset;
  std::optional<bool> external_font;
  std::optional<Combination> combination;  // nullopt beside a known font: an undefined one
  std::optional<bool> cursor_on;
  std::optional<bool> blink_on;
  std::optional<int> cursor_column;
  std::optional<int> cursor_row;
  std::optional<int> cursor_lines;
  std::optional<bool> error;  // STA6, from the last Screen Peek or Screen Copy
  bool reversed = false;
  bool cursor_moves = false;
  std::size_t rom = 0;  // in Module::roms
};

// The whole address space, whatever part of it the module has.
class GraphicRam {
 public:
  // With `mirrored`, addresses from `size` on wrap around. Without it, nothing is assumed about
  // them: a write there is kept, and the byte that it may have wrapped onto becomes unknown.
  GraphicRam(unsigned size, bool mirrored);

  bool exists(GraphicAddress address) const { return address < size_; }
  unsigned room_from(GraphicAddress address) const {
    return exists(address) ? std::min(size_, kGraphicAddressCount) - address : 0;
  }
  Bits at(unsigned address) const { return bytes_[cell_of(address)]; }
  void put(GraphicAddress address, Bits bits);
  // There must be room for them.
  void put_all(GraphicAddress first, std::span<const std::uint8_t> bytes);
  void forget();

 private:
  static constexpr unsigned kPageSize = 256;

  unsigned cell_of(unsigned address) const {
    address %= kGraphicAddressCount;
    return mirrored_ && address >= size_ ? address % size_ : address;
  }

  std::vector<Bits> bytes_;
  unsigned size_;
  bool mirrored_;
  // The part that has been written, so that forgetting again and again stays cheap.
  std::array<bool, kGraphicAddressCount / kPageSize> written_pages_{};
  bool written_ = false;
};

}  // namespace lcdcheck::controller
