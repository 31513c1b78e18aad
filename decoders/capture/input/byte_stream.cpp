#include "lcdcheck/decoders/capture/input/byte_stream.hpp"

#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <array>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture {
namespace {

class RangeStream final : public ByteStream {
 public:
  RangeStream(std::shared_ptr<const File> file, std::uint64_t offset, std::uint64_t size)
      : file_(std::move(file)), offset_(offset), left_(size) {}

  std::size_t read(std::span<char> bytes) override {
    const std::size_t count =
        file_->read_at(offset_, bytes.first(std::min<std::uint64_t>(bytes.size(), left_)));
    offset_ += count;
    left_ -= count;
    return count;
  }

 private:
  std::shared_ptr<const File> file_;
  std::uint64_t offset_;
  std::uint64_t left_;
};

// ISA-L, because it is as quick in small pieces as other inflaters are on a whole buffer, and small
// pieces stay in the cache.
class InflateStream final : public ByteStream {
 public:
  enum class Wrapping { kNone, kGzip };

  InflateStream(std::unique_ptr<ByteStream> packed, Wrapping wrapping, std::string name)
      : packed_(std::move(packed)), wrapping_(wrapping), name_(std::move(name)) {
    isal_inflate_init(&state_);
    state_.next_in = input_.data();
    state_.crc_flag = wrapping == Wrapping::kGzip ? ISAL_GZIP : ISAL_DEFLATE;
  }

  std::size_t read(std::span<char> bytes) override {
    const auto room = static_cast<std::uint32_t>(std::min<std::size_t>(bytes.size(), kGibibyte));
    state_.next_out = reinterpret_cast<std::uint8_t*>(bytes.data());
    state_.avail_out = room;
    while (state_.avail_out == room && !at_end()) {
      refill();
      const std::uint32_t offered = state_.avail_in;
      const int status = isal_inflate(&state_);
      // Corrupt data inflates to wrong bytes long before it is noticed, so no part can be trusted.
      if (status != ISAL_DECOMP_OK) {
        throw Error("{} is corrupt before byte {} ({}); copy the file again", name_,
                    consumed_ - state_.avail_in,
                    status == ISAL_INCORRECT_CHECKSUM ? "its CRC is wrong" : "it does not inflate");
      }
      if (state_.avail_in == offered && state_.avail_out == room && !is_closed()) {
        throw Damage("{} is cut short after {} bytes; copy the file again", name_, consumed_);
      }
    }
    return room - state_.avail_out;
  }

 private:
  bool is_closed() const { return state_.block_state == ISAL_BLOCK_FINISH; }

  // It tops up early, since ISA-L needs a gzip header in one piece.
  bool refill() {
    if (state_.avail_in < input_.size() / 4) {
      std::memmove(input_.data(), state_.next_in, state_.avail_in);
      const std::size_t count = packed_->read(
          {reinterpret_cast<char*>(&input_[state_.avail_in]), input_.size() - state_.avail_in});
      state_.next_in = input_.data();
      state_.avail_in += static_cast<std::uint32_t>(count);
      consumed_ += count;
    }
    return state_.avail_in != 0;
  }

  // A gzip file may be several joined end to end.
  bool at_end() {
    if (is_closed() && wrapping_ == Wrapping::kGzip && refill()) {
      isal_inflate_reset(&state_);
      state_.crc_flag = ISAL_GZIP;
    }
    return is_closed();
  }

  std::unique_ptr<ByteStream> packed_;
  Wrapping wrapping_;
  std::string name_;
  std::uint64_t consumed_ = 0;
  std::array<std::uint8_t, 32 * kKibibyte> input_;
  inflate_state state_;
};

}  // namespace

std::size_t ByteStream::fill(std::span<char> bytes) {
  std::size_t done = 0;
  for (std::size_t count = 1; count != 0 && done < bytes.size(); done += count) {
    count = read(bytes.subspan(done));
  }
  return done;
}

std::size_t ByteStream::read_borrowed(std::span<char> bytes) {
  const std::span<const char> found = borrow(bytes);
  if (found.data() != bytes.data()) {
    std::ranges::copy(found, bytes.begin());
  }
  return found.size();
}

std::string ByteStream::sample(std::size_t most) {
  std::string bytes(most, '\0');
  std::size_t done = 0;
  try {
    for (std::size_t count = 1; count != 0 && done < most; done += count) {
      count = read(std::span(bytes).subspan(done));
    }
  } catch (const Damage&) {
    if (done == 0) {
      throw;
    }
  }
  bytes.resize(done);
  return bytes;
}

std::unique_ptr<ByteStream> stream_range(std::shared_ptr<const File> file, std::uint64_t offset,
                                         std::uint64_t size) {
  return std::make_unique<RangeStream>(std::move(file), offset, size);
}

std::unique_ptr<ByteStream> stream_contents(const std::filesystem::path& path) {
  const auto file = std::make_shared<const File>(path);
  if (stream_range(file)->sample(3) != "\x1F\x8B\x08") {
    return stream_range(file);
  }
  return std::make_unique<InflateStream>(stream_range(file), InflateStream::Wrapping::kGzip,
                                         "the gzip data");
}

std::unique_ptr<ByteStream> stream_inflated(std::unique_ptr<ByteStream> packed, std::string name) {
  return std::make_unique<InflateStream>(std::move(packed), InflateStream::Wrapping::kNone,
                                         std::move(name));
}

}  // namespace lcdcheck::capture
