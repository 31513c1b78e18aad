#pragma once

#include "lcdcheck/harness/plans/questions.hpp"
#include "lcdcheck/harness/plans/steps/session.hpp"

namespace lcdcheck::plans {

// Puts `content` on the glass, and returns how a good unit looks then.
Screen show(Session& session, const Content& content);

// The bytes of a graphic module's RAM that show() uses; 0 on a character module.
std::size_t graphic_ram_needed(const Content& content, const Module& module);

}  // namespace lcdcheck::plans
