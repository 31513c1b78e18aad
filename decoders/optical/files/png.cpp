#include <png.h>

#include "lcdcheck/decoders/optical/files/codecs.hpp"
#include "lcdcheck/decoders/optical/files/image_file.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::optical {
namespace {

struct PngReader {
  png_image header{.version = PNG_IMAGE_VERSION};

  ~PngReader() { png_image_free(&header); }

  void check(int succeeded) const {
    if (succeeded == 0) {
      throw Error("the PNG is damaged ({}); copy the photograph again", header.message);
    }
  }
};

// Returns the eXIf chunk, which libpng's simple interface does not hand over; empty if there is
// none.
std::string_view survey_chunks(std::string_view bytes) {
  constexpr std::size_t kFraming = 12;  // a chunk's length, name and checksum
  std::string_view exif;
  bool is_past_header = false;
  for (std::size_t offset = 8; offset + 8 <= bytes.size();) {
    const std::size_t length = png_get_uint_32(reinterpret_cast<png_const_bytep>(&bytes[offset]));
    const std::string_view name = bytes.substr(offset + 4, 4);
    is_past_header = is_past_header || name == "IDAT";
    // libpng would first allocate whatever such a chunk claims, up to 2 GiB.
    if (!is_past_header && length > bytes.size() - offset) {
      throw Error(
          "the PNG is damaged (the chunk at byte {} runs past its end); copy the photograph again",
          offset);
    }
    exif = name == "eXIf" && exif.empty() ? bytes.substr(offset + 8, length) : exif;
    offset += length + kFraming;
  }
  return exif;
}

}  // namespace

Image decode_png(std::string_view bytes) {
  const std::string_view exif = survey_chunks(bytes);
  PngReader reader;
  png_image& header = reader.header;
  reader.check(png_image_begin_read_from_memory(&header, bytes.data(), bytes.size()));
  check_pixel_count(header.width, header.height);
  header.format = PNG_FORMAT_RGB;
  header.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  Image image({static_cast<int>(header.width), static_cast<int>(header.height)});
  const png_color behind{128, 128, 128};
  reader.check(png_image_finish_read(&header, &behind, image.pixels.data(), 0, nullptr));
  return upright(std::move(image), exif.empty() ? 1 : exif_orientation(exif));
}

std::string encode_png(const Image& image) {
  png_image header{.version = PNG_IMAGE_VERSION,
                   .width = static_cast<png_uint_32>(image.size.width),
                   .height = static_cast<png_uint_32>(image.size.height),
                   .format = PNG_FORMAT_RGB,
                   .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(length, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &length, 0, image.pixels.data(), 0,
                                nullptr) == 0) {
    throw Error("cannot make a PNG of the picture: {}", header.message);
  }
  bytes.resize(length);
  return bytes;
}

}  // namespace lcdcheck::optical
