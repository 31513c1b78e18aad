#include "lcdcheck/spec/support/encoding.hpp"

#include <gtest/gtest.h>

namespace lcdcheck {
namespace {

using namespace std::string_view_literals;

TEST(Encoding, MarksAndZeroBytesTellTheEncoding) {
  EXPECT_EQ(normalise_text("\xEF\xBB\xBFhi"), "hi");
  EXPECT_EQ(normalise_text("\xFF\xFEh\0\xB5\0"sv), "hµ");
  EXPECT_EQ(normalise_text("\xFE\xFF\0h\0\xB5"sv), "hµ");
  EXPECT_EQ(normalise_text("\xFF\xFE\0\0h\0\0\0"sv), "h");
  EXPECT_EQ(normalise_text("\0\0\xFE\xFF\0\0\0h"sv), "h");
  EXPECT_EQ(normalise_text("t\0i\0m\0e\0"sv), "time");
  EXPECT_EQ(normalise_text("\0t\0i\0m\0e"sv), "time");
  EXPECT_EQ(detect_encoding("\0\0\0\0\0\0\0\0"sv).encoding, Encoding::kUtf8);
}

TEST(Encoding, EveryLineEndBecomesOneLineFeed) {
  EXPECT_EQ(normalise_text("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
}

TEST(Encoding, WhatIsNotUtf8IsWindows1252) {
  EXPECT_EQ(normalise_text("39 \xB5s \x80 \x96 caf\xE9"), "39 µs € – café");
}

TEST(Encoding, ACharacterCutByTheEndOfABlockWaitsForTheNext) {
  const auto clef = "\x34\xD8\x1E\xDD"sv;  // U+1D11E
  std::string text;
  EXPECT_EQ(append_as_utf8(Encoding::kUtf16Little, clef.substr(0, 3), text), 0U);
  EXPECT_EQ(append_as_utf8(Encoding::kUtf16Little, clef, text), 4U);
  EXPECT_EQ(append_as_utf8(Encoding::kUtf8, "a\xE2\x82", text), 1U);
  EXPECT_EQ(text, "\U0001D11Ea");
}

TEST(Encoding, ABrokenCharacterIsReplacedAndTheNextIsRead) {
  std::string text;
  append_as_utf8(Encoding::kUtf16Little, "\x34\xD8x\0"sv, text);
  append_as_utf8(Encoding::kUtf8, "\xE0\x80\x80y", text);
  append_as_utf8(Encoding::kUtf32Big, "\0\x11\0\0\0\0\0z"sv, text);
  EXPECT_EQ(text, "\uFFFDx\uFFFDy\uFFFDz");
}

}  // namespace
}  // namespace lcdcheck
