#include <cstdio>
#include <map>

#include "lcdcheck/harness/annotations/annotated_vcd.hpp"
#include "lcdcheck/harness/annotations/annotation.hpp"
#include "lcdcheck/harness/cli/capture_options.hpp"
#include "lcdcheck/harness/cli/shared_options.hpp"
#include "lcdcheck/reports/formats/listing.hpp"
#include "lcdcheck/reports/formats/wording.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/output_file.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::cli::decode_command {
namespace {

// Prints each instruction as it is decoded, so that a long capture takes no memory.
class Lister final : public analysis::Observer {
 public:
  explicit Lister(reports::ListingFormat format) : format_(format) {
    output_.write(reports::listing_heading(format));
  }

  void on_transfer(const Transfer& /*transfer*/, const rules::ControllerJudge& judge,
                   const rules::Ledger& ledger) override {
    const std::optional<reports::Listing> listing = judge.listing();
    if (listing && ledger.covers(listing->time)) {
      row_.clear();
      reports::append_listing_row(row_, *listing, format_);
      output_.write(row_);
    }
  }

  void finish() { output_.commit(); }

 private:
  reports::ListingFormat format_;
  std::string row_;
  OutputFile output_{"-"};
};

void declare(OptionList& options) {
  declare_module_options(options);
  declare_capture_options(options);
  options.value("format", "text|csv|jsonl|vcd",
                "How to list them; text by default. vcd is the waveform for GTKWave, with the "
                "instructions and findings as string signals.");
}

void note(const std::string& text) {
  std::fprintf(stderr, "lcdcheck: %s\n", printable(text).c_str());
}

reports::Result decode(const Arguments& arguments) {
  const captures::Subject subject = subject_from(arguments);
  captures::Job job = capture_job_from(arguments);
  const capture::Source source(arguments.operands().front(), job.reading);
  const std::vector<std::string> formats{"text", "csv", "jsonl", "vcd"};
  const std::size_t format = choose("format", arguments.text("format").value_or("text"), formats);
  if (formats[format] == "vcd") {
    job.analysis.findings_per_rule = annotations::kFindingsPerRule;
    annotations::AnnotatedVcd waveform("-", job.analysis.from, job.analysis.to);
    reports::Result result = captures::verify(source, subject, job, &waveform);
    waveform.write(result);
    return result;
  }
  Lister lister(static_cast<reports::ListingFormat>(format));
  reports::Result result = captures::verify(source, subject, job, &lister);
  lister.finish();
  return result;
}

reports::Outcome run(const Arguments& arguments) {
  const reports::Result result = decode(arguments);
  if (result.guess) {
    note(reports::describe(*result.guess));
  }
  if (!result.capture->has_times) {
    note("the log has no times, so those listed only keep the order");
  }
  if (!result.capture->inferred_map.empty()) {
    note("wiring found from the traffic: --map " + result.capture->inferred_map);
  }
  // These change how far the listing can be trusted; `verify` has the rest.
  std::map<Rule, std::uint64_t> seen;
  for (const reports::Finding& finding : result.findings) {
    if (++seen[finding.rule] > rules::kFindingsPerRule + 1) {
      continue;  // only the waveform has room for so many
    }
    if (finding.rule == Rule::kAdviceWiring) {
      note(finding.message + " " + finding.hint);
    } else if (finding.rule == Rule::kNibbleSync || finding.rule == Rule::kCaptureSampleRate ||
               finding.rule == Rule::kCaptureComplete || finding.rule == Rule::kSerialPartialByte) {
      note(fmt::format("at {}: {}", to_string(finding.time), finding.message));
    }
  }
  if (result.counts.transfers() == 0) {
    note(result.reason);
    return reports::Outcome::kInconclusive;
  }
  if (result.guess && !result.guess->picked) {
    for (const reports::Likeness& candidate : result.guess->candidates) {
      note(fmt::format("for the {}, add --module {}", candidate.chip, candidate.module));
    }
    return reports::Outcome::kInconclusive;
  }
  return result.capture->damage.empty() ? reports::Outcome::kPass : reports::Outcome::kInconclusive;
}

const Registration kRegistration({
    .name = "decode",
    .operands = "CAPTURE [--module M]",
    .summary = "List a capture's instructions, with time, bytes and meaning.",
    .example = "lcdcheck decode customer.sr --module rc1602e\n"
               "lcdcheck decode customer.sr --module rc1602e --from 1.2s --format csv\n"
               "lcdcheck decode customer.sr --module rc1602e --format vcd > annotated.vcd",
    .fewest_operands = 1,
    .most_operands = 1,
    .declare = declare,
    .run = run,
});

}  // namespace
}  // namespace lcdcheck::cli::decode_command
