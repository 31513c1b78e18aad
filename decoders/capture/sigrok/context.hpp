#pragma once

#include <memory>

namespace sigrok {
class Context;
}

namespace lcdcheck::capture {

// The process's one libsigrok context, made on first use and never destroyed: destroying any
// context breaks the devices of every other. Throws an Error if libsigrok cannot start.
std::shared_ptr<sigrok::Context> sigrok_context();

}  // namespace lcdcheck::capture
