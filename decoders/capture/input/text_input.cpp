#include "lcdcheck/decoders/capture/input/text_input.hpp"

#include <algorithm>
#include <utility>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/decoders/capture/vector/scan.hpp"

namespace lcdcheck::capture {
namespace {

constexpr std::size_t kTextBlock = 128 * kKibibyte;

}  // namespace

TextInput::TextInput(std::unique_ptr<ByteStream> bytes)
    : bytes_(std::move(bytes)),
      buffer_(std::make_unique_for_overwrite<char[]>(kLongestLine + 1 + kPadding)) {
  const std::string start = bytes_->sample(16 * kKibibyte);
  const DetectedEncoding detected = detect_encoding(start);
  encoding_ = detected.encoding;
  undecoded_ = start.substr(detected.mark_length);
  if (encoding_ == Encoding::kUtf8) {
    decoded_ = std::exchange(undecoded_, {});
  } else {
    undecoded_.erase(0, append_as_utf8(encoding_, undecoded_, decoded_));
  }
  lines_end_in_return_ = std::count(decoded_.begin(), decoded_.end(), '\r') > 1 &&
                         decoded_.find('\n') >= decoded_.size() - 1;
}

std::string_view TextInput::peek(std::size_t size) {
  first_line_ += vector_loops().count_line_ends({buffer_.get() + begin_, handed_out_});
  begin_ += std::exchange(handed_out_, 0);
  for (const std::size_t reach : {std::min(size, kLongestLine), kLongestLine}) {
    fill(reach);
    const std::string_view text(buffer_.get() + begin_, std::min(end_ - begin_, reach + 1));
    if (const std::size_t last = text.rfind('\n'); last != std::string_view::npos) {
      return text.substr(0, last + 1);
    }
  }
  if (damage_) {
    std::rethrow_exception(damage_);
  }
  if (begin_ != end_) {
    throw Error("line {} is longer than the limit of {} MiB; is this really a capture?",
                first_line_, kLongestLine / kMebibyte);
  }
  return {};
}

std::string_view TextInput::next() {
  const std::string_view block = peek(kTextBlock);
  handed_out_ = block.size();
  return block;
}

std::uint64_t TextInput::line_of(const char* place) const {
  return first_line_ + vector_loops().count_line_ends({buffer_.get() + begin_, place});
}

void TextInput::fill(std::size_t size) {
  if (end_ - begin_ >= size || exhausted_) {
    return;
  }
  char* const buffer = buffer_.get();
  std::memmove(buffer, buffer + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  try {
    while (end_ < size && !exhausted_) {
      const std::size_t count = read_as_utf8({buffer + end_, size - end_});
      if (lines_end_in_return_) {
        std::replace(buffer + end_, buffer + end_ + count, '\r', '\n');
      }
      end_ += count;
      exhausted_ = count == 0;
    }
    if (exhausted_ && end_ != 0 && buffer[end_ - 1] != '\n') {
      buffer[end_++] = '\n';
    }
  } catch (const Damage&) {
    damage_ = std::current_exception();
    exhausted_ = true;
  }
  std::memset(buffer + end_, 0, kPadding);
}

std::size_t TextInput::read_as_utf8(std::span<char> room) {
  if (encoding_ == Encoding::kUtf8 && decoded_.empty()) {
    return bytes_->read(room);
  }
  while (decoded_.empty()) {
    const std::size_t kept = undecoded_.size();
    undecoded_.resize(kept + kTextBlock);
    const std::size_t count = bytes_->read(std::span(undecoded_).subspan(kept));
    undecoded_.resize(kept + count);
    if (count == 0 && kept != 0) {
      throw Damage("the text ends in the middle of a character; copy the file again");
    }
    if (count == 0) {
      return 0;
    }
    undecoded_.erase(0, append_as_utf8(encoding_, undecoded_, decoded_));
  }
  const std::size_t count = decoded_.copy(room.data(), room.size());
  decoded_.erase(0, count);
  return count;
}

}  // namespace lcdcheck::capture
