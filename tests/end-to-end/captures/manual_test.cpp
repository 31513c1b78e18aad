// The manual against the program.

#include <gmock/gmock.h>

#include <fmt/core.h>

#include "lcdcheck/spec/support/text.hpp"
#include "lcdcheck/spec/vocabulary/rules.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

TEST(Manual, TheRuleReferenceListsEveryRuleWithItsSeverityAndBlame) {
  const std::string page = read_file(source_folder() / "docs/rules.md");
  std::vector<std::string> documented;
  for (const std::string_view line : split(page, '\n')) {
    const std::vector<std::string_view> cells = split(line, '|');
    if (line.starts_with("| `") && cells.size() == 6) {
      documented.push_back(fmt::format("{} {} {}", trim(cells[1]), trim(cells[2]), trim(cells[3])));
    }
  }
  std::vector<std::string> known;
  for (const RuleInfo& rule : all_rules()) {
    known.push_back(
        fmt::format("`{}` {} {}", rule.id, name_of(rule.severity), name_of(rule.blame)));
  }
  EXPECT_THAT(documented, testing::UnorderedElementsAreArray(known));
}

TEST(Manual, TheReadmeShowsWhatVerifyPrintsForTheSample) {
  const std::string readme = read_file(source_folder() / "README.md");
  const std::size_t start = readme.find("\n\n", readme.find("$ scripts/lcdcheck verify"));
  const std::string shown = readme.substr(start, readme.find("```", start) - start);
  const Exit exit = run_lcdcheck(
      {"verify", source_folder() / "tests/samples/thermostat.vcd", "--module", "rc1602e"});
  EXPECT_THAT(exit.output, testing::HasSubstr(shown));
}

}  // namespace
}  // namespace lcdcheck::test
