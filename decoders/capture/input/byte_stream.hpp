#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <limits>
#include <memory>
#include <span>
#include <string>

#include "lcdcheck/decoders/capture/input/file.hpp"

namespace lcdcheck::capture {

class ByteStream {
 public:
  virtual ~ByteStream() = default;
  // Returns zero only at the end. Gives out every undamaged byte before it throws Damage.
  virtual std::size_t read(std::span<char> bytes) = 0;
  // The same, but a stream that holds the bytes already may lend them until the next call.
  virtual std::span<const char> borrow(std::span<char> room) { return room.first(read(room)); }

  // Fills `bytes` unless the stream ends first, and returns how many it read.
  std::size_t fill(std::span<char> bytes);
  // The next `most` bytes, or those that come before the end or any damage.
  std::string sample(std::size_t most);

 protected:
  // The read() of a stream that has a borrow() of its own.
  std::size_t read_borrowed(std::span<char> bytes);
};

std::unique_ptr<ByteStream> stream_range(
    std::shared_ptr<const File> file, std::uint64_t offset = 0,
    std::uint64_t size = std::numeric_limits<std::uint64_t>::max());

// A file's contents, inflated if it is a gzip file.
std::unique_ptr<ByteStream> stream_contents(const std::filesystem::path& path);

// Inflates a raw deflate stream. `name` is for messages.
std::unique_ptr<ByteStream> stream_inflated(std::unique_ptr<ByteStream> packed, std::string name);

static_assert(std::endian::native == std::endian::little,
              "binary captures are little-endian, and are read in place");

template <class Value>
Value value_at(const char* bytes) {
  Value value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

}  // namespace lcdcheck::capture
