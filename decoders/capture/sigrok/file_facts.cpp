#include "lcdcheck/decoders/capture/sigrok/file_facts.hpp"

#include <array>

#include "lcdcheck/decoders/capture/input/byte_stream.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::capture {
namespace {

// After the samples come the divider of the clock, less one, and the trigger's place.
FileFacts chronovu_facts(const std::filesystem::path& path, std::string_view format) {
  constexpr std::uint64_t kSampleBytes = 8 * kMebibyte;
  constexpr std::uint8_t kNoDivider = 0xFF;
  std::array<char, 5> trailer{};
  FileFacts facts{.least_size = kSampleBytes,
                  .samples_end = kSampleBytes,
                  .module_guesses_rate = format.find("samplerate") == std::string_view::npos};
  const File file(path);
  const bool is_whole = file.size() == kSampleBytes + trailer.size() &&
                        file.read_at(kSampleBytes, trailer) == trailer.size();
  const bool is_la16 = format.find("numchannels=16") != std::string_view::npos;
  const std::int64_t clock_hertz = is_la16 ? 200'000'000 : 100'000'000;
  if (const auto divider = value_at<std::uint8_t>(trailer.data());
      is_whole && divider != kNoDivider) {
    facts.rate = Frequency{clock_hertz / (divider + 1)};
  }
  return facts;
}

FileFacts wav_facts(const std::filesystem::path& path) {
  // A program that streams does not know the size, and writes nearly the largest that fits.
  constexpr std::uint32_t kSmallestPlaceholder = 0x7FFF0000;
  std::array<char, 8> start{};
  stream_contents(path)->fill(start);
  const auto size = value_at<std::uint32_t>(&start[4]);
  return {.least_size = size < kSmallestPlaceholder ? size + start.size() : 0};
}

}  // namespace

FileFacts read_file_facts(const std::filesystem::path& path, std::string_view format) {
  const std::string text = lower_case(format);
  if (text.starts_with("chronovu")) {
    return chronovu_facts(path, text);
  }
  return text.starts_with("wav") ? wav_facts(path) : FileFacts{};
}

}  // namespace lcdcheck::capture
