#pragma once

#include "lcdcheck/harness/plans/questions.hpp"
#include "lcdcheck/harness/plans/steps/session.hpp"

namespace lcdcheck::plans {

// Puts `content` on the glass, and returns how a good unit looks then.
Screen show(Session& session, const Content& content);

}  // namespace lcdcheck::plans
