#pragma once

#include <optional>

#include "lcdcheck/harness/plans/questions.hpp"
#include "lcdcheck/harness/plans/recording.hpp"

namespace lcdcheck::plans {

// Takes one unit through a plan's steps.
class Runner {
 public:
  // All four must outlive the runner.
  Runner(const Module& module, fixtures::Bench& bench, const Job& job, Recording& recording);

  // A StationFault that escapes leaves the remaining steps not exercised.
  void run();
  // The steps in the plan's order, with those that are judged from the capture filled in.
  std::vector<reports::StepResult> steps(const reports::Result& judged);

  const diagnosis::Symptoms& symptoms() const { return symptoms_; }
  Duration bus_time() const { return port_.elapsed(); }

 private:
  struct Entry {
    StepKind kind;
    std::optional<Prompt> prompt;
    reports::StepResult result;
    bool ran = false;
  };

  void list_entries();
  void make_contact();
  void perform(Entry& entry);
  reports::StepResult test(StepKind kind);
  reports::StepResult put_question(const Prompt& prompt);
  void display(const Content& content);
  void heed_trouble(reports::StepResult& result);
  bool has_evidence_of_unit() const;

  const Job& job_;
  fixtures::Bench& bench_;
  Recording& recording_;
  StationPort port_;
  driver::Driver driver_;
  diagnosis::Symptoms symptoms_;
  Session session_;
  std::vector<Entry> entries_;
  diagnosis::Signature signature_;
  BusyBrackets programmed_brackets_;
  std::optional<Content> content_;    // what is on the glass, if a test has not overwritten it
  bool content_was_subject_ = false;  // of a question, and not its backdrop
  std::optional<Screen> expected_;
  unsigned pictures_right_ = 0;  // of those with lit dots
  unsigned pictures_wrong_ = 0;
};

}  // namespace lcdcheck::plans
