#include "lcdcheck/harness/captures/comparison.hpp"

#include <algorithm>

#include "lcdcheck/harness/recognition/candidate.hpp"
#include "lcdcheck/harness/recognition/guess.hpp"
#include "lcdcheck/harness/recognition/signature.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::captures {
namespace {

using reports::Result;

std::vector<Module> load_each(const std::vector<std::string>& names,
                              const ModuleSettings& settings) {
  std::vector<Module> modules;
  modules.reserve(names.size());
  for (const std::string& name : names) {
    modules.push_back(recognition::load_candidate(name, settings));
  }
  return modules;
}

// One that needs a driver of its own is no second source for the plain chips.
bool has_own_driver(const std::string& module) {
  return std::ranges::any_of(recognition::signatures(), [&](const recognition::Signature& one) {
    return one.module == module && one.bus.empty();
  });
}

bool is_error(const Result& result) { return result.outcome == reports::Outcome::kError; }

bool has_traffic(const Result& result) { return result.counts.transfers() != 0; }

bool points_elsewhere(const Result& result) {
  return !has_traffic(result) ||
         std::ranges::count(result.findings, Rule::kAdviceOtherChip, &reports::Finding::rule) != 0;
}

// With `skip_twins`, a module is left out if its wiring could not be found for one just like it.
std::vector<Result> judge_each(const capture::Source& source, const std::vector<Module>& modules,
                               const Job& job, bool skip_twins) {
  std::vector<const Module*> waiting;
  waiting.reserve(modules.size());
  for (const Module& module : modules) {
    waiting.push_back(&module);
  }
  std::vector<Judged> all;
  while (!waiting.empty()) {
    const Module& first = *waiting.front();
    waiting.erase(waiting.begin());
    try {
      for (Judged& judged : verify_together(source, first, waiting, job)) {
        std::erase(waiting, judged.module);
        all.push_back(std::move(judged));
      }
    } catch (const Error& error) {
      all.push_back({&first, error_result(source.name(), first, error.what())});
      std::erase_if(waiting, [&](const Module* other) {
        return skip_twins && other->controller.family == first.controller.family &&
               other->buses == first.buses;
      });
    }
  }
  std::ranges::sort(all, {}, &Judged::module);
  std::vector<Result> results;
  for (Judged& judged : all) {
    judged.result.label = judged.module->name;
    results.push_back(std::move(judged.result));
  }
  return results;
}

// The chips with drivers of their own that the traffic most likely is for.
std::vector<Module> likeliest_others(const capture::Source& source, const ModuleSettings& settings,
                                     const Job& job) {
  std::vector<Module> modules;
  for (const recognition::Lead& lead :
       recognition::guess(source, {settings, job.wiring, job.analysis}).leads) {
    if (!modules.empty() && !lead.is_rival) {
      continue;
    }
    if (lead.glasses.empty() || !has_own_driver(lead.likeness.module)) {
      break;
    }
    modules.push_back(load_module(lead.likeness.module, lead.glasses[lead.glass]));
  }
  return modules;
}

std::vector<Result> judge_likely(const capture::Source& source, const ModuleSettings& settings,
                                 const Job& job) {
  std::vector<std::string> names = built_in_module_names();
  std::erase_if(names, has_own_driver);
  std::vector<Result> results = judge_each(source, load_each(names, settings), job, true);
  if (std::ranges::all_of(results, points_elsewhere)) {
    if (const std::vector<Module> others = likeliest_others(source, settings, job);
        !others.empty()) {
      return judge_each(source, others, job, true);
    }
  }
  return results;
}

}  // namespace

std::vector<Result> compare(const capture::Source& source, const std::vector<std::string>& names,
                            const ModuleSettings& settings, Job job) {
  job.analysis.for_another_module = true;
  std::vector<Result> results = names.empty()
                                    ? judge_likely(source, settings, job)
                                    : judge_each(source, load_each(names, settings), job, false);
  if (std::ranges::all_of(results, is_error)) {
    throw Error("{}", results.front().reason);
  }
  if (names.empty()) {
    const bool any_traffic = std::ranges::any_of(results, has_traffic);
    std::erase_if(results, [&](const Result& one) {
      return is_error(one) || (any_traffic && !has_traffic(one));
    });
  }
  return results;
}

}  // namespace lcdcheck::captures
