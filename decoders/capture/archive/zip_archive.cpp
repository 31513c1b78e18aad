#include "lcdcheck/decoders/capture/archive/zip_archive.hpp"

#include <zip.h>

#include <algorithm>
#include <array>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture {
namespace {

class PackedStream final : public ByteStream {
 public:
  PackedStream(zip* archive, std::mutex& mutex, const ZipMember& member)
      : mutex_(mutex), name_(member.name) {
    const std::scoped_lock lock(mutex_);
    file_ = zip_fopen_index(archive, member.position, ZIP_FL_COMPRESSED);
    if (file_ == nullptr) {
      refuse(zip_strerror(archive));
    }
  }
  PackedStream(const PackedStream&) = delete;
  PackedStream& operator=(const PackedStream&) = delete;
  ~PackedStream() override {
    const std::scoped_lock lock(mutex_);
    zip_fclose(file_);
  }

  std::size_t read(std::span<char> bytes) override {
    const std::scoped_lock lock(mutex_);
    const zip_int64_t count = zip_fread(file_, bytes.data(), bytes.size());
    if (count < 0) {
      refuse(zip_file_strerror(file_));
    }
    return static_cast<std::size_t>(count);
  }

 private:
  [[noreturn]] void refuse(const char* reason) const {
    throw Damage("member {} is corrupt ({}); copy the file again", excerpt(name_), reason);
  }

  std::mutex& mutex_;
  std::string name_;
  zip_file_t* file_ = nullptr;
};

}  // namespace

ZipArchive::ZipArchive(const std::filesystem::path& path, bool allow_partial)
    : allow_partial_(allow_partial), file_(std::make_shared<const File>(path)) {
  int code = 0;
  if (zip* const archive = zip_open(path.c_str(), ZIP_RDONLY, &code)) {
    directory_.reset(archive, zip_discard);
    list_from_directory();
    return;
  }
  damage_ = fmt::format(
      "the archive is cut short or corrupt: it ends at byte {} with no usable directory; copy the "
      "file again",
      file_->size());
  if (!allow_partial) {
    throw Damage("{}", damage_);
  }
  list_from_headers();
}

void ZipArchive::list_from_directory() {
  zip_stat_t status;
  for (zip_uint64_t index = 0;
       zip_stat_index(directory_.get(), index, ZIP_FL_ENC_RAW, &status) == 0; ++index) {
    add({.name = status.name,
         .size = status.size,
         .packed_size = status.comp_size,
         .crc = status.crc,
         .position = index},
        status.comp_method, status.encryption_method != ZIP_EM_NONE);
  }
}

// The offsets are those of a local file header: PKWARE's APPNOTE, section 4.3.7.
void ZipArchive::list_from_headers() {
  constexpr unsigned kEncryptedFlag = 1U << 0U;
  constexpr unsigned kSizesFollowFlag = 1U << 3U;
  const std::uint64_t file_size = file_->size();
  std::array<char, 30> header{};
  std::uint64_t offset = 0;
  while (file_->read_at(offset, header) == header.size() &&
         std::string_view(header.data(), 4) == "PK\3\4") {
    const auto flags = value_at<std::uint16_t>(&header[6]);
    const auto name_size = value_at<std::uint16_t>(&header[26]);
    ZipMember member{
        .name = std::string(std::min<std::size_t>(name_size, kLongestName), '\0'),
        .size = value_at<std::uint32_t>(&header[22]),
        .packed_size = value_at<std::uint32_t>(&header[18]),
        .crc = value_at<std::uint32_t>(&header[14]),
        .position = offset + header.size() + name_size + value_at<std::uint16_t>(&header[28])};
    if ((flags & kSizesFollowFlag) != 0 || member.position >= file_size) {
      return;
    }
    file_->read_at(offset + header.size(), member.name);
    offset = member.position + member.packed_size;
    member.cut_short = offset > file_size;
    add(std::move(member), value_at<std::uint16_t>(&header[8]), (flags & kEncryptedFlag) != 0);
  }
}

void ZipArchive::add(ZipMember member, unsigned method, bool encrypted) {
  if (members_.size() == kMostArchiveMembers) {
    throw Error("the archive has more than the limit of {} members; save the capture again",
                kMostArchiveMembers);
  }
  if (encrypted || (method != ZIP_CM_STORE && method != ZIP_CM_DEFLATE)) {
    throw Error(
        "member {} is encrypted, or packed by a method other than deflate; unpack the "
        "archive, or save the capture again",
        excerpt(member.name));
  }
  member.deflated = method == ZIP_CM_DEFLATE;
  members_.push_back(std::move(member));
}

const ZipMember* ZipArchive::find(std::string_view name) const {
  const auto found = std::find_if(members_.begin(), members_.end(),
                                  [&](const ZipMember& member) { return member.name == name; });
  return found == members_.end() ? nullptr : &*found;
}

std::unique_ptr<ByteStream> ZipArchive::open_packed(const ZipMember& member) const {
  if (!directory_) {
    return stream_range(file_, member.position, member.packed_size);
  }
  return std::make_unique<PackedStream>(directory_.get(), mutex_, member);
}

std::unique_ptr<ByteStream> ZipArchive::open_checked(const ZipMember& member, std::string& buffer,
                                                     std::size_t room) const {
  return stream_member(member, open_packed(member), buffer, room);
}

std::unique_ptr<ByteStream> ZipArchive::open(const ZipMember& member, std::string& buffer,
                                             std::size_t room) const {
  if (allow_partial_ && !member.cut_short) {
    std::vector<char> ignored(16 * kKibibyte);
    for (const auto trial = open_checked(member, buffer, room); !trial->borrow(ignored).empty();) {
    }
  }
  return open_checked(member, buffer, room);
}

std::string ZipArchive::text(std::string_view name) const {
  const ZipMember* member = find(name);
  if (member == nullptr) {
    throw Error("the archive has no member '{}'; save the capture again", name);
  }
  if (member->size > kLargestMetadata) {
    throw Error("member '{}' is larger than the limit of {} MiB; save the capture again", name,
                kLargestMetadata / kMebibyte);
  }
  // Asking for one byte too many makes the stream reach its end, where size and CRC are checked.
  std::string text(member->size + 1, '\0');
  std::string buffer;
  text.resize(open_checked(*member, buffer, text.size())->fill(text));
  return text;
}

}  // namespace lcdcheck::capture
