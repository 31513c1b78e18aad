#include "lcdcheck/decoders/capture/samples/analog.hpp"

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"

namespace lcdcheck::capture {
namespace {

Thresholds thresholds_in(const ReadOptions& options) {
  constexpr Thresholds kNarrowBand{Voltage{1450}, Voltage{1550}};
  return options.thresholds.value_or(kNarrowBand);
}

double in_volts(Voltage voltage) { return static_cast<double>(voltage.millivolts) / 1000; }

class VoltsParser final : public Parser {
 public:
  VoltsParser(const Channel& channel, SampleClock clock, std::unique_ptr<ByteStream> volts,
              const ReadOptions& options)
      : finder_(clock, 1), volts_(std::move(volts)), comparator_(options) {
    header_.channels = {channel};
  }

  void route(Wire /*wire*/, std::uint32_t mask) override { finder_.route(0, mask); }

  bool read(std::vector<Change>& changes) override {
    const std::size_t size = volts_->fill(bytes_);
    if (size % sizeof(float) != 0) {
      throw Damage("channel {} is cut short in the middle of a sample; copy the file again",
                   excerpt(header_.channels[0].name));
    }
    const std::size_t count = size / sizeof(float);
    for (std::size_t index = 0; index < count; ++index) {
      levels_[index] = comparator_.take(value_at<float>(&bytes_[index * sizeof(float)])) ? 1 : 0;
    }
    finder_.feed(std::span(levels_).first(count), changes);
    return count != 0;
  }

  Instant reached() const override { return finder_.end(); }
  std::vector<std::uint64_t> edges() const override { return {finder_.edges(0)}; }

 private:
  static constexpr std::size_t kSamplesInBlock = 4096;

  EdgeFinder finder_;
  std::unique_ptr<ByteStream> volts_;
  Comparator comparator_;
  std::array<char, kSamplesInBlock * sizeof(float)> bytes_{};
  std::array<std::uint8_t, kSamplesInBlock> levels_{};
};

}  // namespace

Comparator::Comparator(const ReadOptions& options)
    : falling_(in_volts(thresholds_in(options).low)),
      rising_(in_volts(thresholds_in(options).high)) {}

void note_thresholds(const ReadOptions& options, Header& header) {
  const Thresholds thresholds = thresholds_in(options);
  header.analog = true;
  header.assumptions.push_back(
      fmt::format("An analog channel goes high above {}, and low again below {}.",
                  to_string(thresholds.high), to_string(thresholds.low)));
}

std::unique_ptr<Parser> parse_volts(const Channel& channel, SampleClock clock,
                                    std::unique_ptr<ByteStream> volts, const ReadOptions& options) {
  return std::make_unique<VoltsParser>(channel, clock, std::move(volts), options);
}

}  // namespace lcdcheck::capture
