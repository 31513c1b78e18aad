#include "lcdcheck/decoders/capture/formats/formats.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {

std::unique_ptr<Parser> parse_csv(TextInput /*text*/, const ReadOptions& /*options*/) {
  throw Error("it is text, but no VCD; export the capture as VCD or .sr");
}

}  // namespace lcdcheck::capture
