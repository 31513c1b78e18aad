#include "lcdcheck/decoders/bus/m6800/strobe_quality.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

namespace lcdcheck::bus::parallel {

bool StrobeQuality::stands_out(Strobes strobes, std::size_t index) {
  // Noise comes in bursts, so most of the neighbours must be wider, not all.
  constexpr std::size_t kReach = 4;
  const std::size_t from = index - std::min(index, kReach);
  const std::size_t to = std::min(strobes.size(), index + kReach + 1);
  std::size_t wider = 0;
  for (std::size_t at = from; at < to; ++at) {
    wider += strobes[at].width() / 3 > strobes[index].width() ? 1U : 0U;
  }
  return 2 * wider > to - from;
}

void StrobeQuality::report_runt(const Strobe& strobe) {
  evidence_->broken(Rule::kAdviceRuntPulse, strobe.rise, [&] {
    return Explanation{
        fmt::format("E pulsed for {}, far shorter than the strobes around it. A module may take "
                    "such a pulse for a strobe.",
                    to_string(strobe.width())),
        fmt::format("Look for noise on E: relays, motors, a long cable, a missing ground. If only "
                    "the probe saw it, add --glitch-filter={}ns.",
                    std::chrono::ceil<std::chrono::nanoseconds>(strobe.width()).count())};
  });
}

bool StrobeQuality::has_room_for_two(const Strobe& strobe) const {
  const Duration shorter_part =
      std::min(strobe.address_set - strobe.rise, strobe.fall - strobe.address_set);
  return resolution_ > shortest_strobe_ / 4 && shorter_part + resolution_ >= shortest_strobe_ &&
         (thin_gaps_ || strobe.width() <= 2 * shortest_strobe_ + 3 * resolution_);
}

// A missed strobe leaves traces: the bus settles twice between two seen ones.
std::optional<Instant> StrobeQuality::find_missed(Strobes strobes,
                                                  const std::optional<Ending>& end) const {
  const Duration settled = shortest_strobe_ + resolution_;
  for (std::size_t at = 1; at < strobes.size(); ++at) {
    const Strobe& before = strobes[at - 1];
    // A missed status read may leave none, and would have ended a wait.
    if (!before.is_write() ||
        (before.data_left != kNotSeen && strobes[at].data_set - before.data_left > settled) ||
        (before.address_left != kNotSeen && strobes[at].address_set != before.address_left)) {
      return before.fall;
    }
  }
  // After the last one, the data alone may be a host that lets go of the bus.
  const Strobe& last = strobes.back();
  if (end && last.data_left != kNotSeen && end->data_set - last.data_left > settled &&
      end->address_set > last.fall) {
    return last.fall;
  }
  return std::nullopt;
}

bool StrobeQuality::has_anything_thin(Strobes strobes) const {
  // Any time that falls short of this sets the sign.
  const Duration thick = resolution_ + Duration{1};
  Duration::rep spare = (strobes.front().width() - thick).count();
#pragma GCC unroll 4
  for (std::size_t at = 1; at < strobes.size(); ++at) {
    spare |= (gap_before(strobes, at) - thick).count() | (strobes[at].width() - thick).count();
  }
  return spare < 0;
}

void StrobeQuality::survey(Strobes strobes, const std::optional<Ending>& end) {
  thin_strobes_ = thin_gaps_ = too_brief_ = false;
  if (strobes.empty()) {
    return;
  }
  bool nearly_all_thin = false;
  if (resolution_ > Duration{} && has_anything_thin(strobes)) {
    std::array<std::size_t, 2> thin{};  // writes, then reads
    std::array<std::size_t, 2> all{};
    std::size_t thin_gaps = 0;
    for (std::size_t at = 0; at < strobes.size(); ++at) {
      const std::size_t kind = strobes[at].is_write() ? 0 : 1;
      all[kind] += strobes[at].cut ? 0U : 1U;
      thin[kind] += !strobes[at].cut && strobes[at].width() <= resolution_ ? 1U : 0U;
      thin_gaps += at > 0 && gap_before(strobes, at) <= resolution_ ? 1U : 0U;
    }
    // Strobes that often span two samples are wider than one period, and are never missed.
    const auto thinner_than = [&](std::size_t percent) {
      return 100 * thin[0] > percent * all[0] || 100 * thin[1] > percent * all[1];
    };
    const bool coarse = resolution_ > shortest_strobe_;
    too_brief_ = 2 * resolution_ < shortest_strobe_ && thinner_than(90);
    // A handful of strobes gives no share to go by, and may be all that was seen of many.
    thin_strobes_ = too_brief_ || (coarse && thinner_than(strobes.size() < 8 ? 0 : 60));
    nearly_all_thin = coarse && thinner_than(80);
    thin_gaps_ = 32 * thin_gaps >= strobes.size();
  }
  if (const std::optional<Instant> missed =
          nearly_all_thin ? find_missed(strobes, end) : std::nullopt) {
    report_missed(*missed);
    return;
  }
  if (nearly_all_thin) {
    evidence_->assumed(
        "Nearly every strobe is one sample wide; none is taken to have fallen between samples.");
  }
  evidence_->kept(Rule::kCaptureSampleRate);
}

void StrobeQuality::report_missed(Instant when) {
  evidence_->undecided(Rule::kCaptureSampleRate, when, [&] {
    return Explanation{
        fmt::format("A strobe may be missing here: {} shorter than the {} between "
                    "samples, so the analyzer cannot see them all.",
                    thin_strobes_ ? "the strobes look" : "some gaps between strobes look",
                    to_string(resolution_)),
        fmt::format("Capture again at {} or more.", to_string(analyzer_rate_for(resolution_ / 3)))};
  });
}

}  // namespace lcdcheck::bus::parallel
