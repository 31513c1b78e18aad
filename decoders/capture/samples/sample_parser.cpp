#include "lcdcheck/decoders/capture/samples/sample_parser.hpp"

#include <array>

#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/decoders/capture/samples/edge_finder.hpp"

namespace lcdcheck::capture {
namespace {

class SampleParser final : public Parser {
 public:
  SampleParser(Header header, SampleClock clock, std::size_t unit_size,
               std::unique_ptr<ByteStream> samples)
      : finder_(clock, unit_size), samples_(std::move(samples)) {
    header_ = std::move(header);
    for (const Channel& channel : header_.channels) {
      if (static_cast<std::size_t>(channel.number) >= unit_size * 8) {
        throw Error("channel {} lies outside the {}-bit samples; save the capture again",
                    excerpt(channel.name), unit_size * 8);
      }
    }
  }

  void route(Wire wire, std::uint32_t mask) override {
    finder_.route(static_cast<unsigned>(header_.channels[wire.channel].number), mask);
  }

  bool read(std::vector<Change>& changes) override {
    const std::span<const char> bytes = samples_->borrow(piece_);
    if (bytes.empty() && finder_.ends_mid_sample()) {
      throw Damage("the data is cut short in the middle of sample {}; copy the file again",
                   finder_.samples());
    }
    finder_.feed({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()}, changes);
    return !bytes.empty();
  }

  Instant reached() const override { return finder_.end(); }

  std::vector<std::uint64_t> edges() const override {
    std::vector<std::uint64_t> counts;
    counts.reserve(header_.channels.size());
    for (const Channel& channel : header_.channels) {
      counts.push_back(finder_.edges(static_cast<unsigned>(channel.number)));
    }
    return counts;
  }

 private:
  EdgeFinder finder_;
  std::unique_ptr<ByteStream> samples_;
  std::array<char, 16 * kKibibyte> piece_;  // it fits the first-level cache
};

}  // namespace

std::unique_ptr<Parser> parse_samples(Header header, SampleClock clock, std::size_t unit_size,
                                      std::unique_ptr<ByteStream> samples) {
  return std::make_unique<SampleParser>(std::move(header), clock, unit_size, std::move(samples));
}

Frequency settle_sample_rate(std::optional<Frequency> stated, const ReadOptions& options,
                             Header& header) {
  const std::optional<Frequency> rate = stated ? stated : options.sample_rate;
  if (!rate) {
    throw Error(
        "it holds samples but no usable sample rate; give the analyzer's with --samplerate");
  }
  if (options.sample_rate && options.sample_rate != rate) {
    header.assumptions.push_back(fmt::format(
        "The file states a sample rate of {}, so --samplerate is not used.", to_string(*rate)));
  }
  header.resolution = period_of(*rate);
  return *rate;
}

}  // namespace lcdcheck::capture
