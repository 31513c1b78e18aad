#pragma once

#include <string>
#include <string_view>

namespace lcdcheck {

enum class Encoding { kUtf8, kUtf16Little, kUtf16Big, kUtf32Little, kUtf32Big };

struct DetectedEncoding {
  Encoding encoding = Encoding::kUtf8;
  std::size_t mark_length = 0;  // bytes of byte-order mark to skip
};

// Decides from the byte-order mark at the start of a file, or else from where its zero bytes are.
DetectedEncoding detect_encoding(std::string_view start);

void append_character(char32_t point, std::string& utf8);

// Appends the whole characters of `bytes` to `utf8` and returns how many bytes that took, so that
// a stream can carry the rest over. A broken character becomes U+FFFD.
std::size_t append_as_utf8(Encoding encoding, std::string_view bytes, std::string& utf8);

// A whole text file as UTF-8 with LF line ends and no byte-order mark. Bytes that are not
// UTF-8 are read as Windows-1252, which is what Notepad and Excel call ANSI.
std::string normalise_text(std::string_view bytes);

}  // namespace lcdcheck
