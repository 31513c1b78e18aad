#include "lcdcheck/harness/plans/runner.hpp"

#include <algorithm>

#include "lcdcheck/fixtures/bench/driver_settings.hpp"
#include "lcdcheck/harness/plans/conclusion.hpp"
#include "lcdcheck/harness/plans/steps/asking.hpp"
#include "lcdcheck/harness/plans/steps/display.hpp"
#include "lcdcheck/harness/plans/steps/steps.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::plans {
namespace {

using reports::StepResult;

// In the order of StepKind.
constexpr const char* kTestTitles[] = {
    "the module answers",  "walking ones and zeros",          "each address bit selects",
    "March C- over RAM",   "every instruction's effect",      "busy flag and oscillator",
    "data delay and hold", "the controller that was ordered", "size of display RAM",
    "CE, RESET and HALT",
};
static_assert(std::size(kTestTitles) == static_cast<std::size_t>(StepKind::kPattern));

bool is_off_the_record(StepKind kind) {
  return kind == StepKind::kRamSize || kind == StepKind::kControlLines;
}

bool is_for_graphics_only(StepKind kind) {
  return kind == StepKind::kIdentity || is_off_the_record(kind);
}

bool is_first_contact(StepKind kind) {
  return kind == StepKind::kPresence || kind == StepKind::kDataLines;
}

driver::Waiting waiting_for(const fixtures::BenchInfo& bench, const Job& job) {
  if (!job.waits) {
    return fixtures::driver_settings(bench).waiting;
  }
  return job.waits == Waits::kPolled ? driver::Waiting::kPolled : driver::Waiting::kTimed;
}

StepResult named(StepResult result, const StepResult& names) {
  result.id = names.id;
  result.title = names.title;
  result.defect_class = names.defect_class;
  result.bus_time = names.bus_time;
  return result;
}

}  // namespace

Runner::Runner(const Module& module, fixtures::Bench& bench, const Job& job, Recording& recording)
    : job_(job),
      bench_(bench),
      recording_(recording),
      port_(bench),
      driver_(module, port_, fixtures::driver_settings(bench.info())),
      session_{module, bench.info(), port_, driver_, symptoms_, waiting_for(bench.info(), job), {},
               {}} {
  list_entries();
}

void Runner::list_entries() {
  const Module& module = session_.module;
  const auto add = [&](StepKind kind, const Prompt& names, bool asks) {
    StepResult result = step_result(Verdict::kNotExercised, "the test ended before this step");
    result.id = names.id;
    result.title = names.title;
    result.defect_class = names.defect_class;
    entries_.push_back({kind, asks ? std::optional(names) : std::nullopt, std::move(result)});
  };
  const auto add_test = [&](const Step& step) {
    Prompt names;
    names.id = step.id;
    names.title =
        step.title.empty() ? kTestTitles[static_cast<std::size_t>(step.kind)] : step.title;
    names.defect_class = defect_class_of(step, module);
    add(step.kind, names, false);
  };
  // Nothing else means anything without these two, so every plan has them.
  const std::vector<Step>& steps = job_.plan.steps;
  for (const auto& [kind, id] :
       {std::pair{StepKind::kPresence, "presence"}, {StepKind::kDataLines, "data-lines"}}) {
    Step implied;
    implied.kind = kind;
    implied.id = id;
    if (std::none_of(steps.begin(), steps.end(),
                     [&](const Step& step) { return step.kind == implied.kind; })) {
      add_test(implied);
    }
  }
  for (const Step& step : steps) {
    for (const Prompt& prompt : prompts_of(step, module)) {
      add(step.kind, prompt, true);
    }
    if (!step.asks() && (session_.is_graphic() || !is_for_graphics_only(step.kind))) {
      add_test(step);
    }
  }
}

void Runner::run() {
  make_contact();
  for (Entry& entry : entries_) {
    if (!is_off_the_record(entry.kind)) {
      perform(entry);
    }
  }
  // A picture of the plan's own stays, for --screen and --expect-text.
  if (!(content_ && content_was_subject_) && !symptoms_.bad_contact) {
    display(caption({"lcdcheck", session_.module.part_number}, session_.module));
  }
  bench_.catch_up();
  if (symptoms_.bad_contact) {
    recording_.close();
    diagnosis::look_closer(session_.module, session_.bench, driver_, port_, *symptoms_.bad_contact);
    look_for_crawling_oscillator(session_);
  }
  const std::optional<Content> last_shown = content_;
  for (Entry& entry : entries_) {
    if (is_off_the_record(entry.kind)) {
      recording_.close();
      perform(entry);
    }
  }
  if (last_shown) {
    display(*last_shown);
  }
  symptoms_.shows_nothing_right = pictures_wrong_ > 1 && pictures_right_ == 0;
}

void Runner::make_contact() {
  signature_ = diagnosis::probe(session_.module, driver_);
  if (judge_presence(session_, signature_).verdict == Verdict::kFail ||
      judge_data_lines(signature_).verdict == Verdict::kFail) {
    symptoms_.bad_contact = signature_;
  } else {
    fit_waits_to_unit(session_);
  }
  entries_.front().result.bus_time = port_.elapsed();
}

void Runner::perform(Entry& entry) {
  session_.progress = [&](double done) {
    if (job_.progress) {
      job_.progress(entry.result.title, done);
    }
  };
  session_.progress(0);
  // The looks of a unit that is dead still count in their own defect class.
  const bool needs_contact = entry.prompt ? entry.prompt->content && entry.prompt->is_about_content
                                          : !is_first_contact(entry.kind);
  if (needs_contact && symptoms_.bad_contact) {
    entry.result.message = "skipped, because the module does not answer properly";
    return;
  }
  const Duration began = port_.elapsed();
  StepResult result = entry.prompt ? put_question(*entry.prompt) : test(entry.kind);
  heed_trouble(result);
  entry.result.bus_time += port_.elapsed() - began;
  entry.result = named(std::move(result), entry.result);
  entry.ran = true;
}

StepResult Runner::test(StepKind kind) {
  if (kind == StepKind::kPresence) {
    return judge_presence(session_, signature_);
  }
  if (!driver_.can_read() && kind != StepKind::kInstructions) {
    return step_result(Verdict::kNotObservable, "the module cannot be read on this bench");
  }
  if (kind != StepKind::kDataLines && kind != StepKind::kReadTiming) {
    content_.reset();
  }
  switch (kind) {
    case StepKind::kDataLines:
      return judge_data_lines(signature_);
    case StepKind::kAddressLines:
      return test_address_lines(session_);
    case StepKind::kMarch:
      return test_march(session_);
    case StepKind::kInstructions:
      return session_.is_graphic() ? test_graphic_instructions(session_)
                                   : test_character_instructions(session_);
    case StepKind::kIdentity:
      return test_graphic_identity(session_);
    case StepKind::kRamSize:
      return test_ram_size(session_);
    case StepKind::kControlLines:
      return test_control_lines(session_);
    case StepKind::kExecutionTimes:
      programmed_brackets_ = sample_execution_times(session_);
      return {};  // judged in steps(), like the read timing
    default:
      return {};
  }
}

StepResult Runner::put_question(const Prompt& prompt) {
  if (prompt.content && !symptoms_.bad_contact) {
    display(*prompt.content);
    content_was_subject_ = prompt.is_about_content;
  }
  const bool compares = prompt.content && prompt.is_about_content;
  StepResult result = ask(prompt, compares ? expected_ : std::nullopt, session_.module, job_);
  if (result.shown) {
    const std::vector<Dot>& dots = result.shown->picture.dots;
    if (std::any_of(dots.begin(), dots.end(), [](Dot dot) { return dot != Dot::kOff; })) {
      pictures_right_ += result.verdict == Verdict::kPass ? 1 : 0;
      pictures_wrong_ += result.verdict == Verdict::kFail ? 1 : 0;
    }
  }
  return result;
}

void Runner::display(const Content& content) {
  if (content_ != content) {
    expected_ = show(session_, content);
    content_ = content;
  }
}

void Runner::heed_trouble(StepResult& result) {
  const driver::Trouble trouble = std::exchange(session_.trouble, {});
  if (trouble.timeouts + trouble.unacknowledged + trouble.held_low > 0) {
    result.verdict = Verdict::kFail;
    result.message = trouble.timeouts > 0 ? "the module stayed busy during this step"
                                          : "the module stopped acknowledging during this step";
  } else if (trouble.overruns > 0) {
    throw StationFault(
        "the station sent a byte while the module was still busy; test again with "
        "--waits polled");
  }
}

bool Runner::has_evidence_of_unit() const {
  return driver_.can_read() || symptoms_.bad_contact || pictures_right_ + pictures_wrong_ > 0;
}

std::vector<StepResult> Runner::steps(const reports::Result& judged) {
  const bool captured = session_.bench.captured.any();
  std::vector<StepResult> results;
  for (const Entry& entry : entries_) {
    const bool is_open = entry.ran && entry.result.verdict == Verdict::kNotExercised;
    if (entry.kind == StepKind::kExecutionTimes && is_open) {
      results.push_back(
          named(judge_execution_times(session_.module,
                                      captured ? recording_.busy_brackets() : programmed_brackets_,
                                      captured, symptoms_),
                entry.result));
    } else if (entry.kind == StepKind::kReadTiming && (is_open || symptoms_.bad_contact)) {
      // Late data explains a bad contact; a bus that nobody drove proves nothing.
      const StepResult timing = judge_read_timing(judged, symptoms_);
      const bool counts = is_open || timing.verdict == Verdict::kFail;
      results.push_back(counts ? named(timing, entry.result) : entry.result);
    } else {
      results.push_back(entry.result);
    }
  }
  if (!has_evidence_of_unit()) {
    StepResult glass = step_result(
        Verdict::kInconclusive,
        fmt::format("{} is write-only on this bench, so the bus cannot show that it works; have "
                    "someone look at the glass with --plan incoming",
                    session_.module.name));
    glass.id = "glass";
    glass.title = "a look at the glass";
    glass.defect_class = defect_class_of({}, session_.module);
    results.push_back(std::move(glass));
  }
  return results;
}

}  // namespace lcdcheck::plans
