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

  std::size_t read(std::span<char> bytes) override { return read_borrowed(bytes); }

  std::span<const char> borrow(std::span<char> room) override {
    for (; next_ < chunks_.members.size(); ++next_) {
      if (!member_) {
        member_ = chunks_.archive->open(*chunks_.members[next_], buffer_, room_);
      }
      if (const std::span<const char> found = member_->borrow(room); !found.empty()) {
        return found;
      }
      member_.reset();
    }
    if (!chunks_.damage.empty()) {
      throw Damage("{}", chunks_.damage);
    }
    return {};
  }

 private:
  Chunks chunks_;
  std::size_t room_;
  std::string buffer_;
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
