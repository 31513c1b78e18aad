#include "lcdcheck/harness/screens/settler.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace lcdcheck::screens {
namespace {

using CallKind = rules::JudgeCall::Kind;
using rules::Touch;

// Firmware that never pauses is searched for finished drawings this often.
constexpr Duration kLookInterval = 1s;
// A drawing that shows no end is cut at its longest pause after this long.
constexpr Duration kLongestDrawing = 10s;
constexpr std::size_t kMostWaitingCalls = 1 << 18;

// What someone looking at the glass would call the same screen.
void strip_to_the_glass(Screen& screen, const CharacterRom& rom) {
  screen.cursor.reset();
  if (screen.display_on != false) {
    return;
  }
  // A ROM either follows ASCII, or starts with the space.
  const std::uint8_t code = rom.glyphs[0].text == " " ? 0 : ' ';
  for (std::size_t row = 0; row < screen.codes.size(); ++row) {
    std::ranges::fill(screen.codes[row], code);
    screen.lines[row].assign(screen.codes[row].size(), ' ');
  }
}

bool has_dot(const Screen& screen, Dot dot) {
  const std::vector<Dot>& dots = screen.picture.dots;
  return !dots.empty() && std::memchr(dots.data(), static_cast<int>(dot), dots.size()) != nullptr;
}

// A custom character that was never defined has a known code and no known dots.
bool has_known_text(const Screen& screen) {
  return !screen.graphic && std::ranges::any_of(screen.codes, [](const auto& row) {
    return std::ranges::any_of(row, [](auto code) { return code && *code != ' '; });
  });
}

}  // namespace

Settler::Settler(const Module& module, const rules::Conditions& conditions, Duration settle,
                 Instant start, DrawingSink& sink)
    : module_(&module),
      settle_(settle),
      sink_(&sink),
      judge_(module, conditions),
      last_stroke_(start),
      reached_(start) {}

void Settler::take(const rules::JudgeCall& call, Touch touch) {
  const Transfer& transfer = call.transfer;
  const bool is_transfer = call.kind == CallKind::kTake;
  const bool is_poll = is_transfer && transfer.is_status();
  if (std::exchange(is_polling_, is_poll) && is_poll) {
    return;
  }
  if (call.kind == CallKind::kGap) {
    finish(transfer.begin);
    last_stroke_ = transfer.end;
    starts_whole_ = shows_last_drawing_ = false;
  }
  if (call.kind == CallKind::kReset || call.kind == CallKind::kPowerOn) {
    touch = {.kind = Touch::Kind::kClear};
  } else if (!is_transfer || !transfer.is_write()) {
    touch = {.kind = Touch::Kind::kNothing};
  }
  advance(transfer.begin);
  const std::uint64_t calls = judge_.add(call);
  if (touch.kind != Touch::Kind::kNothing) {
    add_stroke({touch, transfer.end, transfer.begin - last_stroke_, calls});
  }
  if (!strokes_.empty() && (reached_ >= next_look_ || judge_.waiting() >= kMostWaitingCalls)) {
    hand_on_finished_drawings();
  }
  if (strokes_.empty()) {
    judge_.after(calls);
  }
}

void Settler::add_stroke(Stroke stroke) {
  if (strokes_.empty()) {
    next_look_ = stroke.time + kLookInterval;
    starts_whole_ = starts_whole_ || stroke.pause >= settle_;
    shows_last_drawing_ = false;
  }
  last_stroke_ = stroke.time;
  strokes_.push_back(stroke);
}

void Settler::advance(Instant now) {
  reached_ = std::max(reached_, now);
  if (!strokes_.empty() && reached_ - last_stroke_ >= settle_) {
    hand_on_the_rest(reached_, false);
  } else if (shows_last_drawing_) {
    sink_->on_still(reached_);
  }
}

void Settler::finish(Instant end) {
  advance(end);
  if (!strokes_.empty()) {
    hand_on_the_rest(reached_, true);
  }
}

void Settler::hand_on_finished_drawings() {
  hand_on_up_to(find_drawing_ends(strokes_, starts_whole_));
  next_look_ = reached_ + kLookInterval;
  // Unless half of the room is freed, the next transfer would start another search.
  const bool is_full = judge_.waiting() > kMostWaitingCalls / 2;
  if (is_full) {
    hand_on(strokes_, reached_);
    strokes_.clear();
  } else if (last_stroke_ - strokes_.front().time >= kLongestDrawing) {
    const auto later_half = strokes_.begin() + static_cast<std::ptrdiff_t>(strokes_.size() / 2);
    const auto longest = std::ranges::max_element(later_half, strokes_.end(), {}, &Stroke::pause);
    hand_on_up_to({static_cast<std::size_t>(longest - strokes_.begin())});
  }
}

void Settler::hand_on_the_rest(Instant until, bool capture_ends) {
  hand_on_up_to(find_drawing_ends(strokes_, starts_whole_));
  hand_on(strokes_, until, capture_ends);
  strokes_.clear();
}

void Settler::hand_on_up_to(const std::vector<std::size_t>& ends) {
  std::size_t begin = 0;
  for (const std::size_t end : ends) {
    hand_on(std::span(strokes_).subspan(begin, end - begin),
            strokes_[end - 1].time + strokes_[end].pause);
    begin = end;
  }
  strokes_.erase(strokes_.begin(), strokes_.begin() + static_cast<std::ptrdiff_t>(begin));
  shows_last_drawing_ = false;
}

void Settler::hand_on(std::span<const Stroke> strokes, Instant until, bool capture_ends) {
  Drawing drawing{.screen = judge_.after(strokes.back().calls).screen(),
                  .complete = strokes.back().time,
                  .cut_short = capture_ends && is_cut_short(strokes, until)};
  starts_whole_ = true;
  has_habit_ = std::exchange(usual_length_, strokes.size()) == strokes.size();
  usual_longest_pause_ = {};
  for (const Stroke& stroke : strokes.subspan(1)) {
    usual_longest_pause_ = std::max(usual_longest_pause_, stroke.pause);
  }

  Screen& screen = drawing.screen;
  strip_to_the_glass(screen, module_->rom());
  drawing.blank = !has_dot(screen, Dot::kOn) && !has_known_text(screen);
  const bool may_show_something = has_dot(screen, Dot::kUnknown);
  const bool wrote = std::ranges::any_of(strokes, [&](const Stroke& stroke) {
    return stroke.touch.kind == Touch::Kind::kCell || stroke.touch.kind == Touch::Kind::kUnknown ||
           (stroke.touch.kind == Touch::Kind::kDots && screen.graphic);
  });
  // A screen is blank for a moment in most redraws, and unknown before the init has cleared it.
  const bool is_held = until - drawing.complete >= settle_;
  shows_last_drawing_ = !drawing.blank || (may_show_something ? wrote : is_held || capture_ends);
  drawing.cut_short = drawing.cut_short || (drawing.blank && capture_ends);
  if (shows_last_drawing_) {
    sink_->on_drawing(drawing);
    sink_->on_still(until);
  }
}

bool Settler::is_cut_short(std::span<const Stroke> strokes, Instant end) const {
  return has_habit_ && strokes.size() < usual_length_ &&
         end - strokes.back().time <= 2 * usual_longest_pause_;
}

}  // namespace lcdcheck::screens
