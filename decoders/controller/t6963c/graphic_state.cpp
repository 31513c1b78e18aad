#include "lcdcheck/decoders/controller/t6963c/graphic_state.hpp"

#include <algorithm>

namespace lcdcheck::controller {

GraphicRam::GraphicRam(unsigned size, bool mirrored)
    : bytes_(kGraphicAddressCount),
      size_(size == 0 ? kGraphicAddressCount : size),
      mirrored_(mirrored) {}

void GraphicRam::put(GraphicAddress address, Bits bits) {
  const unsigned cell = cell_of(address);
  bytes_[cell] = bits;
  written_pages_[cell / kPageSize] = true;
  written_ = true;
  if (cell >= size_ && bytes_[cell % size_] != bits) {
    bytes_[cell % size_] = {};
  }
}

void GraphicRam::put_all(GraphicAddress first, std::span<const std::uint8_t> bytes) {
  std::ranges::transform(bytes, &bytes_[first], [](std::uint8_t byte) { return Bits::of(byte); });
  for (std::size_t page = first / kPageSize; page * kPageSize < first + bytes.size(); ++page) {
    written_pages_[page] = written_ = true;
  }
}

void GraphicRam::forget() {
  if (!written_) {
    return;
  }
  for (std::size_t page = 0; page < written_pages_.size(); ++page) {
    if (written_pages_[page]) {
      std::fill_n(&bytes_[page * kPageSize], kPageSize, Bits{});
      written_pages_[page] = false;
    }
  }
  written_ = false;
}

}  // namespace lcdcheck::controller
