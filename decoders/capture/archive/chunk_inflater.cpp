#include <sys/mman.h>

#include <cstdlib>

#include "lcdcheck/decoders/capture/archive/chunks.hpp"
#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/input/prefetcher.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture {
namespace {

// libdeflate needs a whole chunk in memory, packed and inflated. Larger ones go through zlib in
// pieces.
constexpr std::size_t kLargestWholeChunk = 16 * kMebibyte;
// Small chunks are joined up to this size, since waking a thread costs more than inflating one.
constexpr std::size_t kSmallestBatch = kMebibyte;

// Memory in huge pages where the system has them: faulting in small ones is slower than inflating.
class Batch {
 public:
  // Empties the batch.
  void reserve(std::size_t capacity) {
    constexpr std::size_t kHugePage = 2 * kMebibyte;
    size_ = 0;
    if (capacity <= capacity_) {
      return;
    }
    bytes_.reset();
    capacity_ = 0;
    const std::size_t rounded = (capacity + kHugePage - 1) / kHugePage * kHugePage;
    bytes_.reset(static_cast<char*>(std::aligned_alloc(kHugePage, rounded)));
    if (!bytes_) {
      throw std::bad_alloc();
    }
    capacity_ = rounded;
    if (capacity > kSmallestBatch) {
      ::madvise(bytes_.get(), capacity_, MADV_HUGEPAGE);
    }
  }
  std::span<char> room() const { return {bytes_.get() + size_, capacity_ - size_}; }
  void keep(std::size_t count) { size_ += count; }
  std::span<const std::uint8_t> kept() const {
    return {reinterpret_cast<const std::uint8_t*>(bytes_.get()), size_};
  }

 private:
  std::unique_ptr<char, decltype(&std::free)> bytes_{nullptr, &std::free};
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
};

class ChunkInflater final : public SampleSupply {
 public:
  explicit ChunkInflater(Chunks chunks) : chunks_(std::move(chunks)) {}

  std::span<const std::uint8_t> next() override {
    if (!batches_) {
      batches_.emplace(2, [this](Batch& batch, const std::stop_token&) { return fill(batch); });
    }
    while (const Batch* batch = batches_->next()) {
      if (!batch->kept().empty()) {
        return batch->kept();
      }
    }
    return {};
  }

 private:
  bool fill(Batch& batch) {
    batch.reserve(0);
    for (; next_ < chunks_.members.size(); ++next_) {
      const ZipMember& member = *chunks_.members[next_];
      const bool whole = member.can_inflate_whole(kLargestWholeChunk);
      const std::size_t needed = whole ? member.size : kSmallestBatch;
      if (batch.kept().empty()) {
        batch.reserve(std::max(needed, kSmallestBatch));
      } else if (batch.kept().size() >= kSmallestBatch || needed > batch.room().size()) {
        return true;
      }
      if (whole) {
        chunks_.archive->inflate_whole(member, batch.room().data());
        batch.keep(member.size);
      } else if (stream_piece(member, batch)) {
        return true;
      }
    }
    if (!chunks_.damage.empty()) {
      throw Damage("{}", chunks_.damage);
    }
    return false;
  }

  // Returns false once the member is used up.
  bool stream_piece(const ZipMember& member, Batch& batch) {
    if (!stream_) {
      stream_ = chunks_.archive->open(member);
    }
    while (batch.kept().size() < kSmallestBatch) {
      const std::size_t count =
          stream_->read(batch.room().first(kSmallestBatch - batch.kept().size()));
      if (count == 0) {
        stream_.reset();
        return false;
      }
      batch.keep(count);
    }
    return true;
  }

  Chunks chunks_;
  std::size_t next_ = 0;
  std::unique_ptr<ByteStream> stream_;
  std::optional<Prefetcher<Batch>> batches_;  // last, as its thread uses the rest
};

}  // namespace

std::unique_ptr<SampleSupply> inflate_chunks(Chunks chunks) {
  return std::make_unique<ChunkInflater>(std::move(chunks));
}

}  // namespace lcdcheck::capture
