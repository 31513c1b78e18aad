// The manual page and the completion are made from --help. These hold them to its layout.
#include <gmock/gmock.h>

#include "lcdcheck/spec/model/module.hpp"
#include "lcdcheck/spec/support/text.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using testing::HasSubstr;
using testing::IsSupersetOf;
using Words = std::vector<std::string>;

std::string install_file(const char* name) { return source_folder() / "cmake/install" / name; }

std::string program_path() { return build_folder() / "lcdcheck"; }

// What Tab offers for the last of these words.
Words completions(const Words& typed) {
  Words command{"bash", "-c", R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                                 _lcdcheck "$1" "${@: -1}" "${@: -2:1}"; echo -n "${COMPREPLY[*]}")",
                install_file("completion.bash"), program_path()};
  command.insert(command.end(), typed.begin(), typed.end());
  const Exit exit = run_program(command);
  EXPECT_EQ(exit.errors, "");
  const auto words = split(exit.output, ' ');
  return exit.output.empty() ? Words{} : Words(words.begin(), words.end());
}

TEST(Completion, OffersCommandsAndSubcommands) {
  EXPECT_THAT(completions({""}), IsSupersetOf({"verify", "decode", "run", "rack", "lot", "spec"}));
  EXPECT_EQ(completions({"ver"}), Words{"verify"});
  EXPECT_THAT(completions({"spec", ""}), IsSupersetOf({"check", "list", "show"}));
}

TEST(Completion, OffersTheOptionsOfTheCommandOnly) {
  EXPECT_THAT(completions({"verify", "a.sr", "--"}), IsSupersetOf({"--module", "--map", "--help"}));
  EXPECT_EQ(completions({"run", "--faul"}), Words{"--fault"});
  EXPECT_EQ(completions({"info", "--faul"}), Words{});
}

TEST(Completion, OffersValuesAndLeavesFilesToTheShell) {
  EXPECT_THAT(completions({"verify", "--module", ""}),
              testing::UnorderedElementsAreArray(built_in_module_names()));
  EXPECT_EQ(completions({"verify", "--bus", "par"}), (Words{"parallel4", "parallel8"}));
  EXPECT_EQ(completions({"verify", "--json", ""}), Words{});
  EXPECT_EQ(completions({"nonsense", ""}), Words{});
}

TEST(Manual, HasAnEntryForEachOptionAndFormatsWithoutWarnings) {
  const Exit page = run_program({install_file("write-manual"), program_path()});
  ASSERT_EQ(page.code, 0) << page.errors;
  EXPECT_THAT(page.output, HasSubstr(".SS lot plan\n"));
  const Exit shown = run_program({"groff", "-man", "-ww", "-Tascii", "-P-cbou"}, {page.output});
  EXPECT_EQ(shown.errors, "");
  for (const char* command : {"verify", "run"}) {
    for (const std::string& option : completions({command, "--"})) {
      EXPECT_THAT(shown.output, testing::ContainsRegex("\n       (-. \\[ )?" + option + "[ \n]"));
    }
  }
}

}  // namespace
}  // namespace lcdcheck::test
