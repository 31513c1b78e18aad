#include "lcdcheck/harness/captures/subject.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "lcdcheck/harness/analysis/verdict_inputs.hpp"
#include "lcdcheck/harness/recognition/glass.hpp"
#include "lcdcheck/harness/recognition/guess.hpp"
#include "lcdcheck/harness/rules/late_evidence.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/shell_word.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::captures {
namespace {

using recognition::Lead;
using reports::Likeness;
using reports::Result;

std::string size_text(Size size) { return fmt::format("{}x{}", size.width, size.height); }

recognition::Guess guess_for(const capture::Source& source, const ModuleSettings& settings,
                             const Job& job) {
  return recognition::guess(source, {settings, job.wiring, job.analysis});
}

Likeness likeness_of(const Lead& lead, const capture::Source& source, const Job& job,
                     const ModuleSettings& given) {
  Likeness likeness = lead.likeness;
  if (lead.glasses.empty()) {
    return likeness;
  }
  const ModuleSettings& settings = lead.glasses[lead.glass];
  if (settings.size) {
    likeness.size = size_text(*settings.size);
  } else {
    const Glass glass = load_module(likeness.module).glass;
    likeness.size = size_text(glass.graphic ? glass.dots : glass.cells);
  }
  if (!given.size) {
    likeness.grounds.push_back(fmt::format(
        "The glass is not on the bus; {}{} is the commonest that the traffic suits.", likeness.size,
        settings.font && !given.font ? fmt::format(" with the {} font", size_text(*settings.font))
                                     : ""));
  }
  likeness.command = fmt::format(
      "lcdcheck verify {} --module {} --size {}{}{}{}",
      source.name() == "standard input" ? "-" : shell_word(source.name()), likeness.module,
      likeness.size, settings.font ? " --font " + size_text(*settings.font) : "",
      settings.ram_size ? fmt::format(" --ram-size {}", *settings.ram_size) : "", job.as_options);
  return likeness;
}

std::string declined(const Likeness& likeness) {
  return fmt::format("the traffic looks like that of the {}, which lcdcheck cannot judge. {}",
                     likeness.chip, join(likeness.grounds, " "));
}

const Lead& first_lead(const recognition::Guess& guess, const capture::Source& source) {
  if (guess.leads.empty()) {
    throw Error("{}", guess.problem);
  }
  if (guess.leads.front().glasses.empty()) {
    throw Error("{}: {}", source.name(), declined(guess.leads.front().likeness));
  }
  return guess.leads.front();
}

// The glass was chosen on the start of the capture, and the rest may show that it is another.
Result judge_lead(const capture::Source& source, Lead& lead, bool saw_all, const Job& job,
                  analysis::Observer* observer) {
  const auto judge = [&](const ModuleSettings& glass, analysis::Observer* watcher) {
    return verify(source, load_module(lead.likeness.module, glass), job, watcher);
  };
  const std::size_t taken = lead.glass;
  Result result = judge(lead.glasses[taken], observer);
  const bool expects_a_size = !job.analysis.expected_screen.empty();
  const bool is_in_doubt =
      (recognition::misfits_in(result) > lead.misfits && (!saw_all || expects_a_size)) ||
      (!saw_all && recognition::shorter_glass(lead.glasses, taken, result));
  if (!is_in_doubt) {
    return result;
  }
  recognition::Fitted fitted =
      recognition::fit_glass(lead.glasses, true, [&](const ModuleSettings& glass) {
        return &glass == &lead.glasses[taken] ? result : judge(glass, nullptr);
      });
  lead.glass = fitted.glass;
  return std::move(fitted.result);
}

// With the warnings of faults that ruin the display.
std::vector<Rule> violations_in(const Result& result) {
  std::vector<Rule> rules;
  for (const reports::RuleResult& rule : result.rules) {
    if (rule.verdict == Verdict::kFail &&
        (is_binding(rule, result) || rule.effect == Effect::kCorrupts)) {
      rules.push_back(rule.rule);
    }
  }
  return rules;
}

// Their character ROMs may differ, which no verdict rests on.
bool are_judged_alike(const Result& one, const Result& other) {
  return one.outcome == other.outcome && violations_in(one) == violations_in(other) &&
         one.screen.has_value() == other.screen.has_value() &&
         (!one.screen || one.screen->codes == other.screen->codes);
}

std::string describe_verdict(const Likeness& likeness, const Result& result) {
  std::vector<std::string> ids;
  for (const Rule rule : violations_in(result)) {
    ids.emplace_back(name_of(rule));
  }
  return fmt::format("as the {} with {} glass, {}{}", likeness.chip, likeness.size,
                     name_of(result.outcome), ids.empty() ? "" : " (" + join(ids, ", ") + ")");
}

Result verify_as_guessed(const capture::Source& source, const ModuleSettings& given, const Job& job,
                         analysis::Observer* observer) {
  recognition::Guess guess = guess_for(source, given, job);
  first_lead(guess, source);
  Result result = judge_lead(source, guess.leads.front(), guess.saw_all, job, observer);
  reports::Guess said{{likeness_of(guess.leads.front(), source, job, given)}, true};
  said.candidates.front().bus = result.bus;
  std::vector<std::string> verdicts{describe_verdict(said.candidates.front(), result)};
  Job plain = job;
  plain.analysis.keep_evidence = plain.with_digest = false;
  for (Lead& lead : guess.leads) {
    if (!lead.is_rival) {
      continue;
    }
    try {
      const Result other = judge_lead(source, lead, guess.saw_all, plain, nullptr);
      said.candidates.push_back(likeness_of(lead, source, job, given));
      verdicts.push_back(describe_verdict(said.candidates.back(), other));
      said.picked = said.picked && are_judged_alike(result, other);
    } catch (const Error&) {
      // What the user gave, such as the size or the supply, rules this chip out.
      continue;
    }
  }
  if (const Lead& first = guess.leads.front(); first.is_tenuous && !first.is_signed) {
    rules::add_case(result, Rule::kCaptureUnderstood, Verdict::kFail,
                    {"Both the chip and the wiring are guesses, and the capture has no init and no "
                     "text to bear them out.",
                     "Name the chip with --module, or the channels with --map; or capture again "
                     "from before power-on."});
    verdict::decide(result, analysis::verdict_inputs(job.analysis));
  } else if (!said.picked) {
    rules::add_case(result, Rule::kCaptureUnderstood, Verdict::kFail,
                    {fmt::format("It fits more than one chip, and they differ in the verdict or "
                                 "the screen: {}.",
                                 join(verdicts, "; ")),
                     "Find the chip in the module's datasheet, and name it with --module."});
    verdict::decide(result, analysis::verdict_inputs(job.analysis));
  }
  result.guess = std::move(said);
  return result;
}

// A chip for which the traffic makes better sense than it did for `named`.
std::optional<Likeness> find_another(const capture::Source& source, const Module& named,
                                     const Job& job, bool was_deaf) {
  // The user's --bus may be the named module's, and no other's.
  Job open = job;
  open.wiring.bus.reset();
  try {
    const recognition::Guess guess = guess_for(source, {}, open);
    if (guess.leads.empty() || !guess.leads.front().is_firm ||
        guess.leads.front().glasses.empty()) {
      return std::nullopt;
    }
    const Lead& lead = guess.leads.front();
    const Module other = load_module(lead.likeness.module, lead.glasses[lead.glass]);
    const bool differs = other.controller.family != named.controller.family ||
                         !named.supports(lead.likeness.bus.value_or(named.buses.front())) ||
                         other.glass.panel.chip_count() > named.glass.panel.chip_count();
    // On the same bus, a relative of the named chip is no news unless it was out of earshot.
    const bool is_news = other.controller.name != named.controller.name &&
                         (lead.is_signed || (was_deaf && other.controller.i2c));
    return differs || is_news ? std::optional(likeness_of(lead, source, open, {})) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::string advise(const Likeness& other) {
  return fmt::format("\nThe traffic suits the {}. To judge it as that, run:\n  {}", other.chip,
                     other.command);
}

Result verify_as_named(const capture::Source& source, const Module& module, const Job& job,
                       analysis::Observer* observer) {
  Result result;
  try {
    result = verify(source, module, job, observer);
  } catch (const Error& error) {
    if (const auto other = find_another(source, module, job, false)) {
      throw Error("{}{}", error.what(), advise(*other));
    }
    throw;
  }
  const auto stands = [&](Rule rule) {
    const auto found = std::ranges::find(result.rules, rule, &reports::RuleResult::rule);
    return found != result.rules.end() && found->failed + found->inconclusive != 0 &&
           !found->waived;
  };
  const bool is_silent =
      result.counts.writes() == 0 && !analysis::verdict_inputs(job.analysis).narrowed;
  if (stands(Rule::kAdviceOtherChip) || stands(Rule::kCaptureUnderstood) || is_silent) {
    if (const auto other = find_another(source, module, job, is_silent)) {
      result.reason += advise(*other);
    }
  }
  return result;
}

}  // namespace

Result verify(const capture::Source& source, const Subject& subject, const Job& job,
              analysis::Observer* observer) {
  return subject.module ? verify_as_named(source, *subject.module, job, observer)
                        : verify_as_guessed(source, subject.settings, job, observer);
}

Module module_for(const capture::Source& source, const Subject& subject, const Job& job) {
  if (subject.module) {
    return *subject.module;
  }
  const recognition::Guess guess = guess_for(source, subject.settings, job);
  const Lead& lead = first_lead(guess, source);
  return load_module(lead.likeness.module, lead.glasses[lead.glass]);
}

std::vector<Likeness> looks_like(const capture::Source& source, const Job& job) {
  std::vector<Likeness> found;
  for (const Lead& lead : guess_for(source, {}, job).leads) {
    if (lead.has_traffic) {
      found.push_back(likeness_of(lead, source, job, {}));
    }
  }
  return found;
}

Result error_result(const std::string& name, const Subject& subject, std::string reason) {
  return subject.module
             ? error_result(name, *subject.module, std::move(reason))
             : Result{
                   .outcome = reports::Outcome::kError, .reason = std::move(reason), .label = name};
}

}  // namespace lcdcheck::captures
