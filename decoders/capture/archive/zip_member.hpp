#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "lcdcheck/decoders/capture/input/byte_stream.hpp"

namespace lcdcheck::capture {

struct ZipMember {
  std::string name;
  std::uint64_t size = 0;
  std::uint64_t packed_size = 0;
  std::uint32_t crc = 0;
  bool deflated = false;
  bool cut_short = false;      // the file ends inside it
  std::uint64_t position = 0;  // its index; in an archive that lost its directory, its offset
};

// Unpacks a member, and checks its size and CRC. See ZipArchive::open().
std::unique_ptr<ByteStream> stream_member(const ZipMember& member,
                                          std::unique_ptr<ByteStream> packed, std::string& buffer,
                                          std::size_t room);

}  // namespace lcdcheck::capture
