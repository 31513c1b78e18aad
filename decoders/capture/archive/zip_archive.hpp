#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/decoders/capture/archive/zip_member.hpp"

struct zip;

namespace lcdcheck::capture {

// A zip file that several threads may read. It must outlive the streams that it gives out.
class ZipArchive {
 public:
  // Where the directory at the end is lost, this throws Damage, or with `allow_partial` finds the
  // members from their own headers.
  ZipArchive(const std::filesystem::path& path, bool allow_partial);

  bool allows_partial() const { return allow_partial_; }
  // Why some members may be missing; empty if the archive is whole.
  const std::string& damage() const { return damage_; }
  const std::vector<ZipMember>& members() const { return members_; }
  const ZipMember* find(std::string_view name) const;

  // A member's contents, whose size and CRC are checked. If a partial read is allowed they are
  // checked first, so that nothing of a corrupt member is judged. The stream inflates into
  // `buffer`, which must outlive it, and which it may grow to `room` bytes.
  std::unique_ptr<ByteStream> open(const ZipMember& member, std::string& buffer,
                                   std::size_t room) const;
  // The whole of a small member.
  std::string text(std::string_view name) const;

 private:
  void list_from_directory();
  void list_from_headers();
  void add(ZipMember member, unsigned method, bool encrypted);
  std::unique_ptr<ByteStream> open_packed(const ZipMember& member) const;
  std::unique_ptr<ByteStream> open_checked(const ZipMember& member, std::string& buffer,
                                           std::size_t room) const;

  bool allow_partial_;
  std::shared_ptr<const File> file_;
  std::shared_ptr<zip> directory_;
  mutable std::mutex mutex_;
  std::vector<ZipMember> members_;
  std::string damage_;
};

}  // namespace lcdcheck::capture
