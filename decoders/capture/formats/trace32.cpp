// Lauterbach's uncompressed .ad files: a header, then a time and every pod's levels for each
// change. libsigrok's module rounds each step down to 5 ns, and loses any step over 167 ms.
#include <algorithm>
#include <array>
#include <bit>

#include "lcdcheck/decoders/capture/formats/formats.hpp"
#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/samples/sample_clock.hpp"

namespace lcdcheck::capture {
namespace trace32 {
namespace {

struct HeaderVersion {
  std::size_t size;
  std::size_t record_size_at;
  std::size_t record_count_at;
};

constexpr HeaderVersion kOldHeader{0x50, 0x38, 0x3C};
constexpr HeaderVersion kNewHeader{0xCA, 0x48, 0x58};
constexpr std::size_t kCompressionAt = 0x30;
constexpr std::size_t kDeviceAt = 0x36;  // zero in the new header
constexpr std::size_t kWiresInPod = 16;
constexpr std::size_t kRecordsInBlock = 4096;
constexpr Frequency kTickRate{12'800'000'000};

struct Layout {
  std::size_t record_size;
  std::string_view pods;
  Duration sample_period;
};

// An IProbe, and a PowerIntegrator at its two rates.
constexpr std::array kLayouts{Layout{11, "A", 5ns}, Layout{28, "ABCDEF", 2ns},
                              Layout{45, "ABCDEFJKLMNO", 4ns}};

// Four bytes of something else lie between pods F and J.
constexpr std::size_t offset_of_pod(std::size_t pod) { return (pod < 6 ? 8 : 12) + 2 * pod; }

class RecordParser final : public Parser {
 public:
  RecordParser(std::unique_ptr<ByteStream> bytes, std::size_t header_size, const Layout& layout,
               std::uint32_t records)
      : bytes_(std::move(bytes)),
        header_size_(header_size),
        record_size_(layout.record_size),
        records_(records),
        block_(kRecordsInBlock * record_size_),
        pods_(layout.pods.size()),
        wires_(layout.pods.size() * kWiresInPod) {
    header_.format = "TRACE32";
    header_.resolution = layout.sample_period;
    for (std::size_t index = 0; index < wires_.size(); ++index) {
      header_.channels.push_back(
          {fmt::format("{}{}", layout.pods[index / kWiresInPod], index % kWiresInPod),
           static_cast<int>(index)});
    }
  }

  void route(Wire wire, std::uint32_t mask) override { wires_[wire.channel].mask |= mask; }

  bool read(std::vector<Change>& changes) override {
    if (taken_ == records_) {
      return false;
    }
    const std::size_t wanted =
        std::min<std::uint64_t>(records_ - taken_, kRecordsInBlock) * record_size_;
    const std::size_t count = bytes_->read(std::span(block_).subspan(carried_, wanted - carried_));
    if (count == 0) {
      refuse(fmt::format("the file is cut short, with {} of its {} records", taken_, records_));
    }
    std::span<const char> rest(block_.data(), carried_ + count);
    for (; rest.size() >= record_size_; rest = rest.subspan(record_size_)) {
      take_record(rest.data(), changes);
    }
    carried_ = rest.size();
    std::memmove(block_.data(), rest.data(), carried_);
    return true;
  }

  Instant reached() const override { return state_.time; }

  std::vector<std::uint64_t> edges() const override {
    std::vector<std::uint64_t> counts(wires_.size());
    std::ranges::transform(wires_, counts.begin(), &WireState::edges);
    return counts;
  }

 private:
  struct WireState {
    std::uint64_t edges = 0;
    std::uint32_t mask = 0;
  };

  void take_record(const char* record, std::vector<Change>& changes) {
    state_.time = time_of(value_at<std::uint64_t>(record));
    for (std::size_t pod = 0; pod < pods_.size(); ++pod) {
      const auto levels = value_at<std::uint16_t>(record + offset_of_pod(pod));
      for (unsigned moved = levels ^ pods_[pod]; moved != 0; moved &= moved - 1) {
        WireState& wire =
            wires_[pod * kWiresInPod + static_cast<unsigned>(std::countr_zero(moved))];
        wire.edges += taken_ != 0 ? 1U : 0U;
        state_.high ^= wire.mask;
      }
      pods_[pod] = levels;
    }
    filter_.offer(state_, changes);
    ++taken_;
  }

  // Counted from the first record.
  Instant time_of(std::uint64_t ticks) {
    if (taken_ == 0) {
      first_ticks_ = ticks;
      return {};
    }
    const std::uint64_t elapsed = ticks - std::min(ticks, first_ticks_);
    if (elapsed >= clock_.last_sample()) {
      refuse(fmt::format("a time overflows the limit of {} days", kLongestTime / 24h));
    }
    const Instant time = clock_.time_of(elapsed);
    if (time <= state_.time) {
      refuse("time runs backwards or stands still");
    }
    return time;
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    throw Damage("byte {}: {}; save the capture again", header_size_ + taken_ * record_size_,
                 fault);
  }

  std::unique_ptr<ByteStream> bytes_;
  std::size_t header_size_;
  std::size_t record_size_;
  std::uint64_t records_;
  std::vector<char> block_;
  std::size_t carried_ = 0;  // the start of a record, at the front of the block
  SampleClock clock_{kTickRate};
  std::uint64_t taken_ = 0;
  std::uint64_t first_ticks_ = 0;
  std::vector<std::uint16_t> pods_;  // their levels in the last record
  std::vector<WireState> wires_;
  Change state_;
  ChangeFilter filter_;
};

}  // namespace
}  // namespace trace32

std::unique_ptr<Parser> parse_trace32(std::unique_ptr<ByteStream> bytes) {
  using namespace trace32;
  std::array<char, kNewHeader.size> header{};
  std::size_t size = bytes->fill(std::span(header).first(kOldHeader.size));
  const HeaderVersion version = header[kDeviceAt] == 0 ? kNewHeader : kOldHeader;
  size += bytes->fill(std::span(header).subspan(size, version.size - size));
  if (size != version.size) {
    throw Error("byte {}: the file is cut short in its header; save the capture again", size);
  }
  if (header[kCompressionAt] != 0) {
    throw Error(
        "byte {}: this TRACE32 file is compressed; load it in PowerView, and save it with "
        "/NoCompress",
        kCompressionAt);
  }
  const auto* const layout = std::ranges::find(
      kLayouts, value_at<std::uint8_t>(&header[version.record_size_at]), &Layout::record_size);
  if (layout == kLayouts.end()) {
    throw Error("byte {}: this kind of TRACE32 file cannot be read; export it as VCD",
                version.record_size_at);
  }
  return std::make_unique<RecordParser>(std::move(bytes), size, *layout,
                                        value_at<std::uint32_t>(&header[version.record_count_at]));
}

}  // namespace lcdcheck::capture
