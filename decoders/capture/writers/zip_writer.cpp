// The records are those of PKWARE's APPNOTE, section 4.3.
#include "lcdcheck/decoders/capture/writers/zip_writer.hpp"

#include <libdeflate.h>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::capture {
namespace {

template <std::size_t kBytes>
std::string field(std::uint64_t value) {
  std::string bytes;
  for (std::size_t index = 0; index < kBytes; ++index) {
    bytes += static_cast<char>(value >> (8 * index));
  }
  return bytes;
}

}  // namespace

ZipWriter::ZipWriter(const std::filesystem::path& path)
    : name_(printable(path.string())),
      file_(path),
      compressor_(libdeflate_alloc_compressor(2), libdeflate_free_compressor) {
  if (!compressor_) {
    throw std::bad_alloc();
  }
}

ZipWriter::Packed ZipWriter::pack(std::string_view contents) const {
  const std::size_t room = libdeflate_deflate_compress_bound(compressor_.get(), contents.size());
  const auto bytes = std::make_unique_for_overwrite<char[]>(room);
  const std::size_t used = libdeflate_deflate_compress(compressor_.get(), contents.data(),
                                                       contents.size(), bytes.get(), room);
  return {
      {bytes.get(), used}, contents.size(), libdeflate_crc32(0, contents.data(), contents.size())};
}

void ZipWriter::add(std::string_view name, const Packed& packed) {
  constexpr unsigned kVersion = 20;
  constexpr unsigned kDeflate = 8;
  constexpr unsigned kEarliestDate = 0x21;  // a fixed one keeps the output reproducible
  const std::string shared = field<2>(kVersion) + field<2>(0) + field<2>(kDeflate) + field<2>(0) +
                             field<2>(kEarliestDate) + field<4>(packed.crc) +
                             field<4>(packed.bytes.size()) + field<4>(packed.size) +
                             field<2>(name.size()) + field<2>(0);
  const std::string header = "PK\3\4" + shared + std::string(name);
  directory_ += "PK\1\2" + field<2>(kVersion) + shared + field<2>(0) + field<2>(0) + field<2>(0) +
                field<4>(0) + field<4>(offset_) + std::string(name);
  offset_ += header.size() + packed.bytes.size();
  if (++members_ >= UINT16_MAX || offset_ >= UINT32_MAX) {
    throw Error("cannot write {}: the capture is too long for this format; save it as .vcd", name_);
  }
  file_.write(header);
  file_.write(packed.bytes);
}

void ZipWriter::commit() {
  file_.write(directory_);
  file_.write("PK\5\6" + field<2>(0) + field<2>(0) + field<2>(members_) + field<2>(members_) +
              field<4>(directory_.size()) + field<4>(offset_) + field<2>(0));
  file_.commit();
}

}  // namespace lcdcheck::capture
