#include "lcdcheck/decoders/capture/input/byte_stream.hpp"

#include <zlib.h>

#include <algorithm>
#include <vector>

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

class InflateStream final : public ByteStream {
 public:
  enum class Wrapping { kNone, kGzip };

  InflateStream(std::unique_ptr<ByteStream> packed, Wrapping wrapping, std::string name)
      : packed_(std::move(packed)), wrapping_(wrapping), name_(std::move(name)) {
    constexpr int kGzipFlag = 16;
    if (inflateInit2(&state_, wrapping == Wrapping::kGzip ? MAX_WBITS + kGzipFlag : -MAX_WBITS) !=
        Z_OK) {
      throw std::bad_alloc();
    }
  }
  InflateStream(const InflateStream&) = delete;
  InflateStream& operator=(const InflateStream&) = delete;
  ~InflateStream() override { inflateEnd(&state_); }

  std::size_t read(std::span<char> bytes) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(bytes.size(), kGibibyte));
    state_.next_out = reinterpret_cast<Bytef*>(bytes.data());
    state_.avail_out = room;
    while (state_.avail_out == room && !at_end()) {
      const bool starved = !refill();
      const int status = inflate(&state_, Z_NO_FLUSH);
      closed_ = status == Z_STREAM_END;
      if (status == Z_BUF_ERROR && starved) {
        throw Damage("{} is cut short after {} bytes; copy the file again", name_, consumed_);
      }
      // Corrupt data inflates to wrong bytes long before it is noticed, so no part can be trusted.
      if (status != Z_OK && !closed_) {
        throw Error("{} is corrupt before byte {} ({}); copy the file again", name_,
                    consumed_ - state_.avail_in, state_.msg != nullptr ? state_.msg : "no reason");
      }
    }
    return room - state_.avail_out;
  }

 private:
  bool refill() {
    if (state_.avail_in == 0) {
      state_.next_in = reinterpret_cast<Bytef*>(input_.data());
      state_.avail_in = static_cast<uInt>(packed_->read(input_));
      consumed_ += state_.avail_in;
    }
    return state_.avail_in != 0;
  }

  // A gzip file may be several joined end to end.
  bool at_end() {
    if (closed_ && wrapping_ == Wrapping::kGzip && refill()) {
      inflateReset(&state_);
      closed_ = false;
    }
    return closed_;
  }

  std::unique_ptr<ByteStream> packed_;
  Wrapping wrapping_;
  std::string name_;
  std::vector<char> input_ = std::vector<char>(32 * kKibibyte);
  std::uint64_t consumed_ = 0;
  z_stream state_{};
  bool closed_ = false;
};

}  // namespace

std::size_t ByteStream::fill(std::span<char> bytes) {
  std::size_t done = 0;
  for (std::size_t count = 1; count != 0 && done < bytes.size(); done += count) {
    count = read(bytes.subspan(done));
  }
  return done;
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
