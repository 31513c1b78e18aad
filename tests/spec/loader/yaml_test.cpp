#include "lcdcheck/spec/loader/yaml.hpp"

#include <gmock/gmock.h>

#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck {
namespace {

using testing::HasSubstr;

yaml::Node document(std::string_view text) { return yaml::parse(text, "f.yaml"); }

template <class Read>
std::string complaint(std::string_view text, const Read& read) {
  try {
    read(document(text));
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

std::string complaint(std::string_view text) {
  return complaint(text, [](const yaml::Node& root) { root.at("a").duration(); });
}

TEST(Yaml, ValuesAreReadByType) {
  const yaml::Node root = document("a: 0x4F\nb: 010\nc: Yes\nd: '1.53 ms'\ne: Stuck-Low\nf: 0b101");
  EXPECT_EQ(root.at("a").whole_number(0, 255), 79);
  EXPECT_EQ(root.at("b").whole_number(0, 255), 10);
  EXPECT_TRUE(root.at("c").boolean());
  EXPECT_EQ(root.at("d").duration(), 1530us);
  EXPECT_EQ(root.at("e").choice("fault", {"open", "stuck_low"}), 1U);
  EXPECT_EQ(root.at("f").whole_number(0, 255), 5);
  EXPECT_THROW(root.at("a").whole_number(0, 78), Error);
  EXPECT_THROW(root.at("d").number(), Error);
}

TEST(Yaml, KeysMatchHoweverTheyAreTyped) {
  EXPECT_EQ(document("Part-Number:\u00A0x\r\n").at("part_number").text(), "x");
}

TEST(Yaml, FencesAndWesternTextAreReadButOtherCodePagesAreNotGuessed) {
  EXPECT_EQ(document("```yaml\na: 39 \xB5s # \xC4\xE0\xF2\xE0\n```\n").at("a").duration(), 39us);
  EXPECT_EQ(document("a: Дата").at("a").text(), "Дата");
  EXPECT_THAT(complaint("b: 1\na: \xC4\xE0\xF2\xE0"), HasSubstr("f.yaml:2: this line is neither"));
}

TEST(Yaml, ADecimalCommaIsReadUnlessItCouldGroupThousands) {
  EXPECT_EQ(document("a: 1,53 ms").at("a").duration(), 1530us);
  EXPECT_EQ(document("a: 0,125 ms").at("a").duration(), 125us);
  EXPECT_EQ(document("{a: 1,53 ms, b: 2}").at("a").duration(), 1530us);
  EXPECT_EQ(document("a: [1,2]").at("a").items().size(), 2U);
  EXPECT_THAT(complaint("a: 1,200 ns"), HasSubstr("thousands separator"));
  EXPECT_THAT(complaint("{a: 1,200 ns}"), HasSubstr("thousands separator"));
}

TEST(Yaml, ErrorsNameTheFileAndTheLine) {
  EXPECT_THAT(complaint("b: 1\n\na: 460"), HasSubstr("f.yaml:3: '460' has no unit"));
  EXPECT_THAT(complaint("b: 1\na:\n"), HasSubstr("f.yaml:2: 'a' has no value"));
  EXPECT_THAT(complaint("a: -1 ns"), HasSubstr("f.yaml:1: '-1 ns' is negative"));
  EXPECT_THAT(complaint("a: 1 ns\nA: 2 ns"), HasSubstr("f.yaml:2: 'A' is given twice"));
  EXPECT_THAT(complaint("b:\n\ta: 1"), HasSubstr("f.yaml:2: this line is indented with a tab"));
  EXPECT_THAT(complaint("b: 1\na: x: y"), HasSubstr("f.yaml:2: this is not valid YAML"));
  EXPECT_THAT(complaint("a: 1 ns\n---\na: 2 ns"), HasSubstr("f.yaml:3: a second document"));
  EXPECT_THAT(complaint("# nothing\n"), HasSubstr("empty"));
  EXPECT_THAT(complaint("a:1"), HasSubstr("a space after each colon"));
  EXPECT_THAT(complaint("x: 1\nsuply: 2",
                        [](const auto& root) {
                          root.allow_keys({"x", "supply"});
                        }),
              HasSubstr("f.yaml:2: unknown key 'suply'; did you mean 'supply'?"));
  EXPECT_THAT(complaint("format: 2", [](const auto& root) { root.check_format(1); }),
              HasSubstr("f.yaml:1: this file is in format 2"));
}

TEST(Yaml, AMergedKeyYieldsToTheMapsOwn) {
  const yaml::Node root = document("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}");
  EXPECT_EQ(root.at("b").at("x").text(), "1");
  EXPECT_EQ(root.at("b").at("y").text(), "3");
}

TEST(Yaml, NestingAliasesAndSizeAreLimited) {
  EXPECT_THAT(complaint("a: " + std::string(33, '[') + std::string(33, ']')), HasSubstr("nested"));
  EXPECT_THAT(complaint("a: &a [*a]"), HasSubstr("inside the value"));
  EXPECT_THAT(complaint(std::string(1'000'000, '[')), HasSubstr("brackets and commas"));
  std::string bomb = "k0: &k0 [x, x]\n";
  for (int level = 1; level < 30; ++level) {
    bomb += fmt::format("k{0}: &k{0} [*k{1}, *k{1}]\n", level, level - 1);
  }
  EXPECT_THAT(complaint(bomb), HasSubstr("more than 100000 values"));
  const test::Scratch scratch;
  EXPECT_THAT(
      [&] { yaml::load(scratch.write("big.yaml", std::string(yaml::kLargestFile + 1, '#'))); },
      testing::ThrowsMessage<Error>(HasSubstr("larger than 1024 KiB")));
}

TEST(Yaml, AStrayCommaOrAnOpenQuoteIsRefused) {
  EXPECT_THAT(complaint(", a: 1 ns"), HasSubstr("f.yaml:1: this is not valid YAML"));
  EXPECT_THAT(complaint("a: 1 ns\nb: 'text\nc: 2\n"), HasSubstr("not valid YAML"));
}

}  // namespace
}  // namespace lcdcheck
