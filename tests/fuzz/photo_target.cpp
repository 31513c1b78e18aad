#include <stdexcept>

#include "lcdcheck/decoders/optical/files/image_file.hpp"
#include "lcdcheck/decoders/optical/reader/reader.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {

void decode_picture(std::string_view bytes) {
  allow_refusal([&] {
    const optical::Image image = optical::decode_image(bytes, "input");
    if (image.pixels.empty()) {
      throw std::logic_error("a picture without pixels must be refused");
    }
  });
}

void look_at_photo(std::string_view bytes) {
  static const std::array kModules{load_module("hd44780", {.size = Size{8, 2}}),
                                   load_module("t6963c", {.size = Size{32, 16}})};
  optical::Image image;
  try {
    image = optical::decode_image(bytes, "input");
  } catch (const Error&) {
    return;
  }
  // Larger pictures take the same paths, only more slowly.
  if (image.pixels.size() <= 200'000) {
    for (const Module& module : kModules) {
      optical::draw_overlay(image, optical::read_display(image, module));
    }
  }
}

}  // namespace lcdcheck::fuzz
