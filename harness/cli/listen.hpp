#pragma once

#include "lcdcheck/harness/analysis/verifier.hpp"
#include "lcdcheck/harness/cli/command.hpp"

namespace lcdcheck::cli {

// --fixture, --duration, --exec, --exec-timeout, --save-capture
void declare_listen_options(OptionList& options);

// Judges what the fixture's analyzer sees, and drives nothing. The fixture fills in the supply,
// address and backpack where `options` has none. A station fault gives a Result whose outcome is
// an error; a wrong option or fixture file throws an Error.
reports::Result listen(const Arguments& arguments, const Module& module, analysis::Options options);

}  // namespace lcdcheck::cli
