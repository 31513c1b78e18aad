#include "lcdcheck/spec/loader/hd44780/variant_reader.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/model/hd44780/stacked_chips.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::loader {
namespace {

constexpr std::int64_t kMostGlassRows = 4;

std::size_t read_mode_name(const yaml::Node& node, const Controller& controller) {
  std::vector<std::string> names(controller.modes.size());
  std::ranges::transform(controller.modes, names.begin(), &Mode::name);
  if (names.empty()) {
    node.refuse("the {} has no modes; list '{}' under 'modes'", controller.name, node.text());
  }
  return node.choice("mode", names);
}

ModeCondition read_condition(const yaml::Node& owner, const Controller& controller) {
  ModeCondition condition;
  for (const yaml::Node& entry : owner.entries_under("when")) {
    if (yaml::canonical(entry.key()) == name_of(Field::kTwoLines)) {
      condition.two_lines = entry.whole_number(0, 1) == 1;
    } else {
      condition.modes.push_back({read_mode_key(entry, controller), read_byte(entry)});
    }
  }
  return condition;
}

Circumstances read_circumstances(const yaml::Node& owner) {
  Circumstances where;
  if (const auto rows = owner.find("glass_rows")) {
    where.glass_rows = static_cast<int>(rows->whole_number(1, kMostGlassRows));
  }
  if (const auto supply = owner.find("below_supply")) {
    where.below_supply = read_voltage(*supply);
  }
  if (const auto buses = owner.find("buses")) {
    where.buses = read_buses(*buses);
  }
  return where;
}

RamLayout read_layout(const Section& entry, const Controller& controller) {
  entry.allow_keys({"glass_rows", "when", "lines", "rows"});
  const yaml::Node& node = entry.node();
  RamLayout layout{.name = node.key(),
                   .glass_rows = read_circumstances(node).glass_rows,
                   .when = read_condition(node, controller),
                   .lines = read_ram_lines(node.at("lines")),
                   .source = entry.source()};
  const auto differs = [&](AddressSpan line) { return line.count != layout.lines.front().count; };
  if (layout.lines.empty() || std::ranges::any_of(layout.lines, differs)) {
    node.at("lines").refuse("'lines' needs one or more spans, all of the same length");
  }
  for (const yaml::Node& line : node.items_under("rows")) {
    layout.rows.push_back(
        static_cast<std::size_t>(line.whole_number(1, std::ssize(layout.lines)) - 1));
  }
  if (layout.rows.empty()) {
    layout.rows.resize(layout.lines.size());
    std::iota(layout.rows.begin(), layout.rows.end(), std::size_t{0});
  }
  return layout;
}

DotRam read_dot_ram(const Section& section, const Controller& controller) {
  section.allow_keys({"when", "columns", "bands"});
  const yaml::Node& node = section.node();
  const ModeCondition when = read_condition(node, controller);
  if (when.modes.size() != 1 || when.two_lines) {
    node.refuse("'dots' needs a 'when' with the one mode that turns it on");
  }
  // The model keeps one byte for a place in it.
  const std::int64_t columns = node.at("columns").whole_number(1, 128);
  return {when.modes.front(), static_cast<unsigned>(columns),
          static_cast<unsigned>(node.at("bands").whole_number(1, 256 / columns))};
}

CustomCodes read_custom_codes(const Section& section, const Controller& controller) {
  section.allow_keys({"mode", "counts"});
  CustomCodes codes{read_mode_name(section.node().at("mode"), controller)};
  for (const yaml::Node& count : section.node().at("counts").items()) {
    codes.counts.push_back(static_cast<std::uint8_t>(count.whole_number(0, 16)));
  }
  return codes;
}

std::vector<DriverModes> read_driver_modes(const Section& list, const Controller& controller) {
  std::vector<DriverModes> all;
  for (const yaml::Node& item : list.node().items()) {
    list.inner(item).allow_keys({"glass_rows", "below_supply", "buses", "sets"});
    DriverModes& one = all.emplace_back(DriverModes{read_circumstances(item)});
    for (const yaml::Node& entry : item.at("sets").entries()) {
      one.sets.push_back({read_mode_key(entry, controller), read_byte(entry)});
    }
  }
  return all;
}

ChipAdvice read_advice(const Section& entry, const Controller& controller) {
  entry.allow_keys({"rule", "given", "when", "never_set", "instructions", "wait", "glass_rows",
                    "below_supply", "buses", "message", "cure"});
  const yaml::Node& node = entry.node();
  using enum ChipAdvice::Occasion;
  constexpr std::array kOccasions{kText, kThroughout, kGlyphAfter, kAmidText, kEarlyDisplay};
  ChipAdvice advice{
      .name = node.key(),
      .occasion = kOccasions[node.at("given").choice(
          "occasion", {"text", "throughout", "glyph-after", "amid-text", "early-display"})],
      .where = read_circumstances(node),
      .when = read_condition(node, controller),
      .message = std::string(trim(node.at("message").text())),
      .source = entry.source()};
  if (const auto rule = node.find("rule")) {
    advice.rule = rule->parsed(parse_rule);
    if (info_of(*advice.rule).severity != Severity::kWarning) {
      rule->refuse("{} is an error, and advice only warns; name a rule that is a warning",
                   rule->text());
    }
  }
  if (const auto cure = node.find("cure")) {
    advice.cure = trim(cure->text());
  }
  for (const yaml::Node& mode : node.items_under("never_set")) {
    advice.never_set.push_back(read_mode_name(mode, controller));
  }
  if (advice.occasion == kGlyphAfter || advice.occasion == kAmidText) {
    std::vector<std::string> keys(controller.instructions.size());
    std::ranges::transform(controller.instructions, keys.begin(), &Instruction::key);
    for (const yaml::Node& key : node.at("instructions").items()) {
      advice.instructions.push_back(key.choice("instruction", keys));
    }
  } else if (const auto unused = node.find("instructions")) {
    unused->refuse("'instructions' goes with 'given: glyph-after' or 'amid-text'; remove it");
  }
  if (advice.occasion == kEarlyDisplay) {
    node.at("rule");
    advice.wait = entry.at("wait").figure(read_time);
  } else if (const auto unused = node.find("wait")) {
    unused->refuse("'wait' goes with 'given: early-display'; remove it");
  }
  return advice;
}

// An entry replaces the inherited one of its name as a whole.
template <class Item, class Read>
std::vector<Item> read_named(const Layers& layers, std::string_view key,
                             const Controller& controller, const Read& read) {
  std::vector<Item> items;
  for (const Section& section : sections_of(layers, "character")) {
    if (const auto entries = section.find(key)) {
      overlay_named(*entries, items, [&](const Section& entry, Item& item, const auto& /*names*/) {
        item = read(entry, controller);
      });
    }
  }
  return items;
}

}  // namespace

std::vector<AddressSpan> read_ram_lines(const yaml::Node& list) {
  std::vector<AddressSpan> spans;
  unsigned next_free = 0;
  for (const yaml::Node& item : list.items()) {
    item.allow_keys({"first", "last"});
    const auto first = item.at("first").whole_number(next_free, kAddressesPerChip - 1);
    const auto last = item.at("last").whole_number(first, kAddressesPerChip - 1);
    spans.push_back({static_cast<unsigned>(first), static_cast<unsigned>(last - first + 1)});
    next_free = static_cast<unsigned>(last + 1);
  }
  return spans;
}

std::vector<std::string> character_variant_keys() {
  return {"fixed_width",  "two_lines_after_reset",
          "sync_zeros",   "doubts_missing_init",
          "part_id",      "rom_mode",
          "custom_codes", "dots",
          "layouts",      "driver_modes",
          "advice"};
}

CharacterVariant read_character_variant(const Layers& layers, const Controller& controller) {
  const auto entry = [&](std::string_view key) {
    const std::optional<Section> found = find_latest(layers, "character", key);
    return found && found->is_none() ? std::nullopt : found;
  };
  const auto flag = [&](std::string_view key) {
    const std::optional<Section> found = entry(key);
    return found && found->node().boolean();
  };
  CharacterVariant variant{
      .fixed_width = flag("fixed_width") ||
                     controller.require(Operation::kFunctionSet).mask_of(Field::kEightBit) == 0,
      .two_lines_after_reset = flag("two_lines_after_reset"),
      .doubts_missing_init = flag("doubts_missing_init"),
      .layouts = read_named<RamLayout>(layers, "layouts", controller, read_layout),
      .advice = read_named<ChipAdvice>(layers, "advice", controller, read_advice)};
  if (const auto zeros = entry("sync_zeros")) {
    variant.sync_zeros = static_cast<unsigned>(zeros->node().whole_number(4, 16));
  }
  if (const auto id = entry("part_id")) {
    variant.part_id = id->figure(read_byte).value;
  }
  if (const auto mode = entry("rom_mode")) {
    variant.rom_mode = read_mode_name(mode->node(), controller);
  }
  if (const auto codes = entry("custom_codes")) {
    variant.custom_codes = read_custom_codes(*codes, controller);
  }
  if (const auto dots = entry("dots")) {
    variant.dots = read_dot_ram(*dots, controller);
  }
  if (const auto modes = entry("driver_modes")) {
    variant.driver_modes = read_driver_modes(*modes, controller);
  }
  return variant;
}

}  // namespace lcdcheck::loader
