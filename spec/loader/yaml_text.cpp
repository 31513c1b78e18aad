// From a file's bytes to text that is fit for the parser.

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "lcdcheck/spec/loader/yaml_value.hpp"
#include "lcdcheck/spec/support/encoding.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::yaml {
namespace {

// Text pasted from a PDF or a mail has no-break spaces where it seems to have spaces.
std::string with_plain_spaces(std::string text) {
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    std::string plain;
    std::size_t from = 0;
    for (auto at = text.find(space); at != std::string::npos; at = text.find(space, from)) {
      plain.append(text, from, at - from) += ' ';
      from = at + space.size();
    }
    text = plain.append(text, from);
  }
  return text;
}

// Text copied from a wiki comes between Markdown's fences. Line numbers stay as they are.
std::string without_fences(std::string text) {
  const std::string_view body = trim(text);
  const std::size_t first_end = body.find('\n');
  if (body.starts_with("```") && body.ends_with("\n```")) {
    const auto start = static_cast<std::size_t>(body.data() - text.data());
    text.erase(start + body.size() - 3);
    text.erase(start, first_end);
  }
  return text;
}

// Western text has its accents singly or in pairs. A longer run that is not UTF-8 is in a code page
// that cannot be told from the bytes.
void check_code_page(std::string_view bytes, const std::string& file) {
  constexpr std::size_t kLongestWesternRun = 2;
  if (detect_encoding(bytes).encoding != Encoding::kUtf8) {
    return;
  }
  int number = 0;
  for (std::string_view line : split(bytes, '\n')) {
    ++number;
    line = line.starts_with('#') ? "" : line.substr(0, line.find(" #"));
    std::size_t run = 0;
    const bool has_long_run = std::any_of(line.begin(), line.end(), [&](char byte) {
      run = (byte & 0x80) != 0 ? run + 1 : 0;
      return run > kLongestWesternRun;
    });
    std::string decoded;
    if (has_long_run &&
        (append_as_utf8(Encoding::kUtf8, line, decoded) != line.size() || decoded != line)) {
      throw Error("{}:{}: this line is neither UTF-8 nor Western text; save the file as UTF-8",
                  file, number);
    }
  }
}

// yaml-cpp lets these through, or blames something else.
void check_lines(const std::vector<std::string_view>& lines, const std::string& file) {
  std::size_t marks = 0;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const std::string_view line = lines[index];
    // It reads ahead to the closing bracket before it reports a single value.
    for (const char letter : line) {
      marks += letter == '[' || letter == '{' || letter == ',' ? 1 : 0;
    }
    if (marks > kMostValues) {
      throw Error("{}:{}: the file has more than {} brackets and commas; is it the right file?",
                  file, index + 1, kMostValues);
    }
    if (line.find('\0') != std::string_view::npos) {
      throw Error("{}:{}: this is not a text file; give a YAML file", file, index + 1);
    }
    if (line.starts_with('\t') && !trim(line).empty() && !trim(line).starts_with('#')) {
      throw Error("{}:{}: this line is indented with a tab; YAML needs spaces", file, index + 1);
    }
  }
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw Error("{} is a folder; give a YAML file", path.string());
  }
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    throw Error("cannot open {}: {}", path.string(), std::strerror(errno));
  }
  std::string bytes(kLargestFile + 1, '\0');
  stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (stream.bad()) {
    throw Error("cannot read {}: {}", path.string(), std::strerror(errno));
  }
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  if (bytes.size() > kLargestFile) {
    throw Error("{} is larger than {} KiB, the limit for a YAML file; is it the right file?",
                path.string(), kLargestFile / 1024);
  }
  return bytes;
}

std::string text_to_parse(std::string_view bytes, const std::string& file) {
  std::string text = without_fences(with_plain_spaces(normalise_text(bytes)));
  check_lines(split(text, '\n'), file);
  check_code_page(bytes, file);
  return text;
}

}  // namespace lcdcheck::yaml
