#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lcdcheck/reports/record/guess.hpp"
#include "lcdcheck/reports/record/photo.hpp"
#include "lcdcheck/reports/record/screens.hpp"
#include "lcdcheck/reports/record/unit.hpp"
#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/vocabulary/other_device.hpp"

namespace lcdcheck::reports {

// How a whole job ended. Each value is its exit code.
enum class Outcome : std::uint8_t { kPass = 0, kFail = 1, kError = 2, kInconclusive = 3 };

// "pass", "fail", "error" or "inconclusive".
std::string_view name_of(Outcome outcome);
// The one that matters more: an error, then a failure, then inconclusive.
Outcome worse_of(Outcome one, Outcome other);

struct RuleResult {
  Rule rule = Rule::kWriteCycle;
  Verdict verdict = Verdict::kNotExercised;
  Blame blame = Blame::kHost;
  bool waived = false;
  // Of the interval with the least margin, or of the spec where none was measured.
  std::optional<Duration> limit;
  Bound bound = Bound::kMinimum;
  std::optional<Duration> worst;
  std::optional<Duration> margin;  // negative where `worst` is past the limit
  std::uint64_t checked = 0;
  std::uint64_t failed = 0;
  std::uint64_t inconclusive = 0;
  std::optional<Frequency> deciding_rate;  // a sample rate that could settle an inconclusive one
  std::string source;
  // In place of `deciding_rate`, where the interval is so near its limit that none would.
  std::optional<Duration> margin_to_add;
  // How far past its limit the worst case was, as a share of that limit. Unset where something
  // other than an interval broke the rule.
  std::optional<double> overshoot;
  std::optional<Effect> effect;  // where it is broken
  std::string effect_reason;
  std::string excuse;        // why the verdict policy does not count it, unless the user waived it
  bool unconfirmed = false;  // no datasheet confirms any limit that was broken or left in doubt
};

struct MeasuredInterval {
  Instant from;
  Instant to;
  Duration limit{};
  Bound bound = Bound::kMinimum;
  Duration uncertainty{};  // either way
};

// The bus around a finding. The first edge is the state at its start.
struct Waveform {
  SignalSet signals;
  std::vector<Edge> edges;
  Instant end;
  std::optional<std::size_t> gap_after;  // edges were left out between this one and the next
};

struct Finding {
  Rule rule = Rule::kWriteCycle;
  Verdict verdict = Verdict::kFail;  // or inconclusive
  Blame blame = Blame::kHost;
  Instant time;
  std::string message;
  std::string hint;
  std::optional<MeasuredInterval> interval;
  std::optional<Waveform> waveform;
  bool unconfirmed = false;  // no datasheet confirms its limit
};

struct ChannelSummary {
  std::string name;
  std::uint64_t edges = 0;
  std::string signal;  // "E", "DB0..DB7" for a vector, or empty
};

struct CaptureSummary {
  std::string name;
  std::string format;
  std::string digest;  // SHA-256, where it was worked out
  Instant start;
  Duration duration{};
  Duration resolution{};
  std::vector<ChannelSummary> channels;
  std::string inferred_map;          // as for --map, where the wiring came from the traffic
  std::string damage;                // set where only the part before it was judged
  bool is_log = false;               // it lists bytes, and has no waveform
  bool has_times = true;             // if not, the times here only keep the order
  std::vector<Likeness> looks_like;  // from `info`, the likeliest first
};

struct Counts {
  std::uint64_t commands = 0;
  std::uint64_t data_writes = 0;
  std::uint64_t reads = 0;

  std::uint64_t writes() const { return commands + data_writes; }
  std::uint64_t transfers() const { return writes() + reads; }
};

// The slowest oscillator at which every timed wait in the traffic is still long enough.
struct Headroom {
  Frequency slowest_safe;
  Range<Frequency> datasheet;
  std::string limited_by;  // the instruction with the tightest wait
};

// One instruction, as `decode` lists it.
struct Listing {
  Instant time;
  Register target = Register::kInstruction;
  Direction direction = Direction::kWrite;
  std::string bytes;      // in hex, operands first; '?' for a digit that is not known
  std::string operation;  // its name in the spec, or "undefined"
  std::string meaning;
};

// The part of the glass that changed since the last patch. Before the first, every dot is unknown.
struct ScreenPatch {
  int left = 0;
  int top = 0;
  Picture picture;
  std::string text;  // the whole screen's lines, on a character module
};

struct TimelineEntry {
  Listing listing;
  std::uint64_t repeats = 1;         // status reads in a row are one entry, which lists the last
  Instant first;                     // when the first of them came
  std::uint64_t skipped_before = 0;  // instructions left out since the entry before
  bool screen_known = false;         // the patches up to here add up to the screen of this moment
  std::optional<ScreenPatch> patch;
};

struct Timeline {
  std::vector<TimelineEntry> entries;
  std::uint64_t total = 0;  // instructions, kept or not
};

struct ModuleSummary {
  std::string name;
  std::string part_number;
  std::string controller;
  std::string digest;
  Colour background;
  Colour ink;
};

ModuleSummary summarise(const Module& module);

// Everything known about one capture or one unit. Every report format is written from this.
struct Result {
  Outcome outcome = Outcome::kInconclusive;
  std::string reason;  // one sentence: why it is not a pass; for an error, with the cure
  std::string label;   // in a batch: the capture, module or station
  ModuleSummary module;
  std::optional<Bus> bus;
  Voltage supply;
  bool simulated = false;
  bool strict = false;  // warnings counted as errors
  std::optional<CaptureSummary> capture;
  Counts counts;
  std::vector<RuleResult> rules;  // those that apply to this module and bus
  std::vector<Finding> findings;  // the first few of each rule, in time order
  std::optional<Screen> screen;
  std::optional<Instant> screen_time;  // set where the screen is not the final one
  std::optional<Headroom> headroom;
  std::vector<std::string> assumptions;
  Timeline timeline;
  std::optional<UnitTest> unit;  // from `run`
  // What a module that loses what its datasheet lets it lose would show, where that differs.
  std::optional<Screen> likely_screen;
  std::optional<Effect> fail_on;         // a broken rule's effect counts in place of its severity
  std::optional<PhotoReading> photo;     // from `look`, or `verify --photo`
  std::optional<ScreenHistory> history;  // where it was asked for
  std::optional<ScenarioResult> scenario;
  std::vector<OtherDevice> other_devices;  // on the same I2C bus, by address
  std::optional<Guess> guess;              // where the user named no module
};

// The rule's own, or a warning where the limit is unconfirmed.
Severity severity_of(const RuleResult& rule);
Severity severity_of(const Finding& finding);
// Whether the rule's verdict counts towards the outcome.
bool is_binding(const RuleResult& rule, const Result& result);
// Higher for a broken rule with a worse effect, and 0 for any other.
int gravity_of(const RuleResult& rule);
// Puts the worst effect first, and among equals the earliest fault, which is often the cause.
void sort_worst_first(std::vector<const RuleResult*>& rules, const Result& result);

}  // namespace lcdcheck::reports
