#include "lcdcheck/decoders/capture/archive/chunks.hpp"

#include <algorithm>
#include <map>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/input/decimal.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"

namespace lcdcheck::capture {
namespace {

class ChunkStream final : public ByteStream {
 public:
  ChunkStream(Chunks chunks, std::size_t room) : chunks_(std::move(chunks)), room_(room) {}

  std::size_t read(std::span<char> bytes) override {
    const std::span<const char> found = borrow(bytes);
    if (found.data() != bytes.data()) {
      std::ranges::copy(found, bytes.begin());
    }
    return found.size();
  }

  std::span<const char> borrow(std::span<char> room) override {
    for (; next_ < chunks_.members.size(); ++next_) {
      const ZipMember& member = *chunks_.members[next_];
      const std::span<const char> found =
          is_mostly_idle(member) ? lend_held(member, room.size()) : read_streamed(member, room);
      if (!found.empty()) {
        return found;
      }
      member_.reset();
      taken_ = 0;
    }
    if (!chunks_.damage.empty()) {
      throw Damage("{}", chunks_.damage);
    }
    return {};
  }

 private:
  // On long runs of one sample, libdeflate is five times as fast as the streaming inflater. But it
  // needs the whole chunk in memory.
  bool is_mostly_idle(const ZipMember& member) const {
    constexpr std::uint64_t kIdleRatio = 100;
    return member.deflated && !member.cut_short && member.size <= room_ &&
           member.packed_size < member.size / kIdleRatio;
  }

  std::span<const char> lend_held(const ZipMember& member, std::size_t most) {
    if (taken_ == 0) {
      if (member.size > held_.capacity()) {
        std::string().swap(held_);  // resize() alone could double the capacity
      }
      held_.resize(member.size);
      chunks_.archive->inflate_whole(member, held_.data());
    }
    const std::string_view piece = std::string_view(held_).substr(taken_, most);
    taken_ += piece.size();
    return piece;
  }

  std::span<const char> read_streamed(const ZipMember& member, std::span<char> bytes) {
    if (!member_) {
      member_ = chunks_.archive->open(member);
    }
    return member_->borrow(bytes);
  }

  Chunks chunks_;
  std::size_t room_;
  std::string held_;
  std::size_t taken_ = 0;
  std::size_t next_ = 0;
  std::unique_ptr<ByteStream> member_;
};

}  // namespace

std::uint64_t Chunks::size() const {
  std::uint64_t total = 0;
  for (const ZipMember* member : members) {
    total += member->size;
  }
  return total;
}

void Chunks::note_damage(std::string message) {
  if (!archive->allows_partial()) {
    throw Damage("{}", message);
  }
  if (damage.empty()) {
    damage = std::move(message);
  }
}

Chunks find_chunks(const std::shared_ptr<const ZipArchive>& archive, std::string_view prefix,
                   std::uint64_t first, std::uint64_t least, std::string_view single) {
  std::map<std::uint64_t, const ZipMember*> numbered;
  for (const ZipMember& member : archive->members()) {
    const std::string_view name = member.name;
    std::optional<std::uint64_t> number;
    if (name.starts_with(prefix)) {
      number = parse_count(name.substr(prefix.size()));
    } else if (!single.empty() && name == single) {
      number = first;
    }
    if (number && (*number < first || !numbered.emplace(*number, &member).second)) {
      throw Error("member {} is there twice, or out of sequence; save the capture again",
                  excerpt(name));
    }
    if (number && member.size > kLargestChunk) {
      throw Error(
          "member {} inflates to {} bytes, past the limit of {} MiB for one chunk; save "
          "the capture again in smaller chunks",
          excerpt(name), member.size, kLargestChunk / kMebibyte);
    }
  }
  Chunks chunks{.archive = archive, .damage = archive->damage()};
  for (const auto& [number, member] : numbered) {
    if (number != first + chunks.members.size()) {
      break;
    }
    chunks.members.push_back(member);
  }
  if (chunks.members.size() < std::max<std::uint64_t>(numbered.size(), least)) {
    chunks.note_damage(fmt::format("chunk '{}{}' is missing; copy the file again",
                                   printable(prefix), first + chunks.members.size()));
  }
  return chunks;
}

std::unique_ptr<ByteStream> stream_chunks(Chunks chunks, std::size_t streams) {
  constexpr std::size_t kBudget = 32 * kMebibyte;  // one DSView block for each of 16 channels
  return std::make_unique<ChunkStream>(std::move(chunks),
                                       kBudget / std::max<std::size_t>(streams, 2));
}

}  // namespace lcdcheck::capture
