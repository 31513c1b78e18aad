#pragma once

#include "lcdcheck/harness/plans/questions.hpp"
#include "lcdcheck/harness/plans/unit_test.hpp"

namespace lcdcheck::plans {

// Puts the question to the job's inspector, while the glass should look like `expected`.
reports::StepResult ask(const Prompt& prompt, const std::optional<Screen>& expected,
                        const Module& module, const Job& job);

}  // namespace lcdcheck::plans
