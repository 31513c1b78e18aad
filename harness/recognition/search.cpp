#include "lcdcheck/harness/recognition/search.hpp"

#include <algorithm>

#include "lcdcheck/harness/recognition/readers.hpp"
#include "lcdcheck/harness/wiring/channel_names.hpp"
#include "lcdcheck/harness/wiring/map_text.hpp"
#include "lcdcheck/spec/model/module_bus.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::recognition {
namespace {

// No serial bus has as many lines, and no parallel one fewer.
constexpr std::size_t kFewestParallelWires = 6;
// An analyzer seldom has more, and each further line multiplies the wirings to try.
constexpr std::size_t kMostWiresSearchedFully = 16;
constexpr std::size_t kMostWiresBesideSerial = 8;

bool is_parallel(Bus bus) { return description_of(bus).strobing.has_value(); }

bool has_a_low_strobe(Bus bus) {
  const std::optional<Strobing>& strobing = description_of(bus).strobing;
  return strobing && !strobing->active_high;
}

bool is_settled(const Tried* tried) {
  return tried != nullptr && tried->attempt.makes_sense() && tried->attempt.has_init;
}

bool beats(const Tried& one, const Tried& other) {
  const Attempt& mine = one.attempt;
  const Attempt& theirs = other.attempt;
  const bool is_commoner = one.candidate < other.candidate;
  if (mine.makes_sense() != theirs.makes_sense()) {
    return mine.makes_sense();
  }
  if (!mine.makes_sense()) {
    // Only the channels' names are left to go by.
    return std::pair(mine.wiring->wires.size(), is_commoner) >
           std::pair(theirs.wiring->wires.size(), !is_commoner);
  }
  if (one.candidate->panel || other.candidate->panel) {
    return one.candidate->panel.has_value();
  }
  if (mine.fingerprint == theirs.fingerprint && mine.wiring->wires == theirs.wiring->wires) {
    return is_commoner;
  }
  constexpr traffic::Bits kClearLead = 8;
  constexpr traffic::Bits kWorthOfAnInit = 32;
  const auto score = [&](const Attempt& attempt) {
    return attempt.evidence + (attempt.has_init ? kWorthOfAnInit : 0);
  };
  return score(mine) > score(theirs) + (is_commoner ? -kClearLead : kClearLead);
}

}  // namespace

Search::Search(const CaptureStart& start, const Known& known, bool is_thorough)
    : start_(&start), known_(&known) {
  std::vector<Entrant> entrants;
  for (const Candidate& candidate : candidates()) {
    if (candidate.panel && known.settings.size && known.settings.size != candidate.panel) {
      continue;
    }
    Module module = load(candidate);
    std::erase_if(module.buses, [&](Bus bus) {
      return !candidate.buses.empty() && std::ranges::count(candidate.buses, bus) == 0;
    });
    entrants.push_back({&candidate, std::move(module)});
    // Most captures are of the first, with its init and nothing else.
    if (entrants.size() == 1 && is_named_for(entrants.front().module)) {
      const Attempt& first = try_entrant(entrants.front());
      if (is_settled(best()) && moving_beside(*first.wiring) == 0) {
        return;
      }
    }
  }
  try_by_names(entrants);
  try_by_traffic(entrants, is_thorough);
  try_relatives(entrants);
}

Module Search::load(const Candidate& candidate) const {
  return load_candidate(candidate.module, known_->settings, candidate.panel);
}

const Attempt& Search::add(const Candidate& candidate, Attempt made) {
  // A search finds some second strobe in any capture that has a channel to spare.
  constexpr traffic::Bits kLeastForEachChip = 16;
  if ((candidate.panel && made.least_evidence < kLeastForEachChip) ||
      (made.wiring && misreads_i2c(made))) {
    made = {.chip = made.chip};
  }
  tried_.push_back({&candidate, std::move(made)});
  return tried_.back().attempt;
}

const Attempt& Search::try_entrant(Entrant& entrant) {
  entrant.is_tried = true;
  Attempt made = attempt(*start_, entrant.module, *known_);
  // All sorts of chips are on a serial port, and it has no address to tell a display by.
  const bool is_on_any_port =
      made.wiring && !is_parallel(made.wiring->bus) && !description_of(made.wiring->bus).addressed;
  if (is_on_any_port && !made.has_init && !made.has_text) {
    made = {.chip = made.chip};
  }
  return add(*entrant.candidate, std::move(made));
}

const Tried& Search::try_signed(const Candidate& candidate) {
  const auto earlier = std::ranges::find_if(tried_, [&](const Tried& tried) {
    return tried.candidate == &candidate && tried.attempt.makes_sense();
  });
  if (earlier != tried_.end()) {
    return *earlier;
  }
  const Module module = load(candidate);
  // A relative behind the same pins needs no search of its own.
  const Tried* found = best();
  const bool can_borrow = is_settled(found) && module.glass.panel.chip_count() == 1 &&
                          description_of(found->attempt.wiring->bus).at_the_chip().strobing &&
                          module.supports(found->attempt.wiring->bus);
  add(candidate, can_borrow ? attempt(*start_, module, *known_, *found->attempt.wiring)
                            : attempt(*start_, module, *known_));
  return tried_.back();
}

bool Search::is_named_for(const Module& module) {
  return std::ranges::any_of(module.buses, [&](Bus bus) {
    const auto& description = description_of(module, bus);
    const auto [known, is_new] =
        named_.try_emplace({description.signals.bits(), description.optional.bits()});
    if (is_new) {
      wiring::Wiring named = wiring::parse_map(known_->wiring.map, start_->header());
      named.bus = bus;
      wiring::add_named_channels(start_->header(), description, named);
      known->second = named.is_complete(module);
    }
    return known->second;
  });
}

std::size_t Search::moving_beside(const wiring::Wiring& wiring) const {
  const wiring::Sample& sample = start_->sample();
  std::size_t count = 0;
  for (std::size_t bit = 0; bit < sample.wires.size(); ++bit) {
    count += sample.edges[bit] > 1 && !wiring.uses(sample.wires[bit]) ? 1U : 0U;
  }
  return count;
}

// That line is mostly a strobe.
bool Search::busiest_rests_high() const {
  const wiring::Sample& sample = start_->sample();
  const auto line = std::ranges::max_element(sample.edges) - sample.edges.begin();
  Duration balance{};
  for (std::size_t at = 1; at < sample.changes.size(); ++at) {
    // A long pause, perhaps before the host has set its pins, counts for no more than a short one.
    const Duration span =
        std::min<Duration>(sample.changes[at].time - sample.changes[at - 1].time, 100us);
    balance += (sample.changes[at - 1].high >> line & 1U) != 0 ? span : -span;
  }
  return balance > Duration{};
}

void Search::try_by_names(std::vector<Entrant>& entrants) {
  for (Entrant& entrant : entrants) {
    if (!entrant.is_tried && is_named_for(entrant.module) &&
        (entrant.candidate->panel || !is_settled(best()) ||
         best()->candidate != entrants[0].candidate)) {
      try_entrant(entrant);
    }
  }
}

void Search::try_by_traffic(std::vector<Entrant>& entrants, bool is_thorough) {
  const std::size_t moving = moving_beside({});
  const bool is_wide = moving >= kFewestParallelWires;
  const bool only_commonest = (is_wide && !is_thorough) || moving > kMostWiresSearchedFully;
  const bool strobes_low = is_wide && busiest_rests_high();
  const auto any_bus = [](const Entrant& entrant, bool (*test)(Bus)) {
    return std::ranges::any_of(entrant.module.buses, test);
  };
  std::stable_partition(entrants.begin(), entrants.end(), [&](const Entrant& one) {
    return strobes_low && any_bus(one, has_a_low_strobe);
  });
  for (Entrant& entrant : entrants) {
    const Tried* found = best();
    const std::size_t spare =
        moving_beside(found != nullptr ? *found->attempt.wiring : wiring::Wiring{});
    const bool is_good = found != nullptr && found->attempt.is_convincing();
    const bool only_parallel = std::ranges::all_of(entrant.module.buses, is_parallel);
    const bool has_more_chips = entrant.module.glass.panel.chip_count() > 1;
    // Named lines may be another device's, but then the display's are beside them.
    const bool is_all_named = found != nullptr && !found->attempt.wiring->inferred && spare < 2;
    const auto could_win = [&] {
      if (only_commonest && entrant.candidate != candidates().data()) {
        return false;
      }
      if (entrant.candidate->panel) {
        return is_wide && spare != 0 &&
               (found == nullptr || found->candidate->module == entrant.candidate->module);
      }
      if (is_settled(found) || is_all_named) {
        return false;
      }
      if (only_parallel) {
        return is_wide && (!is_good || (has_more_chips && spare != 0));
      }
      return !is_wide ||
             (!is_good && (any_bus(entrant, is_parallel) ||
                           (nearest_miss() == nullptr && moving <= kMostWiresBesideSerial)));
    };
    if (entrant.is_tried || !could_win()) {
      continue;
    }
    try_entrant(entrant);
    // Its data says little of the lines' order, so this is as far as a search gets.
    if (strobes_low && any_bus(entrant, has_a_low_strobe) && nearest_miss() == &tried_.back()) {
      return;
    }
  }
}

// Chips with a serial port of their own may take the same bytes from the same wires.
void Search::try_relatives(std::vector<Entrant>& entrants) {
  const Tried* found = best();
  if (found == nullptr || !found->attempt.makes_sense()) {
    return;
  }
  const wiring::Wiring& wiring = *found->attempt.wiring;
  for (const Entrant& entrant : entrants) {
    if (!entrant.is_tried && !description_of(wiring.bus).at_the_chip().strobing &&
        entrant.module.supports(wiring.bus) && wiring.is_complete(entrant.module)) {
      add(*entrant.candidate, attempt(*start_, entrant.module, *known_, wiring));
    }
  }
}

// Nine clocks and a STOP pass for a serial word of ten bits.
bool Search::misreads_i2c(const Attempt& attempt) const {
  const BusDescription& bus = description_of(attempt.wiring->bus);
  if (attempt.has_init || bus.addressed || bus.strobing) {
    return false;
  }
  const wiring::Sample& sample = start_->sample();
  std::vector<unsigned> lines;
  for (const capture::Wire wire : wires_of(*attempt.wiring)) {
    if (const std::optional<unsigned> line = sample.bit_of(wire)) {
      lines.push_back(*line);
    }
  }
  std::ranges::sort(lines, std::greater(), [&](unsigned line) { return sample.edges[line]; });
  return carries_i2c(sample, lines);
}

const Tried* Search::best() const {
  const Tried* best = nullptr;
  for (const Tried& tried : tried_) {
    const Attempt& attempt = tried.attempt;
    // A search always has a winner, so one that found little counts only for want of any other.
    const bool counts =
        attempt.wiring &&
        (!attempt.wiring->inferred || attempt.is_convincing() ||
         (attempt.makes_sense() && moving_beside(*attempt.wiring) <= attempt.wiring->wires.size()));
    if (counts && (best == nullptr || beats(tried, *best))) {
      best = &tried;
    }
  }
  return best;
}

// Only such a problem has a --map to copy, on a line of its own.
const Tried* Search::nearest_miss() const {
  const auto found = std::ranges::find_if(tried_, [](const Tried& tried) {
    return tried.attempt.problem.find('\n') != std::string::npos;
  });
  return found == tried_.end() ? nullptr : &*found;
}

}  // namespace lcdcheck::recognition
