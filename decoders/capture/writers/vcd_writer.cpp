#include <array>
#include <bit>
#include <charconv>
#include <optional>

#include "lcdcheck/decoders/capture/input/file.hpp"
#include "lcdcheck/decoders/capture/writers/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/output_file.hpp"
#include "lcdcheck/spec/support/version.hpp"

namespace lcdcheck::capture {
namespace {

// Some viewers expand a VCD to a sample for each tick, so the timescale is the coarsest, up to
// 1 ns, that loses nothing. It is known only at the end, and the edges wait in a temporary file.
class VcdWriter final : public EdgeSink {
 public:
  VcdWriter(const std::filesystem::path& path, SignalSet signals, Duration resolution)
      : file_(path), signals_(signals), resolution_(resolution) {
    fit_tick(resolution);
  }

  void feed(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      // A VCD has no negative times.
      origin_ = origin_.value_or(std::min(edge.time, Instant{}));
      fit_tick(edge.time - *origin_);
      waiting_.push_back(edge);
      if (waiting_.size() == kEdgesInBlock) {
        spool_.append({reinterpret_cast<const char*>(waiting_.data()), kBlockSize});
        waiting_.clear();
      }
    }
  }

  void finish(Instant end) override {
    write_declarations();
    std::vector<Edge> block(kEdgesInBlock);
    for (std::uint64_t offset = 0;
         spool_.read_at(offset, {reinterpret_cast<char*>(block.data()), kBlockSize}) != 0;
         offset += kBlockSize) {
      write_changes(block);
    }
    write_changes(waiting_);
    if (last_ && ticks_at(end) > ticks_at(last_->time)) {
      file_.write(fmt::format("#{}\n", ticks_at(end)));
    }
    file_.commit();
  }

 private:
  static constexpr std::size_t kEdgesInBlock = 4096;
  static constexpr std::size_t kBlockSize = kEdgesInBlock * sizeof(Edge);

  // Letters, since '#' and '$' confuse simple parsers.
  static char code_of(unsigned signal) { return static_cast<char>('A' + signal); }

  void fit_tick(Duration time) {
    while (time % tick_ != Duration::zero()) {
      tick_ /= 10;
    }
  }

  std::int64_t ticks_at(Instant time) const { return (time - origin_.value_or(Instant{})) / tick_; }

  void write_declarations() {
    const std::vector<Signal> signals = signals_.members();
    file_.write(fmt::format("$version lcdcheck {} $end\n", version()));
    if (resolution_ > Duration::zero()) {
      file_.write(fmt::format("$comment Acquisition with {0}/{0} channels at {1} $end\n",
                              signals.size(), spell_rate(rate_with_period(resolution_))));
    }
    file_.write(fmt::format("$timescale {} $end\n$scope module lcd $end\n", to_string(tick_)));
    for (const Signal signal : signals) {
      file_.write(fmt::format("$var wire 1 {} {} $end\n", code_of(static_cast<unsigned>(signal)),
                              name_of(signal)));
    }
    file_.write("$upscope $end\n$enddefinitions $end\n");
  }

  void write_changes(std::span<const Edge> edges) {
    std::string text;
    for (const Edge& edge : edges) {
      const SignalSet changed =
          last_ ? signals_ & ((edge.high ^ last_->high) | (edge.unknown ^ last_->unknown))
                : signals_;
      if (!changed.any()) {
        continue;
      }
      std::array<char, 24> stamp{'#'};
      text.append(stamp.data(),
                  std::to_chars(&stamp[1], stamp.data() + stamp.size(), ticks_at(edge.time)).ptr);
      text += '\n';
      for (std::uint32_t rest = changed.bits(); rest != 0; rest &= rest - 1) {
        const auto index = static_cast<unsigned>(std::countr_zero(rest));
        const auto signal = static_cast<Signal>(index);
        text += edge.unknown.has(signal) ? 'x' : edge.high.has(signal) ? '1' : '0';
        text += code_of(index);
        text += '\n';
      }
      last_ = edge;
    }
    file_.write(text);
  }

  OutputFile file_;
  SignalSet signals_;
  Duration resolution_;
  Duration tick_ = 1ns;
  std::optional<Instant> origin_;
  File spool_;
  std::vector<Edge> waiting_;
  std::optional<Edge> last_;
};

}  // namespace

std::unique_ptr<EdgeSink> open_vcd_writer(const std::filesystem::path& path, SignalSet signals,
                                          Duration resolution) {
  return std::make_unique<VcdWriter>(path, signals, resolution);
}

}  // namespace lcdcheck::capture
