#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lcdcheck/decoders/capture/archive/zip_archive.hpp"
#include "lcdcheck/decoders/capture/samples/sample_parser.hpp"

namespace lcdcheck::capture {

// The members of an archive that, joined in order, hold one stream of samples.
struct Chunks {
  std::shared_ptr<const ZipArchive> archive;
  std::vector<const ZipMember*> members;
  std::string damage;  // what is wrong after the last of them; empty where nothing is

  std::uint64_t size() const;
  // Throws Damage now, unless the archive allows a partial read: then it comes after the members.
  void note_damage(std::string message);
};

// The members called `prefix` and a number, counting from `first`, of which there must be at least
// `least`. Older files have one member with no number, which is called `single`.
Chunks find_chunks(const std::shared_ptr<const ZipArchive>& archive, std::string_view prefix,
                   std::uint64_t first, std::uint64_t least, std::string_view single = {});

// For one of `streams` that are read side by side, and share a budget of memory.
std::unique_ptr<ByteStream> stream_chunks(Chunks chunks, std::size_t streams);

// For a capture's one large stream: inflates on two more threads, and copies nothing.
std::unique_ptr<SampleSupply> inflate_chunks(Chunks chunks);

}  // namespace lcdcheck::capture
