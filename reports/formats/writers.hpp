#pragma once

#include <string>

#include "lcdcheck/reports/record/report.hpp"

namespace lcdcheck::reports {

struct TerminalStyle {
  bool colour = false;
  bool verbose = false;  // list every rule, not only those with something to say
  int width = 100;
};

// Colour only on a terminal, and never under NO_COLOR.
TerminalStyle terminal_style_for(int descriptor);

std::string to_text(const Report& report, const TerminalStyle& style);
std::string to_json(const Report& report);
std::string to_junit(const Report& report);
std::string to_html(const Report& report);

// For `info`.
std::string to_text(const CaptureSummary& capture);
std::string to_json(const CaptureSummary& capture);

// The screen in a box: text for a character module, braille dots for a graphic one.
std::string to_text(const Screen& screen);
// One pixel a dot; 1 is on, and unknown is 0.
std::string to_pbm(const Screen& screen);
// As the glass looks, with unknown dots marked.
std::string to_png(const Screen& screen, const ModuleSummary& module);

// One CSV cell: quoted where needed, and never taken for a formula by a spreadsheet.
std::string csv_cell(std::string_view text);

}  // namespace lcdcheck::reports
