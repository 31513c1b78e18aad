#include <gmock/gmock.h>

#include "lcdcheck/decoders/optical/files/image_file.hpp"
#include "lcdcheck/decoders/optical/render/render.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::optical {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

// Black, with a white square in the top left corner.
Image marked_image() {
  Image image({64, 32});
  for (int index = 0; index < 256; ++index) {
    image.at(index % 16, index / 16) = {255, 255, 255};
  }
  return image;
}

std::string with_orientation(std::string jpeg, int orientation) {
  std::string marker(
      "\xFF\xE1\0\x22"
      "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0?\0\0\0\0\0\0",
      36);
  marker[marker.find('?')] = static_cast<char>(orientation);
  return jpeg.insert(2, marker);
}

auto refused_with(const std::string& words) {
  return ThrowsMessage<Error>(AllOf(HasSubstr("shot: "), HasSubstr(words)));
}

TEST(ImageFile, APngComesBackExactly) {
  Image image({3, 2}, {1, 2, 3});
  image.at(2, 1) = {200, 100, 50};
  const Image back = decode_image(encode_png(image), "shot");
  ASSERT_EQ(back.size, image.size);
  EXPECT_EQ(back.at(0, 0).blue, 3);
  EXPECT_EQ(back.at(2, 1).red, 200);
}

TEST(ImageFile, FollowsEveryExifOrientation) {
  // From the EXIF standard: the corner at which the first stored pixel is shown.
  const std::vector<std::pair<bool, bool>> right_and_bottom{
      {false, false}, {true, false}, {true, true}, {false, true},
      {false, false}, {true, false}, {true, true}, {false, true}};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const Image image =
        decode_image(with_orientation(encode_jpeg(marked_image()), orientation), "shot");
    ASSERT_EQ(image.size, (orientation < 5 ? Size{64, 32} : Size{32, 64}));
    const auto [right, bottom] = right_and_bottom[static_cast<std::size_t>(orientation - 1)];
    EXPECT_GT(image.at(right ? image.size.width - 4 : 4, bottom ? image.size.height - 4 : 4).green,
              200)
        << orientation;
  }
}

TEST(ImageFile, RefusesAFileThatIsCutShort) {
  for (const std::string& whole : {encode_jpeg(marked_image()), encode_png(marked_image())}) {
    for (const std::size_t length : {std::size_t{10}, whole.size() / 2, whole.size() - 30}) {
      EXPECT_THAT([&] { decode_image(whole.substr(0, length), "shot"); }, refused_with("damaged"));
    }
  }
}

TEST(ImageFile, RefusesAChunkLongerThanItsFileBeforeMakingRoomForIt) {
  constexpr std::size_t kAfterHeader = 33;  // the signature, and IHDR
  const std::string png = encode_png(marked_image()).insert(kAfterHeader, "\x7F\xFF\xFF\xF0tEXt");
  EXPECT_THAT([&] { decode_image(png, "shot"); }, refused_with("chunk at byte 33 runs past"));
}

TEST(ImageFile, RefusesAHugePictureFromItsHeader) {
  std::string jpeg = encode_jpeg(marked_image());
  jpeg.replace(jpeg.find("\xFF\xC0") + 5, 4, "\xEA\x60\xEA\x60");
  EXPECT_THAT([&] { decode_image(jpeg, "shot"); },
              refused_with("60000x60000, over the limit of 120 megapixels"));
}

TEST(ImageFile, SaysWhatElseAFileIs) {
  EXPECT_THAT([] { decode_image("", "shot"); }, refused_with("empty"));
  EXPECT_THAT([] { decode_image("....ftypheic", "shot"); }, refused_with("HEIC"));
  EXPECT_THAT([] { decode_image("$timescale", "shot"); }, refused_with("not a JPEG or PNG"));
}

TEST(Homography, TakesTheCentreOfASquareToWhereTheDiagonalsCross) {
  const Corners square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  const Corners trapezium{{{10, 0}, {20, 0}, {30, 40}, {0, 40}}};
  const Homography map = Homography::fit(square, trapezium);
  EXPECT_NEAR((map({0.5, 0.5}) - Point{15, 10}).length(), 0, 1e-9);
  EXPECT_NEAR((map.inverse()({30, 40}) - Point{1, 1}).length(), 0, 1e-9);
}

TEST(Render, PutsEachDotWhereTheGridSays) {
  const Appearance look = Appearance::of(load_module("nhd-0420dz").glass);
  Plane drive(look.grid.dots);
  drive.at(57, 19) = 1;
  const Shot shot = Shot::random(look, 5, 7);
  const Image image = render_glass(drive, look, shot);
  const Homography map = Homography::fit(look.grid.corners(), shot.corners);
  const auto green = [&](int x, int y) {
    const Point place = map(look.grid.centre(x, y));
    return colour_at(image, place.x, place.y).green;
  };
  for (const auto& [x, y] : {std::pair{56, 19}, {58, 19}, {57, 18}, {57, 20}}) {
    EXPECT_LT(green(57, 19), green(x, y) / 2);
  }
}

}  // namespace
}  // namespace lcdcheck::optical
