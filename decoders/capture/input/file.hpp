#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace lcdcheck::capture {

// An open file, which several threads may read at once. Failures throw an Error.
class File {
 public:
  explicit File(const std::filesystem::path& path);
  // An empty file in the temporary folder. It has no name there, so a crash leaves nothing behind.
  File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  // A path that opens this file again while it is open.
  std::filesystem::path path() const;
  std::uint64_t size() const;
  // Fills `bytes` unless the file ends first, and returns how many it read.
  std::size_t read_at(std::uint64_t offset, std::span<char> bytes) const;
  // Reads whatever comes next from a pipe. Returns zero at its end.
  std::size_t read_some(std::span<char> bytes) const;
  void append(std::string_view bytes) const;

  struct StandardInput {};
  explicit File(StandardInput);

 private:
  int descriptor_;
};

}  // namespace lcdcheck::capture
