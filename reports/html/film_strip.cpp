#include "lcdcheck/reports/html/film_strip.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace lcdcheck::reports {
namespace {

// More than its JSON takes.
std::size_t most_bytes_for(const Screen& screen) {
  constexpr std::size_t kForKeys = 300;
  constexpr std::size_t kForCell = 12;
  constexpr std::size_t kForRowOfDots = 4;
  std::size_t size = kForKeys + screen.picture.dots.size() +
                     kForRowOfDots * static_cast<std::size_t>(screen.picture.size.height);
  for (const auto& row : screen.codes) {
    size += kForCell * (row.size() + 1);
  }
  return size;
}

}  // namespace

std::optional<ScreenHistory> shorter_strip(const Result& result, std::size_t room) {
  constexpr std::size_t kMostFrames = 120;
  if (!result.history || result.history->screens.empty()) {
    return std::nullopt;
  }
  const ScreenHistory& history = *result.history;
  const std::vector<SeenScreen>& screens = history.screens;
  const std::size_t count = std::min(kMostFrames, room / most_bytes_for(screens.front().screen));
  if (screens.size() <= count) {
    return std::nullopt;
  }
  std::vector<std::size_t> chosen(screens.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  std::ranges::stable_sort(chosen, {}, [&](std::size_t index) {
    return std::pair{!screens[index].rare, index + 1 != screens.size()};
  });
  chosen.resize(count);
  std::ranges::sort(chosen);

  ScreenHistory shorter{{}, history.drawn, history.left_out, history.settle};
  for (const std::size_t index : chosen) {
    shorter.screens.push_back(screens[index]);
  }
  return shorter;
}

}  // namespace lcdcheck::reports
