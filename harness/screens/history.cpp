#include "lcdcheck/harness/screens/history.hpp"

#include <algorithm>
#include <functional>
#include <string_view>
#include <vector>

namespace lcdcheck::screens {
namespace {

constexpr std::size_t kMostScreens = 4000;
constexpr std::size_t kMostDots = 8'000'000;
// A layout is rare beside one that is drawn this many times as often, both before and after it.
constexpr std::uint64_t kRareRatio = 8;

std::size_t hash_of_dots(const Screen& screen) {
  const std::vector<Dot>& dots = screen.picture.dots;
  return std::hash<std::string_view>{}({reinterpret_cast<const char*>(dots.data()), dots.size()});
}

bool looks_the_same(const Screen& one, const Screen& other) {
  return one.codes == other.codes && one.picture == other.picture;
}

// Its text, with each number as one digit and each gap as one space.
std::string layout_of(const Screen& screen) {
  std::string layout;
  layout.reserve(screen.lines.empty() ? 0 : screen.lines.size() * (screen.lines[0].size() + 1));
  bool has_words = false;
  for (const std::string& line : screen.lines) {
    for (const char byte : line) {
      const char general = byte >= '0' && byte <= '9' ? '0' : byte;
      const bool repeats = (general == '0' || general == ' ') && layout.ends_with(general);
      if (byte != '-' && !repeats) {
        layout += general;
      }
      has_words = has_words || (byte > ' ' && byte <= '~');
    }
    layout += '\n';
  }
  return screen.graphic && !has_words ? std::to_string(hash_of_dots(screen)) : layout;
}

bool is_part_of(const Screen& part, const Screen& whole) {
  return std::ranges::equal(part.picture.dots, whole.picture.dots, [](Dot one, Dot other) {
    return one == other || one == Dot::kUnknown;
  });
}

}  // namespace

void HistoryKeeper::on_drawing(const Drawing& drawing) {
  shown_.reset();
  const Screen& screen = drawing.screen;
  std::vector<reports::SeenScreen>& screens = history_.screens;
  // Every init leaves a blank screen before the first text.
  if (drawing.cut_short || (drawing.blank && screens.empty())) {
    fallback_ = {screen, drawing.complete, drawing.complete, 1};
    return;
  }
  ++history_.drawn;
  const std::size_t hash = hash_of_dots(screen);
  for (auto [entry, end] = index_.equal_range(hash); entry != end && !shown_; ++entry) {
    shown_ = looks_the_same(screens[entry->second].screen, screen) ? std::optional(entry->second)
                                                                   : std::nullopt;
  }
  std::string key = layout_of(screen);
  auto layout = layouts_.find(key);
  if (!shown_ && has_room_for(screen, layout == layouts_.end())) {
    shown_ = screens.size();
    index_.emplace(hash, screens.size());
    screens.push_back({.screen = screen, .first = drawing.complete});
    layout = layouts_.try_emplace(std::move(key), Layout{.first = drawing.complete}).first;
  }
  if (layout != layouts_.end()) {
    ++layout->second.count;
    layout->second.last = drawing.complete;
  }
  if (shown_) {
    ++screens[*shown_].count;
    screens[*shown_].last = drawing.complete;
  } else {
    ++history_.left_out;
  }
}

void HistoryKeeper::on_still(Instant until) {
  reports::SeenScreen* seen = shown_      ? &history_.screens[*shown_]
                              : fallback_ ? &*fallback_
                                          : nullptr;
  if (seen != nullptr && until > seen->last) {
    seen->shown += until - seen->last;
    seen->last = until;
  }
}

// A clock fills the list, and must not crowd out the one bad frame that comes later.
bool HistoryKeeper::has_room_for(const Screen& screen, bool is_new_layout) const {
  const std::size_t room =
      std::min(kMostScreens, kMostDots / std::max<std::size_t>(screen.picture.dots.size(), 1));
  return history_.screens.size() < (is_new_layout ? room + room / 4 : room);
}

reports::ScreenHistory HistoryKeeper::finish() {
  if (history_.screens.empty() && fallback_) {
    history_.screens.push_back(std::move(*fallback_));
    history_.drawn = 1;
    return std::move(history_);
  }
  mark_rare_screens();
  drop_partial_first_screen();
  return std::move(history_);
}

// A capture that starts in the middle of a drawing shows only the rest of it.
void HistoryKeeper::drop_partial_first_screen() {
  std::vector<reports::SeenScreen>& screens = history_.screens;
  if (screens.size() > 1 && screens[0].count == 1 &&
      screens[0].screen.picture != screens[1].screen.picture &&
      is_part_of(screens[0].screen, screens[1].screen)) {
    screens.erase(screens.begin());
    --history_.drawn;
  }
}

void HistoryKeeper::mark_rare_screens() {
  std::vector<Layout> common;
  for (const auto& [key, layout] : layouts_) {
    if (layout.count >= kRareRatio) {
      common.push_back(layout);
    }
  }
  if (common.empty()) {
    return;
  }
  for (reports::SeenScreen& seen : history_.screens) {
    const std::uint64_t count = layouts_.at(layout_of(seen.screen)).count;
    seen.rare = std::ranges::any_of(common, [&](const Layout& layout) {
      return layout.count >= kRareRatio * count && layout.first < seen.first &&
             layout.last > seen.first;
    });
  }
}

}  // namespace lcdcheck::screens
