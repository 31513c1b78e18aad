#include "lcdcheck/decoders/capture/archive/settings.hpp"

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/input/decimal.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/decoders/capture/parser.hpp"
#include "lcdcheck/spec/support/encoding.hpp"

namespace lcdcheck::capture {

ArchiveSettings::ArchiveSettings(const ZipArchive& archive, std::string member,
                                 std::string_view section)
    : member_(std::move(member)) {
  const std::string text = normalise_text(archive.text(member_));
  bool inside = false;
  for (std::string_view line : split(text, '\n')) {
    line = trim(line);
    const std::size_t equals = line.find('=');
    if (line.starts_with('[')) {
      inside = line == fmt::format("[{}]", section);
    } else if (inside && equals != std::string_view::npos) {
      values_[std::string(trim(line.substr(0, equals)))] = trim(line.substr(equals + 1));
    }
  }
}

std::string_view ArchiveSettings::text(std::string_view key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? std::string_view{} : found->second;
}

std::uint64_t ArchiveSettings::count(std::string_view key) const {
  const auto value = parse_count(text(key));
  if (!value) {
    throw Error("member '{}' gives no number for '{}'; save the capture again", member_, key);
  }
  return *value;
}

std::vector<Channel> ArchiveSettings::channels(std::string_view prefix) const {
  constexpr std::uint64_t kHighestNumber = 9999;
  std::map<std::uint64_t, std::string_view> names;
  for (const auto& [key, value] : values_) {
    if (const auto number =
            key.starts_with(prefix) ? parse_count(key.substr(prefix.size())) : std::nullopt) {
      names[*number] = value;
    }
  }
  std::vector<Channel> channels;
  for (const auto& [number, name] : names) {
    if (names.size() > kMostAnalyzerChannels || number > kHighestNumber) {
      throw Error("member '{}' lists more than the limit of {} channels; save only those in use",
                  member_, kMostAnalyzerChannels);
    }
    channels.push_back({channel_name(name), static_cast<int>(number)});
  }
  return channels;
}

}  // namespace lcdcheck::capture
