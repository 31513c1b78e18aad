#include "lcdcheck/decoders/capture/archive/zip_member.hpp"

#include <isa-l/crc.h>
#include <libdeflate.h>

#include <algorithm>
#include <vector>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture {
namespace {

// It fits the second-level cache.
constexpr std::size_t kInflatedAtOnce = 256 * kKibibyte;

void check_member(const ZipMember& member, std::uint64_t size, std::uint32_t crc) {
  if (size != member.size) {
    throw Damage(
        "member {} is corrupt: it does not hold the {} bytes that it should; copy the "
        "file again",
        excerpt(member.name), member.size);
  }
  if (crc != member.crc) {
    throw Damage("member {} is corrupt: its CRC is wrong; copy the file again",
                 excerpt(member.name));
  }
}

// On long runs of one sample, libdeflate is five times as fast as the streaming inflater. But it
// needs the whole member in memory.
bool is_mostly_idle(const ZipMember& member) {
  constexpr std::uint64_t kIdleRatio = 100;
  return member.deflated && !member.cut_short && member.packed_size < member.size / kIdleRatio;
}

// Takes the CRC of each piece as it is lent, so that the borrower finds it in the cache.
class MemberStream final : public ByteStream {
 public:
  MemberStream(const ZipMember& member, std::unique_ptr<ByteStream> packed, std::string& buffer,
               std::size_t room)
      : member_(member),
        source_(std::move(packed)),
        is_whole_(is_mostly_idle(member) && member.size <= room) {
    const std::size_t size = is_whole_ ? member.size : std::min(room, kInflatedAtOnce);
    if (size > buffer.size()) {
      std::string(size, '\0').swap(buffer);  // resize() could double the capacity
    }
    buffer_ = std::span(buffer).first(size);
    if (member.deflated && !is_whole_) {
      source_ = stream_inflated(std::move(source_), "member " + excerpt(member.name));
    }
  }

  std::size_t read(std::span<char> bytes) override { return read_borrowed(bytes); }

  std::span<const char> borrow(std::span<char> room) override {
    if (rest_.empty()) {
      rest_ = buffer_.first(is_whole_ ? inflate_whole() : read_some());
    }
    const std::span<const char> piece = rest_.first(std::min(rest_.size(), room.size()));
    rest_ = rest_.subspan(piece.size());
    size_ += piece.size();
    crc_ =
        crc32_gzip_refl(crc_, reinterpret_cast<const unsigned char*>(piece.data()), piece.size());
    if (piece.empty() || size_ > member_.size) {
      check_member(member_, size_, crc_);
    }
    return piece;
  }

 private:
  // The members before a corrupt one are whole, so a partial read can still use them.
  std::size_t read_some() {
    try {
      return source_->read(buffer_);
    } catch (const Error& error) {
      if (member_.cut_short) {
        throw;
      }
      throw Damage("{}", error.what());
    }
  }

  std::size_t inflate_whole() {
    if (size_ != 0) {
      return 0;
    }
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
        inflater(libdeflate_alloc_decompressor(), &libdeflate_free_decompressor);
    if (!inflater) {
      throw std::bad_alloc();
    }
    std::vector<char> packed(member_.packed_size);
    packed.resize(source_->fill(packed));
    std::size_t size = 0;
    if (libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(), buffer_.data(),
                                      buffer_.size(), &size) != LIBDEFLATE_SUCCESS) {
      throw Damage("member {} is corrupt: it does not inflate to its {} bytes; copy the file again",
                   excerpt(member_.name), member_.size);
    }
    return size;
  }

  ZipMember member_;
  std::unique_ptr<ByteStream> source_;
  bool is_whole_;  // it is inflated in one go
  std::span<char> buffer_;
  std::span<const char> rest_;
  std::uint64_t size_ = 0;
  std::uint32_t crc_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> stream_member(const ZipMember& member,
                                          std::unique_ptr<ByteStream> packed, std::string& buffer,
                                          std::size_t room) {
  return std::make_unique<MemberStream>(member, std::move(packed), buffer, room);
}

}  // namespace lcdcheck::capture
