#include "lcdcheck/reports/terminal/sheet.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include <fmt/format.h>

#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports {
namespace terminal {
namespace {

// Splits at spaces, but keeps a number with the short word after it, which is its unit.
std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  bool follows_number = false;
  for (const std::string_view word : split(text, ' ')) {
    if (follows_number && word.size() <= 4) {
      words.back() = {words.back().data(), words.back().size() + 1 + word.size()};
      follows_number = false;
    } else {
      words.push_back(word);
      follows_number = !word.empty() && word.back() >= '0' && word.back() <= '9';
    }
  }
  return words;
}

}  // namespace

Tone tone_of(Outcome outcome) {
  constexpr std::array kTones{Tone::kGood, Tone::kBad, Tone::kNotice, Tone::kDoubt};
  return kTones[static_cast<std::size_t>(outcome)];
}

Tone tone_of(Verdict verdict) {
  constexpr std::array kTones{Tone::kGood, Tone::kBad, Tone::kDoubt, Tone::kFaint, Tone::kFaint};
  return kTones[static_cast<std::size_t>(verdict)];
}

std::size_t width_of(std::string_view text) {
  // {fmt} knows which characters are two cells wide, and tells by how much it pads them.
  const std::string shown = printable(text);
  const std::size_t room = 2 * shown.size() + 1;
  return room - (fmt::formatted_size("{:<{}}", shown, room) - shown.size());
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  }
  return result;
}

void Sheet::gap() {
  if (!text_.empty() && !text_.ends_with("\n\n")) {
    text_ += '\n';
  }
}

void Sheet::heading(std::string_view title) {
  gap();
  line(0, {{title, Tone::kStrong}});
}

void Sheet::line(std::size_t indent, const Row& spans) {
  text_.append(indent, ' ');
  for (const Span& span : spans) {
    text_ += painted(span);
  }
  end_line();
}

void Sheet::paragraph(std::size_t indent, const Span& lead, const Span& text) {
  text_.append(indent, ' ');
  text_ += painted(lead);
  wrap(indent + width_of(lead.text), text);
}

void Sheet::table(const std::vector<Row>& rows) {
  constexpr std::size_t kGutter = 2;
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], width_of(row[column].text));
    }
  }
  for (const Row& row : rows) {
    std::size_t position = kGutter;
    text_.append(kGutter, ' ');
    for (std::size_t column = 0; column + 1 < row.size(); ++column) {
      text_ += painted(row[column]);
      text_.append(widths[column] + kGutter - width_of(row[column].text), ' ');
      position += widths[column] + kGutter;
    }
    wrap(position, row.back());
  }
}

void Sheet::screen(const Screen& screen) {
  const std::string box = to_text(screen);
  gap();
  for (const std::string_view row : split(trim(box), '\n')) {
    line(2, {row});
  }
}

std::string Sheet::painted(const Span& span) const {
  constexpr std::array kCodes{"", "1", "2", "1;32", "1;31", "1;33", "1;35"};
  if (!style_.colour || span.tone == Tone::kPlain || span.text.empty()) {
    return printable(span.text);
  }
  return fmt::format("\x1b[{}m{}\x1b[0m", kCodes[static_cast<std::size_t>(span.tone)],
                     printable(span.text));
}

void Sheet::wrap(std::size_t column, const Span& span) {
  constexpr std::size_t kNarrowest = 30;
  const auto width = static_cast<std::size_t>(style_.width);
  const std::size_t room = std::max(width, column + kNarrowest) - column;
  std::string pending;
  std::size_t used = 0;
  for (const std::string_view word : words_of(span.text)) {
    const std::size_t needed = width_of(word);
    if (used > 0 && used + needed > room) {
      pending.pop_back();
      text_ += painted({pending, span.tone});
      end_line();
      text_.append(column, ' ');
      pending.clear();
      used = 0;
    }
    pending.append(word).push_back(' ');
    used += needed + 1;
  }
  pending.pop_back();
  text_ += painted({pending, span.tone});
  end_line();
}

void Sheet::end_line() {
  text_.erase(text_.find_last_not_of(' ') + 1);
  text_ += '\n';
}

void write_headline(Sheet& sheet, Outcome outcome, std::string_view word, std::string_view subject,
                    bool simulated) {
  sheet.line(0, {{upper_case(word), tone_of(outcome)},
                 "  ",
                 {subject, Tone::kStrong},
                 {simulated ? "  SIMULATED" : "", Tone::kNotice}});
}

std::string describe(const ModuleSummary& module) {
  if (module.part_number.empty()) {
    return module.name;
  }
  const bool names_it = lower_case(module.part_number).starts_with(lower_case(module.name));
  return names_it ? module.part_number : fmt::format("{} ({})", module.name, module.part_number);
}

}  // namespace terminal

TerminalStyle terminal_style_for(int descriptor) {
  TerminalStyle style;
  if (::isatty(descriptor) == 0) {
    return style;
  }
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string(value == nullptr ? "" : value);
  };
  style.colour = variable("NO_COLOR").empty() && variable("TERM") != "dumb";
  winsize window{};
  if (::ioctl(descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) {
    style.width = std::clamp<int>(window.ws_col, 40, 120);
  }
  return style;
}

std::string to_text(const Report& report, const TerminalStyle& style) {
  terminal::Sheet sheet(style);
  std::visit([&](const auto& body) { terminal::write(sheet, body); }, report.body);
  return sheet.text();
}

}  // namespace lcdcheck::reports
