#include <algorithm>

#include "lcdcheck/decoders/capture/formats/formats.hpp"
#include "lcdcheck/decoders/capture/input/damage.hpp"
#include "lcdcheck/decoders/capture/input/prefetcher.hpp"
#include "lcdcheck/decoders/capture/limits.hpp"
#include "lcdcheck/decoders/capture/reader.hpp"
#include "lcdcheck/spec/support/digest.hpp"

namespace lcdcheck::capture {
namespace {

// Runs `action`, and puts the capture's name before any Error from it.
template <class Action>
auto naming(const std::string& name, const ReadOptions& options, const Action& action) {
  try {
    return action();
  } catch (const Damage& damage) {
    throw Error("{}: {}{}", printable(name), damage.what(),
                options.allow_partial ? "" : ", or judge what is whole with --allow-partial");
  } catch (const Error& error) {
    throw Error("{}: {}", printable(name), error.what());
  }
}

// Runs a parser on a second thread, so that it works while the caller decodes.
class ParserReader final : public Reader {
 public:
  ParserReader(std::string name, ReadOptions options, std::unique_ptr<Parser> parser)
      : name_(std::move(name)), options_(std::move(options)), parser_(std::move(parser)) {
    totals_.edges.resize(header().channels.size());
  }

  const Header& header() const override { return parser_->header(); }

  void route(Wire wire, std::uint32_t mask) override {
    if (blocks_) {
      throw std::logic_error("wires must be routed before next()");
    }
    if (wire.bit < 0 || wire.bit >= header().channels.at(wire.channel).width) {
      throw std::out_of_range("route() was given a bit that its channel lacks");
    }
    parser_->route(wire, mask);
  }

  std::span<const Change> next() override {
    return naming(name_, options_, [&] { return next_block(); });
  }

  Totals totals() const override { return totals_; }

 private:
  using Block = std::vector<Change>;
  static constexpr std::size_t kBlocksAhead = 8;
  static constexpr std::size_t kChangesToHandOver = 8192;

  bool fill(Block& block, const std::stop_token& stop) {
    block.clear();
    block.reserve(2 * kChangesToHandOver);  // growing would touch fresh pages at each step
    while (block.size() < kChangesToHandOver && !stop.stop_requested()) {
      if (!parser_->read(block)) {
        return false;
      }
    }
    return true;
  }

  std::span<const Change> next_block() {
    if (!blocks_) {
      blocks_.emplace(kBlocksAhead, [this](auto& block, auto& stop) { return fill(block, stop); });
    }
    try {
      while (const Block* block = blocks_->next()) {
        if (!block->empty()) {
          totals_.start = started_ ? totals_.start : block->front().time;
          totals_.end = block->back().time;
          started_ = true;
          return *block;
        }
      }
    } catch (const Damage& damage) {
      if (!options_.allow_partial || !started_) {
        throw;
      }
      totals_.damage = damage.what();
    }
    if (!started_) {
      throw Error("it names its channels but holds no samples; export the capture again");
    }
    totals_.end = std::max(totals_.end, parser_->reached());
    totals_.edges = parser_->edges();
    if (totals_.damage.empty()) {
      Parser::Ending ending = parser_->ending();
      totals_.has_end = ending.is_marked;
      totals_.damage = std::move(ending.cut_short);
    }
    return {};
  }

  std::string name_;
  ReadOptions options_;
  std::unique_ptr<Parser> parser_;
  Totals totals_;
  bool started_ = false;
  std::optional<Prefetcher<Block>> blocks_;  // last, as its thread uses the parser
};

}  // namespace

void Reader::select(std::span<const Wire> wires) {
  if (wires.size() > kMostSelectedWires) {
    throw std::logic_error("select() takes at most 32 wires");
  }
  for (std::size_t index = 0; index < wires.size(); ++index) {
    route(wires[index], std::uint32_t{1} << index);
  }
}

// A copy of a pipe, which itself can be read only once.
class Source::Spool {
 public:
  Spool(const File& pipe, const ReadOptions& options) {
    constexpr std::uint64_t kEnoughToDetect = 8 * kMebibyte;
    std::vector<char> block(256 * kKibibyte);
    std::uint64_t size = 0;
    while (const std::size_t count = pipe.read_some(block)) {
      copy_.append({block.data(), count});
      if (size < kEnoughToDetect && size + count >= kEnoughToDetect) {
        refuse_unless_capture(options);
      }
      size += count;
      if (size > kLargestSpool) {
        throw Error("it is longer than the limit of {} GiB for a pipe; save it to a file first",
                    kLargestSpool / kGibibyte);
      }
    }
  }

  std::filesystem::path path() const { return copy_.path(); }

 private:
  // Keeps an endless stream of something else from filling the disk.
  void refuse_unless_capture(ReadOptions options) const {
    options.allow_partial = false;
    try {
      if (options.sigrok_format.empty() && !is_fst(path())) {
        open_parser(path(), options);
      }
    } catch (const Damage&) {
      // Only the start has been copied so far, so it is bound to look cut short.
    }
  }

  File copy_;
};

Source::Source(const std::string& path, ReadOptions options)
    : name_(path == "-" ? "standard input" : path), path_(path), options_(std::move(options)) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path_, ignored);
  naming(name_, options_, [&] {
    if (path == "-") {
      spool_ = std::make_shared<Spool>(File(File::StandardInput{}), options_);
    } else if (is_fifo(status) || is_character_file(status)) {
      spool_ = std::make_shared<Spool>(File(path_), options_);
    }
  });
  if (spool_) {
    path_ = spool_->path();
  }
  naming(name_, options_, [&] {
    if (options_.convert_fst != nullptr && options_.sigrok_format.empty() && is_fst(path_)) {
      converted_ = std::make_shared<const File>();
      options_.convert_fst(path_, converted_->path());
    }
  });
}

Source Source::with(Thresholds thresholds) const {
  Source other = *this;
  other.options_.thresholds = thresholds;
  return other;
}

std::unique_ptr<Reader> Source::open() const {
  if (opener_) {
    return opener_();
  }
  return naming(name_, options_, [&] {
    return std::make_unique<ParserReader>(
        name_, options_, open_parser(converted_ ? converted_->path() : path_, options_));
  });
}

std::string Source::digest() const {
  return naming(name_, options_, [&] {
    std::error_code ignored;
    Sha256 digest;
    std::vector<char> block(256 * kKibibyte);
    for (const std::filesystem::path& path :
         is_directory(path_, ignored) ? files_of_export(path_) : std::vector{path_}) {
      const auto bytes = stream_range(std::make_shared<const File>(path));
      while (const std::size_t count = bytes->read(block)) {
        digest.add({block.data(), count});
      }
    }
    return digest.hex();
  });
}

}  // namespace lcdcheck::capture
