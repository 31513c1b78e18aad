#include "lcdcheck/fixtures/virtual/fault.hpp"
#include "lcdcheck/harness/analysis/option_text.hpp"
#include "lcdcheck/harness/wiring/map_text.hpp"
#include "lcdcheck/harness/wiring/signal_list.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {

void read_words(std::string_view bytes) {
  static const Module kCharacter = load_module("rc1602e");
  static const Module kGraphic = load_module("ks0108");
  static const capture::Header kHeader{
      .channels = {{"D0", 0}, {"D1", 1}, {"E clock", 2}, {"bus[7:4]", 3, 4, 4}}};
  const std::string text(bytes);
  std::vector<Rule> waived;
  allow_refusal([&] { wiring::SignalList(text).high_in(~0U); });
  allow_refusal([&] { wiring::to_map_option(wiring::parse_map(text, kHeader), kHeader); });
  allow_refusal([&] { to_string(fixtures::parse_fault(text, kCharacter, Bus::kPcf8574)); });
  allow_refusal([&] { to_string(fixtures::parse_fault(text, kGraphic, Bus::kParallel8)); });
  allow_refusal([&] { analysis::parse_ram_size(text); });
  allow_refusal([&] { analysis::parse_supply(text); });
  allow_refusal([&] { analysis::parse_oscillator(text); });
  allow_refusal([&] { analysis::parse_i2c_address(text); });
  allow_refusal([&] { analysis::parse_positive_time(text); });
  allow_refusal([&] { analysis::add_waivers(text, waived); });
  allow_refusal([&] { parse_size(text); });
}

}  // namespace lcdcheck::fuzz
