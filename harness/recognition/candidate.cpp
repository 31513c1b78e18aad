#include "lcdcheck/harness/recognition/candidate.hpp"

#include "lcdcheck/spec/loader/spec_files.hpp"

namespace lcdcheck::recognition {
namespace {

std::optional<Size> size_under(const yaml::Node& entry, std::string_view key) {
  const auto found = entry.find(key);
  return found ? std::optional(found->parsed(parse_size)) : std::nullopt;
}

Candidate read_candidate(const yaml::Node& entry) {
  entry.allow_keys({"module", "buses", "own_init", "panel", "glasses"});
  const auto own_init = entry.find("own_init");
  Candidate candidate{.module = entry.at("module").text(),
                      .own_init = own_init && own_init->boolean(),
                      .panel = size_under(entry, "panel")};
  for (const yaml::Node& item : entry.items_under("buses")) {
    candidate.buses.push_back(item.parsed([](const std::string& text) { return parse_bus(text); }));
  }
  for (const yaml::Node& item : entry.items_under("glasses")) {
    item.allow_keys({"size", "font", "hinted_by", "shown_by"});
    candidate.glasses.push_back({item.at("size").parsed(parse_size), size_under(item, "font"),
                                 patterns_under(item, "hinted_by"),
                                 patterns_under(item, "shown_by")});
  }
  return candidate;
}

}  // namespace

const std::vector<Candidate>& candidates() {
  static const std::vector<Candidate> kAll = [] {
    std::vector<Candidate> all;
    const yaml::Node root = loader::parse_built_in(*loader::built_in_file("candidates.yaml"));
    for (const yaml::Node& entry : root.at("candidates").items()) {
      all.push_back(read_candidate(entry));
    }
    return all;
  }();
  return kAll;
}

Module load_candidate(const std::string& module, ModuleSettings settings,
                      std::optional<Size> panel) {
  settings.size = panel ? panel : settings.size;
  try {
    return load_module(module, settings);
  } catch (const Error&) {
    return load_module(module, {panel});
  }
}

}  // namespace lcdcheck::recognition
