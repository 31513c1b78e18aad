#pragma once

#include "lcdcheck/harness/plans/steps/session.hpp"

// The unattended steps. Each finds the module initialised, leaves it so, and notes its symptoms.
namespace lcdcheck::plans {

// These two read the probe's result.
reports::StepResult judge_presence(const Session& session, const diagnosis::Signature& signature);
reports::StepResult judge_data_lines(const diagnosis::Signature& signature);

reports::StepResult test_address_lines(Session& session);
reports::StepResult test_march(Session& session);

// On a bus that cannot be read, this still sends every instruction.
reports::StepResult test_character_instructions(Session& session);
reports::StepResult test_graphic_instructions(Session& session);
reports::StepResult test_graphic_identity(Session& session);

// These two break the bus rules on purpose, so they must stay out of the judged capture.
reports::StepResult test_ram_size(Session& session);
reports::StepResult test_control_lines(Session& session);

}  // namespace lcdcheck::plans
