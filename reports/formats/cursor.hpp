#pragma once

#include "lcdcheck/spec/vocabulary/screen.hpp"

namespace lcdcheck::reports {

// The screen's dots with its cursor. One that blinks is an underline too, so that the character
// stays readable.
Picture with_cursor(const Screen& screen);

}  // namespace lcdcheck::reports
