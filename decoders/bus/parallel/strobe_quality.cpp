#include "lcdcheck/decoders/bus/parallel/strobe_quality.hpp"

#include <algorithm>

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

void StrobeQuality::survey(Strobes strobes) {
  thin_strobes_ = thin_gaps_ = false;
  if (strobes.empty()) {
    return;
  }
  if (resolution_ > shortest_strobe_ / 4) {
    std::size_t thin_strobes = 0;
    std::size_t thin_gaps = 0;
    for (std::size_t at = 0; at < strobes.size(); ++at) {
      thin_strobes += strobes[at].width() <= resolution_ ? 1U : 0U;
      thin_gaps += at > 0 && gap_before(strobes, at) <= resolution_ ? 1U : 0U;
    }
    // Strobes that often span two samples are wider than one period, and are never missed.
    thin_strobes_ = resolution_ > shortest_strobe_ && 10 * thin_strobes >= 8 * strobes.size();
    thin_gaps_ = 32 * thin_gaps >= strobes.size();
  }
  // A missed strobe leaves its data behind: the bus settles twice between two seen ones.
  const Duration settled = 20us + 2 * resolution_;
  for (std::size_t at = 1; thin_strobes_ && at < strobes.size(); ++at) {
    const Instant left = strobes[at - 1].data_left;
    if (left != kNotSeen && strobes[at].data_set - left > settled) {
      report_missed(left);
      return;
    }
  }
  if (thin_strobes_) {
    evidence_->assumed(
        "Nearly every strobe is one sample wide; none is taken to have fallen between samples.");
  }
  evidence_->kept(Rule::kCaptureSampleRate);
}

void StrobeQuality::report_missed(Instant when) {
  evidence_->undecided(Rule::kCaptureSampleRate, when, [&] {
    return Explanation{
        fmt::format("A strobe seems to be missing here, and {} shorter than the {} between "
                    "samples, so the analyzer may not have seen it.",
                    thin_strobes_ ? "the strobes look" : "some gaps between strobes look",
                    to_string(resolution_)),
        fmt::format("Capture again at {} or more.",
                    to_string(frequency_of(std::min(resolution_ / 10, Duration{100ns}))))};
  });
}

}  // namespace lcdcheck::bus::parallel
