#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

#include <stdexcept>

#include "lcdcheck/decoders/capture/formats/formats.hpp"
#include "lcdcheck/decoders/capture/sigrok/import.hpp"
#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {
namespace {

void require(bool promise, const char* text) {
  if (!promise) {
    throw std::logic_error(text);
  }
}

// The options follow from the length, so that the bytes stay a file that lcdcheck can be given.
capture::ReadOptions options_for(std::string_view bytes) {
  capture::ReadOptions options{.allow_partial = bytes.size() % 2 == 0,
                               .libsigrok = capture::parse_with_libsigrok};
  if (bytes.size() % 3 == 0) {
    options.sample_rate = Frequency{bytes.size() % 5 == 0 ? 7 : 24'000'000};
  }
  return options;
}

// Holds a parser to what parser.hpp and reader.hpp promise.
template <class Open>
void check_parser(const Open& open) {
  try {
    const std::unique_ptr<capture::Parser> parser = open();
    const std::vector<capture::Channel>& channels = parser->header().channels;
    require(!channels.empty() && parser->header().resolution >= 0ns, "the header is unusable");
    for (std::size_t index = 0; index < std::min<std::size_t>(channels.size(), 16); ++index) {
      parser->route({index, 0}, 1U << index);
      parser->route({index, channels[index].width - 1}, 1U << (index + 16));
    }
    Instant last = Instant::min();
    std::vector<capture::Change> changes;
    for (bool more = true; more; changes.clear()) {
      more = parser->read(changes);
      for (const capture::Change& change : changes) {
        require(change.time > last, "times must strictly increase");
        require(std::chrono::abs(change.time.time_since_epoch()) <= kLongestTime, "time overflows");
        require((change.high & change.unknown) == 0, "an unknown wire must not be high");
        last = change.time;
      }
      require(parser->reached() >= last, "a change lies past the end");
    }
    require(parser->edges().size() == channels.size(), "each channel must have a count");
  } catch (const Error&) {
    // A refusal is a right answer.
  }
}

std::string archive_of(std::string_view listing) {
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::size_t at = listing.find("@@"); at != std::string_view::npos;) {
    const std::size_t next = listing.find("@@", at + 2);
    std::string_view member = listing.substr(at + 2, next - at - 2);
    const std::string name(member.substr(0, std::min<std::size_t>(member.find('\n'), 100)));
    member.remove_prefix(std::min(name.size() + 1, member.size()));
    zip_source_t* const contents = zip_source_buffer(archive, member.data(), member.size(), 0);
    if (zip_file_add(archive, name.c_str(), contents, ZIP_FL_ENC_CP437) < 0) {
      zip_source_free(contents);
    }
    at = next;
  }
  if (zip_close(archive) != 0) {
    zip_discard(archive);
  }
  std::string bytes;
  if (zip_stat_t status; zip_source_stat(memory, &status) == 0 && zip_source_open(memory) == 0) {
    bytes.resize(status.size);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
  }
  zip_source_free(memory);
  return bytes;
}

void read_as_text(std::string_view bytes, decltype(capture::parse_csv)* parse) {
  check_parser([&] {
    return parse(capture::TextInput(capture::stream_contents(file_with(bytes))),
                 options_for(bytes));
  });
}

}  // namespace

std::string file_with(std::string_view bytes) {
  static const int descriptor = ::memfd_create("input", MFD_CLOEXEC);
  if (::ftruncate(descriptor, 0) != 0 || ::pwrite(descriptor, bytes.data(), bytes.size(), 0) < 0) {
    throw std::runtime_error("cannot write the input to memory");
  }
  return fmt::format("/dev/fd/{}", descriptor);
}

void read_any_file(std::string_view bytes) {
  // These go to libsigrok's parsers, which are not ours to mend.
  if (!bytes.starts_with("RIFF") && !bytes.starts_with("Version\x11")) {
    check_parser([&] { return capture::open_parser(file_with(bytes), options_for(bytes)); });
  }
}

void read_vcd(std::string_view bytes) { read_as_text(bytes, capture::parse_vcd); }

void read_csv(std::string_view bytes) { read_as_text(bytes, capture::parse_csv); }

void read_i2c_log(std::string_view bytes) {
  check_parser([&] {
    capture::ReadOptions options = options_for(bytes);
    options.i2c_clock = bytes.size() % 7 == 0 ? std::optional(Frequency{400'000}) : std::nullopt;
    capture::TextInput text(capture::stream_contents(file_with(bytes)));
    std::unique_ptr<capture::Parser> parser = capture::parse_if_i2c_log(text, options);
    if (!parser) {
      throw Error("it is no log");
    }
    return parser;
  });
}

void read_saleae(std::string_view bytes) {
  const std::string path = file_with(bytes);
  check_parser([&] { return capture::parse_saleae_binary({path, path}, options_for(bytes)); });
}

void read_trace32(std::string_view bytes) {
  check_parser([&] { return capture::parse_trace32(capture::stream_contents(file_with(bytes))); });
}

void read_session(std::string_view bytes) {
  check_parser(
      [&] { return capture::open_parser(file_with(archive_of(bytes)), options_for(bytes)); });
}

void load_yaml(std::string_view bytes) {
  allow_refusal([&] { load_module(file_with(bytes)); });
}

}  // namespace lcdcheck::fuzz
