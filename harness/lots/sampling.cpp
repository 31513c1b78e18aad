#include "lcdcheck/harness/lots/sampling.hpp"

#include <algorithm>
#include <array>

#include "lcdcheck/spec/model/aql_levels.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::lots {
namespace {

// Table I, level II: the largest lot of each code letter from A to P. Larger lots are Q.
constexpr std::array<std::uint64_t, 14> kLargestLots{
    8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10'000, 35'000, 150'000, 500'000};
constexpr std::array<std::uint64_t, 15> kSampleSizes{2,  3,   5,   8,   13,  20,  32,  50,
                                                     80, 125, 200, 315, 500, 800, 1250};

// Tables II-A and II-B are the same along each diagonal: one letter further and one AQL lower gives
// the same cell. These are the acceptance numbers across the diagonals, with the arrows between.
constexpr int kUp = -1;
constexpr int kDown = -2;
constexpr std::array kNormalDiagonals{0, kUp, kDown, 1, 2, 3, 5, 7, 10, 14, 21};
constexpr std::array kTightenedDiagonals{kDown, 0, kDown, kDown, 1, 2, 3, 5, 8, 12, 18};
// Letter K at AQL 0.10 is on the first of them.
constexpr int kFirstDiagonal = 9;

int cell_at(int diagonal, bool tightened) {
  const auto& cells = tightened ? kTightenedDiagonals : kNormalDiagonals;
  if (diagonal < 0) {
    return kDown;
  }
  return diagonal < std::ssize(cells) ? cells[static_cast<std::size_t>(diagonal)] : kUp;
}

}  // namespace

SamplingPlan sampling_plan(std::uint64_t lot_size, Aql aql, bool tightened) {
  const auto* const level = std::ranges::find(kAqlLevels, aql);
  if (level == kAqlLevels.end()) {
    throw Error("there is no sampling plan for AQL {}", to_string(aql));
  }
  const auto offset = static_cast<int>(level - kAqlLevels.begin()) - kFirstDiagonal;
  auto letter =
      static_cast<int>(std::ranges::lower_bound(kLargestLots, lot_size) - kLargestLots.begin());
  int cell = cell_at(letter + offset, tightened);
  while (cell < 0) {
    letter += cell == kUp ? -1 : 1;
    cell = cell_at(letter + offset, tightened);
  }
  return {std::min(kSampleSizes.at(static_cast<std::size_t>(letter)), lot_size),
          static_cast<std::uint64_t>(cell)};
}

Strictness strictness_after(const std::vector<Event>& history) {
  constexpr int kRun = 5;
  Strictness state = Strictness::kNormal;
  int accepted_in_a_row = 0;
  int rejected = 0;  // since the state was entered
  const auto enter = [&](Strictness next) {
    state = next;
    accepted_in_a_row = 0;
    rejected = 0;
  };
  for (const Event event : history) {
    if (state == Strictness::kStopped) {
      enter(event == Event::kCorrectiveAction ? Strictness::kTightened : state);
    } else if (event == Event::kRejected) {
      const bool is_second_in_run = rejected > 0 && accepted_in_a_row + 2 <= kRun;
      accepted_in_a_row = 0;
      ++rejected;
      if (state == Strictness::kNormal && is_second_in_run) {
        enter(Strictness::kTightened);
      } else if (state == Strictness::kTightened && rejected == kRun) {
        enter(Strictness::kStopped);
      }
    } else if (event == Event::kAcceptedOnTightened ||
               (event == Event::kAcceptedOnNormal && state == Strictness::kNormal)) {
      if (++accepted_in_a_row == kRun && state == Strictness::kTightened) {
        enter(Strictness::kNormal);
      }
    }
  }
  return state;
}

}  // namespace lcdcheck::lots
