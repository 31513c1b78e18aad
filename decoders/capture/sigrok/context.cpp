#include "lcdcheck/decoders/capture/sigrok/context.hpp"

#include <libsigrokcxx/libsigrokcxx.hpp>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {

std::shared_ptr<sigrok::Context> sigrok_context() {
  try {
    static const auto* const context = new std::shared_ptr(sigrok::Context::create());
    return *context;
  } catch (const sigrok::Error& error) {
    throw Error("libsigrok could not start ({}); check that libusb works on this machine",
                error.what());
  }
}

}  // namespace lcdcheck::capture
