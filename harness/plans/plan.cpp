#include "lcdcheck/harness/plans/plan.hpp"

#include <algorithm>
#include <filesystem>

#include "lcdcheck/spec/loader/yaml.hpp"
#include "lcdcheck/spec/support/embedded_file.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck {
std::span<const EmbeddedFile> embedded_plans();
}  // namespace lcdcheck

namespace lcdcheck::plans {
namespace {

constexpr int kPlanFormat = 1;
constexpr int kLongestPlanChain = 8;

struct NamedTest {
  const char* name;
  StepKind kind;
};

constexpr NamedTest kNamedTests[] = {
    {"presence", StepKind::kPresence},          {"data-lines", StepKind::kDataLines},
    {"address-lines", StepKind::kAddressLines}, {"march", StepKind::kMarch},
    {"instructions", StepKind::kInstructions},  {"execution-times", StepKind::kExecutionTimes},
    {"read-timing", StepKind::kReadTiming},     {"identity", StepKind::kIdentity},
    {"ram-size", StepKind::kRamSize},           {"control-lines", StepKind::kControlLines},
    {"rom-pages", StepKind::kRomPages},         {"supply-current", StepKind::kSupplyCurrent},
    {"inspection", StepKind::kInspection},
};

void read_test(const yaml::Node& node, Step& step) {
  std::vector<std::string> names;
  for (const NamedTest& test : kNamedTests) {
    names.emplace_back(test.name);
  }
  const NamedTest& test = kNamedTests[node.choice("test", names)];
  step.kind = test.kind;
  step.id = test.name;
}

void read_pattern(const yaml::Node& node, Step& step) {
  step.kind = StepKind::kPattern;
  if (node.is_scalar()) {
    // In the order of Pattern.
    const std::vector<std::string> names{"all-on", "all-off", "checkerboard",
                                         "inverse-checkerboard", "rows"};
    const std::size_t index = node.choice("pattern", names);
    step.pattern = static_cast<Pattern>(index);
    step.id = names[index];
    return;
  }
  step.pattern = Pattern::kTile;
  for (const yaml::Node& row : node.items()) {
    const std::string dots = row.is_empty() ? "" : row.text();
    if (dots.empty() || dots.find_first_not_of("#.") != std::string::npos) {
      row.refuse("a pattern's row is made of '#' and '.', in quotes");
    }
    if (!step.rows.empty() && dots.size() != step.rows.front().size()) {
      row.refuse("this row has {}, and the first has {}", counted(dots.size(), "dot"),
                 step.rows.front().size());
    }
    step.rows.push_back(dots);
  }
  if (step.rows.empty()) {
    node.refuse("the pattern has no rows; put each in quotes, or '#' starts a comment");
  }
}

void read_text(const yaml::Node& node, Step& step) {
  step.kind = StepKind::kText;
  for (const yaml::Node& item : node.items()) {
    std::string_view text = item.is_empty() ? std::string_view() : item.text();
    if (text.ends_with('\n')) {
      text.remove_suffix(1);
    }
    for (const std::string_view row : split(text, '\n')) {
      step.rows.emplace_back(row);
    }
  }
  if (step.rows.empty()) {
    node.refuse("the text has no rows");
  }
}

std::string read_step_id(const yaml::Node& node) {
  std::string id = lower_case(node.text());
  if (id.empty() || id.front() == '-' ||
      id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    node.refuse("an id is made of letters, digits, '-' and '_', and does not start with '-'");
  }
  return id;
}

Step read_step(const yaml::Node& node) {
  Step step;
  step.place = fmt::format("{}:{}", node.file(), node.line());
  if (node.is_scalar()) {
    read_test(node, step);
    return step;
  }
  node.allow_keys({"test", "pattern", "text", "ask", "id", "title", "class"});
  const auto test = node.find("test");
  const auto pattern = node.find("pattern");
  const auto text = node.find("text");
  const auto ask = node.find("ask");
  if ((test && (pattern || text || ask)) || (pattern && text) ||
      (!test && !pattern && !text && !ask)) {
    node.refuse(
        "a step has one of 'test', 'pattern', 'text' and 'ask'; 'ask' may also go with "
        "'pattern' or 'text'");
  }
  if (test) {
    read_test(*test, step);
  } else if (pattern) {
    read_pattern(*pattern, step);
  } else if (text) {
    read_text(*text, step);
  } else {
    step.kind = StepKind::kQuestion;
  }
  if (const auto id = node.find("id")) {
    step.id = read_step_id(*id);
  } else if (step.id.empty()) {
    node.refuse("this step needs an 'id', by which reports and answer files name it");
  }
  if (const auto title = node.find("title")) {
    step.title = title->text();
  }
  if (const auto defect_class = node.find("class")) {
    step.defect_class = lower_case(defect_class->text());
  }
  step.question = ask ? ask->text() : "";
  return step;
}

std::string built_in_name(const EmbeddedFile& file) {
  return std::filesystem::path(file.path).stem();
}

std::optional<yaml::Node> find_built_in_plan(const std::string& name) {
  for (const EmbeddedFile& file : embedded_plans()) {
    if (equal_ignoring_case(built_in_name(file), name)) {
      return yaml::parse(file.contents, std::string(file.path));
    }
  }
  return std::nullopt;
}

// `path` is where `name` leads if it is not a built-in plan's.
yaml::Node open_plan(const std::string& name, const std::filesystem::path& path) {
  if (auto built_in = find_built_in_plan(name)) {
    return *built_in;
  }
  std::error_code ignored;
  if (name.find_first_of("./") == std::string::npos && !std::filesystem::exists(path, ignored)) {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_plans()) {
      names.push_back(built_in_name(file));
    }
    throw Error("unknown plan '{}', and no file has that name; {}", name, suggest(name, names));
  }
  return yaml::load(path);
}

Plan read_plan(const yaml::Node& root, int depth) {
  root.check_format(kPlanFormat);
  root.allow_keys({"format", "name", "description", "extends", "steps"});
  Plan plan;
  if (const auto base = root.find("extends")) {
    if (depth == kLongestPlanChain) {
      base->refuse("plans extend one another in a circle, or more than {} deep", kLongestPlanChain);
    }
    const auto open = [&](const std::string& name) { return open_plan(name, base->path()); };
    plan = read_plan(base->parsed(open), depth + 1);
  }
  const auto name = root.find("name");
  plan.name = name ? name->text() : std::filesystem::path(root.file()).stem().string();
  const auto description = root.find("description");
  plan.description = description ? description->text() : "";
  for (const yaml::Node& node : root.at("steps").items()) {
    Step step = read_step(node);
    for (const Step& earlier : plan.steps) {
      if (earlier.id == step.id) {
        node.refuse("the step at {} is also called '{}'; give this one another 'id'", earlier.place,
                    step.id);
      }
    }
    plan.steps.push_back(std::move(step));
  }
  if (plan.steps.empty()) {
    root.at("steps").refuse("a plan needs at least one step");
  }
  return plan;
}

}  // namespace

Plan load_plan(const std::string& name_or_path) {
  return read_plan(open_plan(name_or_path, name_or_path), 0);
}

bool asks_questions(const Plan& plan) {
  return std::any_of(plan.steps.begin(), plan.steps.end(),
                     [](const Step& step) { return step.asks(); });
}

}  // namespace lcdcheck::plans
