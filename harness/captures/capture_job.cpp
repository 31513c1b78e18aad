#include "lcdcheck/harness/captures/capture_job.hpp"

#include <algorithm>
#include <iterator>

#include "lcdcheck/harness/analysis/verdict_inputs.hpp"
#include "lcdcheck/harness/captures/pass.hpp"
#include "lcdcheck/harness/probes/understanding.hpp"
#include "lcdcheck/harness/recognition/recognition.hpp"
#include "lcdcheck/harness/rules/late_evidence.hpp"
#include "lcdcheck/harness/wiring/map_text.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::captures {
namespace {

Pass run_pass(const capture::Source& source, const Module& module, const wiring::Wiring& wiring,
              const Job& job, analysis::Observer* observer) {
  return std::move(run_passes(source, *source.open(), {&module}, wiring, job, observer).front());
}

void advise_wiring(reports::Result& result, const std::string& options) {
  constexpr Rule kRule = Rule::kAdviceWiring;
  std::erase_if(result.rules, [](const reports::RuleResult& one) { return one.rule == kRule; });
  rules::add_case(
      result, kRule, Verdict::kFail,
      {"With these channels the traffic decodes to nonsense, but with another wiring it "
       "makes sense. Either the probes or the display's own wires are crossed.",
       fmt::format("Run again with {}", options)});
}

capture::Thresholds thresholds_for(const Module& module, const Job& job) {
  const Electrical& electrical = module.electrical;
  const Voltage supply = job.analysis.supply.value_or(*electrical.supply.typical);
  return job.reading.thresholds.value_or(capture::Thresholds{
      electrical.input_low.value.at(supply), electrical.input_high.value.at(supply)});
}

// Says so if the analog channels switch, but not through the module's input levels.
std::optional<std::string> explain_weak_levels(const capture::Source& source, const Module& module,
                                               const Job& job) {
  if (job.reading.thresholds || !source.open()->header().analog) {
    return std::nullopt;
  }
  const auto edges_through = [&](capture::Thresholds thresholds) {
    std::uint64_t edges = 0;
    for (const auto& channel : describe(source.with(thresholds)).channels) {
      edges += channel.edges;
    }
    return edges;
  };
  const capture::Thresholds own = thresholds_for(module, job);
  if (edges_through({Voltage{1400}, Voltage{1600}}) <= 2 * edges_through(own)) {
    return std::nullopt;
  }
  return fmt::format(
      "The signals cross 1.5 V, but do not reach the module's input levels of {} and {}, which may "
      "be the fault: a 3.3 V host may need a level shifter. Add --threshold 1.5V to decode them "
      "all the same.",
      to_string(own.low), to_string(own.high));
}

wiring::Wiring find_wiring(const capture::Source& source, const capture::Header& header,
                           const Module& module, const Job& job) {
  try {
    return wiring::resolve(source, header, module, job.wiring);
  } catch (const Error& error) {
    if (const auto cause = explain_weak_levels(source, module, job)) {
      throw Error("{}: {}", source.name(), *cause);
    }
    if (const auto other = recognition::contradiction(recognition::recognise(source, header),
                                                      module, job.wiring.bus)) {
      const Explanation explanation = recognition::explain(*other, module);
      throw Error("{}. {} {}", error.what(), explanation.message, explanation.hint);
    }
    throw;
  }
}

probes::Understanding examine(const capture::Source& source, const capture::Header& header,
                              const Module& module, const wiring::Wiring& wiring, const Job& job,
                              const Pass& pass) {
  const auto judge_filtered = [&](Duration glitch_width) {
    Job filtered = job;
    filtered.analysis.glitch_filter = glitch_width;
    filtered.analysis.keep_evidence = false;
    Pass again = run_pass(source, module, wiring, filtered, nullptr);
    return probes::Filtered{std::move(again.result), again.lines->fingerprint()};
  };
  const SignalSet mapped = wiring::parse_map(job.wiring.map, header).settled();
  return probes::examine(
      {module, job.analysis, header, wiring, mapped, pass.result, *pass.meter, *pass.lines}, source,
      judge_filtered);
}

bool is_silent(const reports::Result& result) { return result.counts.transfers() == 0; }

// Returns whether the traffic is for another chip.
bool advise_other_chip(reports::Result& result, const Module& module,
                       const std::vector<recognition::Match>& matches) {
  const std::optional<recognition::Match> other =
      recognition::contradiction(matches, module, result.bus);
  if (other) {
    Explanation explanation = recognition::explain(*other, module);
    explanation.hint +=
        " If the module is what you named, the firmware uses the wrong driver; --waive "
        "advice.other_chip judges it all the same.";
    rules::add_case(result, Rule::kAdviceOtherChip, Verdict::kFail, explanation, other->when);
  } else if (!is_silent(result)) {
    rules::add_case(result, Rule::kAdviceOtherChip, Verdict::kPass);
  }
  return other.has_value();
}

// Asks whether the pass understood the capture, and gives the verdict.
reports::Result conclude(const capture::Source& source, const capture::Header& header,
                         const Module& module, wiring::Wiring wiring, const Job& job, Pass pass,
                         analysis::Observer* observer) {
  probes::Understanding found = examine(source, header, module, wiring, job, pass);
  const auto is_named = [&](capture::Wire wire) { return wiring.uses(wire); };
  // With some of the same wires it would only overlook the line that keeps the module silent.
  if (found.better && is_silent(pass.result) &&
      std::ranges::none_of(wires_of(*found.better), is_named) && job.wiring.map.empty() &&
      !job.wiring.bus) {
    // The names were another device's.
    wiring = *found.better;
    pass = run_pass(source, module, wiring, job, observer);
    found = examine(source, header, module, wiring, job, pass);
  }
  // A wiring that was guessed, and shows no command, may be reading another chip's bus as text.
  // After a whole init the bus is settled, whatever doubt there is about a probe.
  const bool understood =
      pass.meter->saw_init() || (found.doubts.empty() && !found.better &&
                                 (!wiring.inferred || pass.result.counts.commands != 0));
  // One bridge's bytes can make sense as another's, but then they break some rule.
  const bool is_sure = pass.result.outcome == reports::Outcome::kPass;
  const recognition::Decoded decoded{pass.transcript.get(), understood,
                                     is_sure ? &pass.result.other_devices : nullptr};
  const bool other =
      !found.carries_nothing &&
      advise_other_chip(pass.result, module, recognition::recognise(source, header, decoded));
  verdict::Inputs inputs = analysis::verdict_inputs(job.analysis);
  // Another chip explains nonsense better than crossed wires do.
  if (found.better && !other) {
    wiring::Wiring spelled = *found.better;
    // Left unsaid, these would be found by name again.
    spelled.tied =
        spelled.tied | ((wiring.captured() - spelled.captured()) & signals_of(spelled.bus));
    inputs.better_wiring =
        fmt::format("--bus {} {}", name_of(spelled.bus), to_map_option(spelled, header));
    advise_wiring(pass.result, inputs.better_wiring);
  } else if (is_silent(pass.result)) {
    inputs.why_silent = explain_weak_levels(source, module, job).value_or("");
  }
  probes::record(found.doubts, pass.result);
  verdict::decide(pass.result, inputs);
  return std::move(pass.result);
}

// Whether a search for the other module's wiring could only find the same.
bool shares_wiring(const Module& other, const Module& module, Bus bus) {
  return other.controller.family == module.controller.family &&
         other.glass.panel.chip_lines == module.glass.panel.chip_lines && other.supports(bus) &&
         (description_of(bus).strobing || other.buses == module.buses);
}

}  // namespace

reports::Result verify(const capture::Source& given, const Module& module, const Job& job,
                       analysis::Observer* observer) {
  return std::move(verify_together(given, module, {}, job, observer).front().result);
}

std::vector<Judged> verify_together(const capture::Source& given, const Module& module,
                                    const std::vector<const Module*>& others, const Job& job,
                                    analysis::Observer* observer) {
  const capture::Source source = given.with(thresholds_for(module, job));
  const std::unique_ptr<capture::Reader> reader = source.open();
  const capture::Header& header = reader->header();
  const wiring::Wiring wiring = find_wiring(source, header, module, job);
  std::vector<const Module*> modules{&module};
  // Each module cuts analog channels at its own levels.
  std::ranges::copy_if(others, std::back_inserter(modules), [&](const Module* other) {
    return !header.analog && shares_wiring(*other, module, wiring.bus);
  });
  std::vector<Judged> all;
  for (Pass& pass : run_passes(source, *reader, modules, wiring, job, observer)) {
    const Module* one = modules[all.size()];
    all.push_back({one, conclude(source, header, *one, wiring, job, std::move(pass),
                                 all.empty() ? observer : nullptr)});
  }
  const std::string digest = job.with_digest ? source.digest() : "";
  for (Judged& judged : all) {
    judged.result.capture->digest = digest;
  }
  return all;
}

reports::Result error_result(const std::string& name, const Module& module, std::string reason) {
  return {.outcome = reports::Outcome::kError,
          .reason = std::move(reason),
          .label = name,
          .module = reports::summarise(module),
          .supply = *module.electrical.supply.typical};
}

}  // namespace lcdcheck::captures
