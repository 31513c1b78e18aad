#include "lcdcheck/spec/loader/readers.hpp"
#include "lcdcheck/spec/model/backpack_pins.hpp"

namespace lcdcheck::loader {
namespace {

constexpr unsigned kCharacterAddresses = 0x80;

Range<Frequency> read_oscillator(const Layers& layers) {
  Range<Frequency> oscillator;
  for (const Section& section : sections_of(layers, "oscillator")) {
    section.overlay(oscillator, read_frequency);
  }
  if (!oscillator.min || !oscillator.typical || !oscillator.max) {
    layers.require("oscillator").refuse("'oscillator' needs 'min', 'typical' and 'max'");
  }
  return oscillator;
}

std::vector<PowerOnWait> read_power_on_waits(const Layers& layers) {
  std::vector<PowerOnWait> waits;
  for (const Section& section : sections_of(layers, "power_on_waits")) {
    waits.clear();
    for (const yaml::Node& item : section.node().items()) {
      const Section entry = section.inner(item);
      entry.allow_keys({"supply", "wait"});
      PowerOnWait wait{.wait = {read_time(item.at("wait")), entry.source(), entry.note()}};
      if (const auto supply = entry.find("supply")) {
        wait.supply = read_supply_span(*supply);
      }
      waits.push_back(std::move(wait));
    }
  }
  return waits;
}

std::vector<AddressSpan> read_spans(const Section& section, std::size_t count) {
  std::vector<AddressSpan> spans;
  unsigned next_free = 0;
  for (const yaml::Node& item : section.node().items()) {
    item.allow_keys({"first", "last"});
    const auto first = item.at("first").whole_number(next_free, kCharacterAddresses - 1);
    const auto last = item.at("last").whole_number(first, kCharacterAddresses - 1);
    spans.push_back({static_cast<unsigned>(first), static_cast<unsigned>(last - first + 1)});
    next_free = static_cast<unsigned>(last + 1);
  }
  if (spans.size() != count || spans.front().count != spans.back().count) {
    section.node().refuse("'{}' needs {}", section.node().key(),
                          count == 1 ? "one span of addresses" : "two spans of the same length");
  }
  return spans;
}

CharacterTraits read_character_traits(const Layers& layers) {
  allow_keys_in(
      layers, "character",
      {"one_line", "two_lines", "cgram_size", "clear_code", "address_update", "reset_busy"});
  const auto entry = [&](std::string_view key) { return latest_entry(layers, "character", key); };
  const yaml::Node cgram = entry("cgram_size").node();
  const auto cgram_size = static_cast<unsigned>(cgram.whole_number(8, 64));
  if (!std::has_single_bit(cgram_size)) {
    cgram.refuse("'cgram_size' must be 8, 16, 32 or 64");
  }
  return {.one_line = read_spans(entry("one_line"), 1),
          .two_lines = read_spans(entry("two_lines"), 2),
          .cgram_size = cgram_size,
          .address_source = entry("two_lines").source(),
          .clear_code = entry("clear_code").figure(read_byte),
          .address_update = entry("address_update").figure(read_time),
          .reset_busy = entry("reset_busy").figure(read_time)};
}

template <class Meaning>
std::map<unsigned, Meaning> read_meanings(const Section& section,
                                          const std::vector<std::string>& names) {
  std::map<unsigned, Meaning> meanings;
  for (const yaml::Node& entry : section.node().entries()) {
    const auto meaning = static_cast<Meaning>(entry.key_choice("key", names));
    if (!meanings.emplace(read_byte(entry), meaning).second) {
      entry.refuse("the value {} already means something else; correct one", entry.text());
    }
  }
  return meanings;
}

GraphicTraits read_graphic_traits(const Layers& layers) {
  allow_keys_in(layers, "graphic",
                {"combinations", "attributes", "attribute_mask", "attribute_blink",
                 "first_external_code", "offset_step"});
  const auto entry = [&](std::string_view key) { return latest_entry(layers, "graphic", key); };
  return {.combinations =
              read_meanings<Combination>(entry("combinations"), {"or", "exor", "and", "attribute"}),
          .attributes = read_meanings<Attribute>(entry("attributes"),
                                                 {"normal", "reverse", "inhibit", "bold"}),
          .attribute_mask = read_byte(entry("attribute_mask").node()),
          .attribute_blink = read_byte(entry("attribute_blink").node()),
          .first_external_code = read_byte(entry("first_external_code").node()),
          .offset_step = static_cast<unsigned>(entry("offset_step").node().whole_number(1, 0x8000)),
          .source = entry("attributes").source()};
}

std::uint8_t read_i2c_address(const yaml::Node& node) {
  return static_cast<std::uint8_t>(node.whole_number(0x08, 0x77));
}

std::vector<std::uint8_t> read_i2c_addresses(const Section& section) {
  std::vector<std::uint8_t> addresses;
  for (const yaml::Node& item : section.node().items()) {
    addresses.push_back(read_i2c_address(item));
  }
  if (addresses.empty()) {
    section.node().refuse("'addresses' is empty; give at least one");
  }
  return addresses;
}

I2cProtocol read_i2c_protocol(const Layers& layers) {
  allow_keys_in(layers, "i2c", {"addresses", "continuation_bit", "data_bit"});
  const auto mask = [&](std::string_view key) {
    return static_cast<std::uint8_t>(1U
                                     << latest_entry(layers, "i2c", key).node().whole_number(0, 7));
  };
  if (mask("continuation_bit") == mask("data_bit")) {
    layers.require("i2c").refuse("continuation_bit and data_bit are the same bit; correct one");
  }
  const Section addresses = latest_entry(layers, "i2c", "addresses");
  return {read_i2c_addresses(addresses), mask("continuation_bit"), mask("data_bit"),
          addresses.source()};
}

void read_pin_map(const Section& entry, BackpackPins& pins,
                  const std::vector<std::string>& /*names*/) {
  const std::string name = pins.name;
  if (entry.node().text().find('=') == std::string::npos) {
    entry.node().refuse("write a pin map like 'RS=0,RW=1,E=2,BL=3,DB4=4,DB5=5,DB6=6,DB7=7'");
  }
  pins = entry.node().parsed([](const std::string& text) { return parse_backpack_pins({}, text); });
  pins.name = name;
}

Backpack read_backpack(const Layers& layers) {
  allow_keys_in(layers, "backpack", {"addresses", "usual_address", "pin_maps", "timing"});
  const Section addresses = latest_entry(layers, "backpack", "addresses");
  Backpack backpack{
      .addresses = read_i2c_addresses(addresses),
      .usual_address = read_i2c_address(latest_entry(layers, "backpack", "usual_address").node()),
      .source = addresses.source()};
  for (const Section& section : sections_of(layers, "backpack")) {
    if (const auto maps = section.find("pin_maps")) {
      overlay_named(*maps, backpack.pin_maps, read_pin_map);
    }
    if (const auto timing = section.find("timing")) {
      overlay_limits(*timing, {}, backpack.limits);
    }
  }
  check_limits_cover(latest_entry(layers, "backpack", "timing"), backpack.limits, Bus::kPcf8574);
  if (backpack.pin_maps.empty()) {
    layers.require("backpack").refuse("'backpack' needs at least one entry in 'pin_maps'");
  }
  return backpack;
}

}  // namespace

std::vector<std::string> controller_keys() {
  return {"format",       "extends",        "family",       "oscillator", "timing",
          "instructions", "power_on_waits", "init_flows",   "character",  "graphic",
          "i2c",          "backpack",       "rule_sources", "roms"};
}

Controller read_controller(const Layers& layers) {
  if (!layers.last("chip")) {
    layers.top().refuse("no controller is named; add a line like 'extends: st7066u'");
  }
  Controller controller;
  controller.name = layers.require("chip").text();
  controller.family =
      static_cast<Family>(layers.require("family").choice("family", {"character", "graphic"}));
  const bool is_graphic = controller.family == Family::kGraphic;
  if (const auto foreign = layers.last(is_graphic ? "character" : "graphic")) {
    foreign->refuse("the {} is of the other family; remove '{}'", controller.name, foreign->key());
  }
  controller.oscillator = read_oscillator(layers);
  controller.timing = read_timing(layers);
  controller.instructions = read_instructions(layers, controller);
  controller.power_on_waits = read_power_on_waits(layers);
  controller.init_flows = read_init_flows(layers, controller);
  if (is_graphic) {
    controller.graphic = read_graphic_traits(layers);
  } else {
    controller.character = read_character_traits(layers);
  }
  if (layers.last("i2c")) {
    controller.i2c = read_i2c_protocol(layers);
  }
  if (layers.last("backpack")) {
    controller.backpack = read_backpack(layers);
  }
  for (const Section& section : sections_of(layers, "rule_sources")) {
    for (const yaml::Node& entry : section.node().entries()) {
      controller.rule_sources[entry.parsed_key(parse_rule)] = entry.text();
    }
  }
  return controller;
}

}  // namespace lcdcheck::loader
