#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "lcdcheck/tests/support/host_8080.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using nlohmann::json;

constexpr std::size_t kWidth = 160;
constexpr std::size_t kHeight = 128;

// One '0' or '1' a dot, from either kind of PBM.
std::string dots_in(const std::string& pbm) {
  std::istringstream stream{pbm};
  std::vector<std::string> header;
  for (std::string word; header.size() < 3 && stream >> word;) {
    if (word.starts_with('#')) {
      std::getline(stream, word);
    } else {
      header.push_back(word);
    }
  }
  EXPECT_THAT(header, testing::ElementsAre(testing::AnyOf("P1", "P4"), "160", "128"));
  stream.get();
  std::string dots;
  for (char byte = 0; stream.get(byte);) {
    for (int bit = 7; header[0] == "P4" && bit >= 0; --bit) {
      dots += (byte >> bit & 1) != 0 ? '1' : '0';
    }
    if (header[0] == "P1" && (byte == '0' || byte == '1')) {
      dots += byte;
    }
  }
  return dots;
}

json entry_for(const std::string& file) {
  for (const json& entry : json::parse(read_file(*corpus_folder() / "captures/expected.json"))) {
    if (entry["file"] == file) {
      return entry;
    }
  }
  throw std::out_of_range{file + " is not in expected.json"};
}

void expect_only_listed_failures(const json& entry, const json& report) {
  const std::vector<std::string> failed = failed_rules(report);
  const auto must_fail = entry["must_fail"].get<std::vector<std::string>>();
  EXPECT_THAT(failed, testing::IsSupersetOf(must_fail));
  for (const std::string& rule : failed) {
    bool allowed = std::find(must_fail.begin(), must_fail.end(), rule) != must_fail.end();
    for (const json& prefix : entry["may_fail"]) {
      allowed |= rule.starts_with(prefix.get<std::string>());
    }
    EXPECT_TRUE(allowed) << rule << " is a false alarm";
    EXPECT_EQ(rule_in(report, rule)["blame"], "host") << rule;
  }
  EXPECT_THAT(failed_rules(report, "warning"), testing::IsSubsetOf({"bus.startup"}));
}

class GraphicCapture : public testing::TestWithParam<const char*> {};

TEST_P(GraphicCapture, GivesTheExpectedVerdictsAndEveryDot) {
  SKIP_WITHOUT_CORPUS();
  const std::filesystem::path folder = *corpus_folder() / "captures";
  const std::string file = std::string{"firmware/t6963_"} + GetParam() + ".vcd.gz";
  const json entry = entry_for(file);
  const Scratch scratch;
  const Exit exit = run_lcdcheck({"verify", folder / file, "--module", entry["module"], "--json",
                                  "-", "--screen", scratch.path("screen.pbm")});
  ASSERT_EQ(exit.code, entry["must_fail"].empty() ? 0 : 1) << exit.errors;
  const json report = exit.json();
  EXPECT_EQ(report["bus"], entry["bus"]);
  EXPECT_EQ(report["counts"]["data_writes"], entry["data_writes"]);
  expect_only_listed_failures(entry, report);

  const json rows = entry.value("rows", json{});
  if (!rows.is_null()) {
    EXPECT_EQ(report["screen"]["lines"], rows);
  }
  const std::string expected = dots_in(read_file(folder / entry["dots"].get<std::string>()));
  const std::string drawn = dots_in(read_file(scratch.path("screen.pbm")));
  ASSERT_EQ(drawn.size(), kWidth * kHeight);
  std::size_t wrong = 0;
  for (std::size_t dot = 0; dot < drawn.size(); ++dot) {
    const bool in_text =
        !rows.is_null() &&
        rows[dot / kWidth / 8].get_ref<const std::string&>()[dot % kWidth / 8] != ' ';
    wrong += !in_text && drawn[dot] != expected.at(dot) ? 1U : 0U;
  }
  EXPECT_EQ(wrong, 0);
}

INSTANTIATE_TEST_SUITE_P(Libraries, GraphicCapture,
                         testing::Values("u8g2_240crop", "u8glib_poll", "zoomx_text_bits"));

TEST(GraphicDecode, ListsEachCommandWithItsOperandsAndMeaning) {
  Host8080 host;
  host.initialise();
  host.auto_write(25, {0x21});
  host.command_with_word(0x24, 0x0415);
  host.command(0xFB);
  host.command(0x01);
  const Scratch scratch;
  const Exit exit = run_lcdcheck(
      {"decode", scratch.write("host.vcd", host.trace.vcd(host.now)), "--module", "rg160128a"});
  for (const char* text :
       {"00 04 42", "0x0400", "20 columns", "OR, internal font", "text on, graphic on, cursor off",
        "Write 0x21 'A' to 0x0019 (text row 1, column 5)",
        "set bit 3 of 0x0415 (graphic row 1, column 1)", "Undefined command 0x01"}) {
    EXPECT_THAT(exit.output, testing::HasSubstr(text));
  }
}

}  // namespace
}  // namespace lcdcheck::test
