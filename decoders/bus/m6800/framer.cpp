#include "lcdcheck/decoders/bus/m6800/framer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "lcdcheck/decoders/bus/m6800/nibble_phase.hpp"
#include "lcdcheck/spec/model/module_bus.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::bus::parallel {
namespace {

constexpr std::size_t kLookahead = 3 * OpeningFinder::kLongest;
// Floating pins can rattle for a long time before the init.
constexpr std::size_t kLongestNoise = 1 << 16;
// A host that is silent for this long after half a byte is not going to finish it.
constexpr Duration kAbandoned = 100ms;

std::size_t kind_of(const Strobe& strobe) {
  return (strobe.is_write() ? 0U : 2U) + (strobe.target == Register::kData ? 1U : 0U);
}

std::string_view kind_name(const Strobe& strobe) {
  constexpr std::array kNames{"command", "data write", "status read", "data read"};
  return kNames[kind_of(strobe)];
}

}  // namespace

Framer::Framer(const Module& module, const Settings& settings, TransferSink& transfers,
               Evidence& evidence)
    : transfers_(&transfers),
      evidence_(&evidence),
      resolution_(settings.resolution),
      four_bit_(description_of(settings.bus).by_nibbles()),
      timing_(module, settings, evidence),
      quality_(timing_.shortest_strobe(), settings.resolution, evidence),
      finder_(module.controller, four_bit_, settings.resolution) {
  if (selects_of(module.glass.panel).any()) {
    selects_.emplace(module.glass.panel, evidence);
  }
}

void Framer::finish() {
  if (selects_) {
    selects_->finish();
  }
}

std::size_t Framer::take(Strobes strobes, const std::optional<Ending>& end) {
  const std::size_t count = strobes.size();
  if (!end && count <= kLookahead) {
    return 0;
  }
  const std::size_t limit = end ? count : count - OpeningFinder::kLongest;
  const std::size_t horizon = end ? count : count - kLookahead;
  if (!end && framing_ == Framing::kUnknown && count < kLongestNoise &&
      !finder_.shows_traffic(strobes) && !finder_.find(strobes, false, limit, framing_)) {
    return 0;
  }
  in_view_ = strobes;
  end_ = end ? end->time : Instant{};
  quality_.survey(strobes, end);

  std::size_t at = 0;
  while (at < horizon) {
    const Strobes rest = strobes.subspan(at);
    const std::optional<Opening> opening =
        finder_.find(rest, std::exchange(just_opened_, false), limit - at, framing_);
    if (!opening) {
      return at + take_traffic(rest.first(limit - at), horizon - at,
                               end ? Sequel::kEndOfCapture : Sequel::kOutOfView);
    }
    const std::size_t noise = finder_.noise_before(rest, *opening, framing_);
    take_traffic(rest.first(noise), noise, Sequel::kInit);
    take_noise(rest.subspan(noise, opening->begin - noise));
    take_opening(rest, *opening);
    at += opening->end;
  }
  return at;
}

std::size_t Framer::take_traffic(Strobes strobes, std::size_t horizon, Sequel sequel) {
  std::size_t at = framing_ == Framing::kUnknown && horizon > 0 && strobes[0].cut ? 1 : 0;
  // Until its first instruction, a module in reset answers each read in one strobe.
  const bool polls_in_reset = framing_ == Framing::kUnknown && sequel == Sequel::kInit &&
                              std::all_of(strobes.begin(), strobes.end(),
                                          [](const Strobe& one) { return kind_of(one) == 2; });
  if (!four_bit_ || framing_ == Framing::kWide || polls_in_reset) {
    for (; at < horizon; ++at) {
      take_single(strobes[at]);
    }
    framing_ = !four_bit_ && at > 0 ? Framing::kInStep : framing_;
    return at;
  }
  while (at < horizon) {
    std::size_t run_end = at + 1;
    while (run_end < strobes.size() && strobes[run_end].is_like(strobes[at])) {
      ++run_end;
    }
    const bool last = run_end == strobes.size();
    at += take_run(strobes.subspan(at, run_end - at), horizon - at,
                   last ? sequel : Sequel::kOtherRun, last ? nullptr : &strobes[run_end]);
    framing_ = Framing::kInStep;
  }
  return at;
}

std::size_t Framer::take_run(Strobes run, std::size_t horizon, Sequel sequel, const Strobe* next) {
  const bool odd = run.size() % 2 != 0;
  if (framing_ == Framing::kUnknown) {
    const std::optional<bool> mid_byte =
        sequel == Sequel::kOtherRun ? odd : starts_in_mid_byte(run, resolution_);
    if (!mid_byte && run.size() > 1) {
      evidence_->assumed(
          "Nothing shows the nibble phase; the first strobe is taken to start a byte.");
    }
    if (mid_byte.value_or(run.size() == 1)) {
      return 1;
    }
  }
  const bool pairs_up = !odd && sequel == Sequel::kOtherRun;
  if (pairs_up && timing_.measure_plain(run)) {
    hand_on_plain_pairs(run);
    return run.size();
  }
  if (const std::optional<std::size_t> taken = take_run_with_runts(run, sequel)) {
    return *taken;
  }
  if (pairs_up) {
    take_pairs(run);
    return run.size();
  }
  // A stray command nibble is most often the one too many of an init, and so comes first.
  const bool prefer_last = sequel != Sequel::kOtherRun || !run.front().is_command();
  const Slip slip = find_slip(run, pair_gap_for(run.front()), resolution_, prefer_last);
  const bool must_slip =
      odd && (sequel == Sequel::kOtherRun ||
              (sequel == Sequel::kEndOfCapture && end_ - run.back().fall > kAbandoned));
  if (must_slip || (slip.evident && (odd || sequel != Sequel::kInit))) {
    take_pairs(run.first(slip.index));
    take_unpaired(run[slip.index], slip.index + 1 == run.size() ? next : nullptr);
    return slip.index + 1;
  }
  if (sequel == Sequel::kOutOfView) {
    const std::size_t count = (horizon + 1) / 2 * 2;
    take_pairs(run.first(count));
    return count;
  }
  take_pairs(run.first(run.size() / 2 * 2));
  half_byte_pending_ = odd && sequel == Sequel::kInit;
  return run.size();
}

// Runts are the strobes to leave out, if that makes the rest pair up. Takes up to the first.
std::optional<std::size_t> Framer::take_run_with_runts(Strobes run, Sequel sequel) {
  const auto offset = static_cast<std::size_t>(run.data() - in_view_.data());
  std::size_t runts = 0;
  std::size_t first = 0;
  for (std::size_t at = run.size(); at-- > 0;) {
    if (quality_.is_runt(in_view_, offset + at)) {
      ++runts;
      first = at;
    }
  }
  if (runts == 0) {
    return std::nullopt;
  }
  const bool pairs_up = sequel == Sequel::kOutOfView
                            ? find_slip(run, pair_gap_for(run.front()), resolution_, true).evident
                            : (run.size() - runts) % 2 == 0;
  // Both halves of one byte sent too briefly are not noise.
  const bool whole_byte =
      runts == 2 && first % 2 == 0 && quality_.is_runt(in_view_, offset + first + 1);
  if (!pairs_up || whole_byte) {
    return std::nullopt;
  }
  take_pairs(run.first(first / 2 * 2));
  if (first % 2 == 0) {
    take_unpaired(run[first], nullptr);
    return first + 1;
  }
  // It fell between the halves of a byte, which is still handed on as it was meant.
  std::size_t second = first;
  measure(run[first - 1]);
  for (; quality_.is_runt(in_view_, offset + second) && second + 1 < run.size(); ++second) {
    take_unpaired(run[second], nullptr);
  }
  measure(run[second]);
  hand_on_pair(run[first - 1], run[second]);
  return second + 1;
}

void Framer::take_noise(Strobes noise) {
  if (noise.empty()) {
    if (!half_byte_pending_) {
      evidence_->kept(Rule::kBusStartup);
    }
    return;
  }
  timing_.interrupt();
  if (framing_ != Framing::kUnknown) {
    transfers_->lose_step(noise.front().fall);
  }
  evidence_->broken(Rule::kBusStartup, noise.front().fall, [&] {
    return Explanation{
        fmt::format("{} came before the init flow, while the pins floated or "
                    "were being set up.",
                    counted(noise.size(), "stray strobe"))};
  });
}

void Framer::take_opening(Strobes strobes, const Opening& opening) {
  const Instant start = strobes[opening.begin].rise;
  if (half_byte_pending_) {
    timing_.interrupt();
    // The first nibble of the init completes that byte, which may move the address.
    transfers_->lose_step(start);
    evidence_->broken(Rule::kBusStartup, start, [] {
      return Explanation{
          "Half a byte came before this init flow, as when the host is reset "
          "between two nibbles.",
          "Harmless when the init opens with the nibbles 3, 3, 3, 2 and their waits."};
    });
  }
  if (four_bit_ && framing_ == Framing::kInStep && !finder_.recovers(opening) &&
      (opening.paired == 0 || half_byte_pending_)) {
    evidence_->broken(Rule::kAdviceWarmRestart, start, [&] {
      return Explanation{
          fmt::format("The init began again while the module was in 4-bit mode{}, with a flow that "
                      "expects a "
                      "module fresh from power-on. It may leave the nibbles out of step.",
                      half_byte_pending_ ? " and in mid-byte" : ""),
          finder_.how_to_recover()};
    });
  } else if (four_bit_ && framing_ == Framing::kInStep) {
    evidence_->kept(Rule::kAdviceWarmRestart);
  }
  bool opened = opening.paired != 0;
  std::size_t at = opening.begin;
  // The host takes the module to be in 4-bit mode here, so it reads the status in pairs too.
  while (at + 1 < opening.end && strobes[at].is_like(strobes[at + 1]) &&
         (at < opening.begin + opening.paired || (opened && !strobes[at].is_write()))) {
    measure(strobes[at]);
    measure(strobes[at + 1]);
    hand_on_pair(strobes[at], strobes[at + 1], at == opening.begin);
    at += 2;
  }
  for (const Strobe& strobe : strobes.subspan(at, opening.end - at)) {
    if (four_bit_ && !strobe.is_write() && strobe.nibble() == finder_.narrow_nibble()) {
      evidence_->broken(Rule::kAdviceReadWriteLine, strobe.rise, [] {
        return Explanation{
            "R/W was high for the nibble that switches to 4 bits, so the module "
            "took it for a read and stayed in 8-bit mode."};
      });
    }
    const bool opens = !opened && strobe.nibble() != 0;
    take_single(strobe, opens && opening.certain);
    opened = opened || opens;
  }
  framing_ = opening.stays_wide ? Framing::kWide : Framing::kInStep;
  just_opened_ = four_bit_ && !opening.stays_wide;
  out_of_step_ = half_byte_pending_ = false;
}

void Framer::take_pairs(Strobes strobes) {
  if (timing_.measure_plain(strobes)) {
    hand_on_plain_pairs(strobes);
    return;
  }
  for (std::size_t at = 0; at < strobes.size(); at += 2) {
    measure(strobes[at]);
    measure(strobes[at + 1]);
    hand_on_pair(strobes[at], strobes[at + 1]);
    evidence_->kept(Rule::kNibbleSync);
  }
  note_pairs(strobes);
}

void Framer::hand_on_plain_pairs(Strobes strobes) {
  for (Strobes rest = strobes; !rest.empty();) {
    const auto bytes = std::span(plain_).first(std::min(plain_.size(), rest.size() / 2));
    const Strobe* upper = rest.data();
    for (Transfer& byte : bytes) {
      byte.begin = upper[0].rise;
      byte.end = upper[1].fall;
      byte.value = static_cast<std::uint8_t>(upper[0].value | upper[1].nibble());
      byte.target = upper[0].target;
      upper += 2;
    }
    transfers_->take_all(bytes);
    rest = rest.subspan(2 * bytes.size());
  }
  evidence_->measured_routinely(Rule::kNibbleSync, strobes.size() / 2);
  note_pairs(strobes);
}

void Framer::note_pairs(Strobes strobes) {
  if (!strobes.empty()) {
    // The lesser of two, because an interrupt may have stretched one.
    pair_gaps_[kind_of(strobes[0])] =
        std::min(gap_before(strobes, 1), gap_before(strobes, strobes.size() - 1));
    out_of_step_ = false;
  }
}

void Framer::hand_on_pair(const Strobe& upper, const Strobe& lower, bool opens_init) {
  transfers_->take({.begin = upper.rise,
                    .end = lower.fall,
                    .value = static_cast<std::uint8_t>(upper.value | lower.nibble()),
                    .unknown = static_cast<std::uint8_t>((timing_.unknown_bits(upper) & 0xF0) |
                                                         timing_.unknown_bits(lower) >> 4),
                    .target = upper.target,
                    .direction = upper.direction,
                    .opens_init = opens_init});
}

Transfer Framer::lone_transfer(const Strobe& strobe, bool opens_init) const {
  return {
      .begin = strobe.rise,
      .end = strobe.fall,
      .value = strobe.value,
      .unknown = static_cast<std::uint8_t>(timing_.unknown_bits(strobe) | (four_bit_ ? 0x0F : 0)),
      .target = strobe.target,
      .direction = strobe.direction,
      .lone_nibble = four_bit_,
      .opens_init = opens_init};
}

void Framer::take_single(const Strobe& strobe, bool opens_init) {
  measure(strobe);
  Transfer transfer = lone_transfer(strobe, opens_init);
  if (!selects_ || selects_->address(strobe, transfer)) {
    transfers_->take(transfer);
  }
}

void Framer::take_unpaired(const Strobe& strobe, const Strobe* unlike_next) {
  measure(strobe);
  transfers_->lose_step(strobe.fall);
  const bool runt = quality_.is_runt(in_view_, static_cast<std::size_t>(&strobe - in_view_.data()));
  const bool partner_may_be_missed = quality_.may_miss_strobes() && !runt;
  if (!partner_may_be_missed) {
    transfers_->take_stray(lone_transfer(strobe));
  }
  if (std::exchange(out_of_step_, true)) {
    return;
  }
  if (partner_may_be_missed) {
    quality_.report_missed(strobe.rise);
    evidence_->undecided(Rule::kNibbleSync, strobe.rise, [] {
      return Explanation{"A nibble has no partner, which the analyzer may have missed.",
                         "Capture again at a higher sample rate.", Blame::kCapture};
    });
    return;
  }
  evidence_->broken(Rule::kNibbleSync, strobe.rise, [&] {
    if (runt) {
      return Explanation{
          "A runt pulse on E adds a nibble. If the module took it, every later "
          "byte pairs up one nibble off.",
          "Cure the noise on E. Until then, repeating the init from time to time brings the module "
          "back in step."};
    }
    return Explanation{fmt::format(
        "The {} nibble 0x{:X} has no partner{}, so later bytes pair up one nibble off. The "
        "screen is decoded without it.",
        kind_name(strobe), strobe.nibble(),
        unlike_next != nullptr
            ? fmt::format(": RS or R/W changes in mid-byte, to a {}", kind_name(*unlike_next))
            : "")};
  });
}

void Framer::measure(const Strobe& strobe) {
  if (quality_.may_be_two(strobe)) {
    quality_.report_missed(strobe.address_set);
    timing_.interrupt();
    return;
  }
  timing_.measure(strobe);
  if (quality_.is_one_of_many(strobe)) {
    quality_.report_missed(strobe.rise);
  }
  if (quality_.is_runt(in_view_, static_cast<std::size_t>(&strobe - in_view_.data()))) {
    quality_.report_runt(strobe);
  } else {
    evidence_->kept(Rule::kAdviceRuntPulse);
  }
}

std::optional<Duration> Framer::pair_gap_for(const Strobe& strobe) const {
  const std::optional<Duration> own = pair_gaps_[kind_of(strobe)];
  return own ? own : pair_gaps_[kind_of(strobe) ^ 1U];
}

}  // namespace lcdcheck::bus::parallel
