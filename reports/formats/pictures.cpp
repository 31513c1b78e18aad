#include <png.h>

#include <algorithm>

#include "lcdcheck/reports/formats/cursor.hpp"
#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::reports {
namespace {

Colour blend(Colour ground, Colour ink, int percent) {
  const auto mix = [&](int from, int to) {
    return static_cast<std::uint8_t>(from + (to - from) * percent / 100);
  };
  return {mix(ground.red, ink.red), mix(ground.green, ink.green), mix(ground.blue, ink.blue)};
}

// The glass, magnified: square dots with a hairline between them, and a dot's gap between cells.
class GlassImage {
 public:
  GlassImage(const Screen& screen, const ModuleSummary& module)
      : pitch_(screen.graphic ? 4 : 6),
        cell_(screen.graphic ? screen.picture.size : screen.cell),
        size_{place(screen.picture.size.width - 1, cell_.width) + (kMargin + 1) * pitch_,
              place(screen.picture.size.height - 1, cell_.height) + (kMargin + 1) * pitch_},
        ground_(module.background),
        ink_(module.ink),
        pixels_(static_cast<std::size_t>(size_.width) * static_cast<std::size_t>(size_.height),
                ground_) {}

  void draw(int x, int y, Dot dot) {
    const int left = place(x, cell_.width);
    const int top = place(y, cell_.height);
    for (int row = top; row < top + pitch_ - 1; ++row) {
      for (int column = left; column < left + pitch_ - 1; ++column) {
        // Unknown dots are hatched, which no real pattern can look like.
        const bool on_hatch = dot == Dot::kUnknown && (row + column) % pitch_ == pitch_ - 2;
        const int index = row * size_.width + column;
        pixels_[static_cast<std::size_t>(index)] = blend(ground_, ink_,
                                                         dot == Dot::kOn ? 100
                                                         : on_hatch      ? 55
                                                                         : 7);
      }
    }
  }

  std::string png() const {
    static_assert(sizeof(Colour) == 3);
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(size_.width),
                    .height = static_cast<png_uint_32>(size_.height),
                    .format = PNG_FORMAT_RGB};
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(length, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &length, 0, pixels_.data(), 0, nullptr) ==
        0) {
      throw Error("cannot make a PNG of the screen: {}; ask for a .pbm instead", image.message);
    }
    bytes.resize(length);
    return bytes;
  }

 private:
  static constexpr int kMargin = 3;  // in dots

  int place(int dot, int cell) const { return (kMargin + dot + dot / std::max(cell, 1)) * pitch_; }

  int pitch_;
  Size cell_;
  Size size_;
  Colour ground_;
  Colour ink_;
  std::vector<Colour> pixels_;
};

}  // namespace

Picture with_cursor(const Screen& screen) {
  Picture picture = screen.picture;
  // A graphic controller draws its own cursor, in the height that the host chose.
  if (!screen.cursor || screen.graphic) {
    return picture;
  }
  const int left = screen.cursor->column * screen.cell.width;
  const int y = (screen.cursor->row + 1) * screen.cell.height - 1;
  for (int x = left; x < left + screen.cell.width; ++x) {
    if (x >= 0 && x < picture.size.width && y >= 0 && y < picture.size.height) {
      picture.at(x, y) = Dot::kOn;
    }
  }
  return picture;
}

std::string to_pbm(const Screen& screen) {
  const Picture picture = with_cursor(screen);
  std::string bytes = fmt::format("P4\n{} {}\n", picture.size.width, picture.size.height);
  for (int y = 0; y < picture.size.height; ++y) {
    for (int left = 0; left < picture.size.width; left += 8) {
      unsigned byte = 0;
      for (int x = left; x < left + 8; ++x) {
        byte = byte << 1U | (x < picture.size.width && picture.at(x, y) == Dot::kOn ? 1U : 0U);
      }
      bytes += static_cast<char>(byte);
    }
  }
  return bytes;
}

std::string to_png(const Screen& screen, const ModuleSummary& module) {
  const Picture picture = with_cursor(screen);
  GlassImage image(screen, module);
  for (int y = 0; y < picture.size.height; ++y) {
    for (int x = 0; x < picture.size.width; ++x) {
      image.draw(x, y, picture.at(x, y));
    }
  }
  return image.png();
}

}  // namespace lcdcheck::reports
