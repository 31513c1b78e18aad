#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/decoders/capture/archive/zip_archive.hpp"
#include "lcdcheck/decoders/capture/reader.hpp"

namespace lcdcheck::capture {

// One section of the INI file in which sigrok and DSView describe their samples.
class ArchiveSettings {
 public:
  ArchiveSettings(const ZipArchive& archive, std::string member, std::string_view section);

  // Empty where the key is absent.
  std::string_view text(std::string_view key) const;
  // Throws an Error where the key is absent, or is no whole number.
  std::uint64_t count(std::string_view key) const;
  // The channels from keys such as "probe3", by rising number.
  std::vector<Channel> channels(std::string_view prefix) const;

 private:
  std::string member_;
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace lcdcheck::capture
