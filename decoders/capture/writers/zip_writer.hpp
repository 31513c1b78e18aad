#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "lcdcheck/spec/support/output_file.hpp"

struct libdeflate_compressor;

namespace lcdcheck::capture {

// Writes a zip file member by member. libzip would hold every member until the end.
class ZipWriter {
 public:
  struct Packed {
    std::string bytes;
    std::size_t size = 0;
    std::uint32_t crc = 0;
  };

  explicit ZipWriter(const std::filesystem::path& path);

  Packed pack(std::string_view contents) const;
  // Throws an Error past 65,535 members or 4 GiB.
  void add(std::string_view name, const Packed& packed);
  // The file appears only now.
  void commit();

 private:
  std::string name_;
  OutputFile file_;
  std::shared_ptr<libdeflate_compressor> compressor_;
  std::string directory_;
  std::uint64_t members_ = 0;
  std::uint64_t offset_ = 0;
};

}  // namespace lcdcheck::capture
