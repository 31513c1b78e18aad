#include <gmock/gmock.h>

#include "lcdcheck/spec/loader/check.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class UserSpec : public testing::Test {
 protected:
  Module load(const std::string& text) const {
    return load_module(scratch.write("mine.yaml", text));
  }

  // `lines` start on line 3.
  std::string refusal(const std::string& lines, const std::string& base = "rc1602e") const {
    try {
      load("extends: " + base + "\nsource: mine 1\n" + lines);
    } catch (const Error& error) {
      return error.what();
    }
    return "accepted";
  }

  static auto at_line(int line, const std::string& words) {
    return AllOf(HasSubstr(fmt::format("mine.yaml:{}: ", line)), HasSubstr(words));
  }

  test::Scratch scratch;
};

TEST_F(UserSpec, OneFigureIsOverriddenAndTheRestInherited) {
  const Module module = load(
      "extends: RC1602E\ntiming:\n  parallel-5v:\n"
      "    write.strobe_width: {min: 600 ns, source: errata 2}\n");
  const TimingTable limits = module.timing(Bus::kParallel4, {5000});
  EXPECT_EQ(limits.at(Rule::kWriteStrobeWidth).min, 600ns);
  EXPECT_EQ(limits.at(Rule::kWriteStrobeWidth).source, "errata 2");
  EXPECT_EQ(limits.at(Rule::kWriteCycle).source, "RC1602E 9.1");
  EXPECT_EQ(module.name, "mine");
  EXPECT_NE(module.digest, load_module("rc1602e").digest);
}

TEST_F(UserSpec, AnInheritedBoundKeepsItsSource) {
  const auto oscillator =
      load("extends: hd44780\noscillator: {min: 200 kHz, source: mine}").controller.oscillator;
  EXPECT_EQ(oscillator.max, Frequency{350'000});
  EXPECT_THAT(oscillator.source, AllOf(HasSubstr("mine"), HasSubstr("HD44780U")));
}

TEST_F(UserSpec, FilesExtendFilesFromTheirOwnFolder) {
  const std::string chip = scratch.write(
      "chip.yaml",
      "chip: KS0066U\nextends: hd44780u\ninstructions: {shift: {time: 39 us, source: p18}}");
  scratch.write("rom.yaml", "name: Mine\nsource: p1\ntext: {0x41: БB}");
  const Module module = load(
      "extends: chip.yaml\nsource: sheet\nbuses: [parallel4]\nroms: rom.yaml\nglass: {size: 8x2}\n"
      "electrical: {supply: {min: 4.5 V, typical: 5 V, max: 5.5 V}, input_high: 2.2 V, input_low: "
      "0.6 V}");
  EXPECT_EQ(module.controller.name, "KS0066U");
  EXPECT_EQ(module.controller.require(Operation::kShift).execution.value, 39us);
  EXPECT_EQ(module.rom().glyphs[0x41].text, "Б");
  EXPECT_FALSE(module.rom().glyphs[0x41].rows);
  EXPECT_TRUE(module.rom().glyphs[0x42].rows);
  EXPECT_TRUE(std::holds_alternative<Controller>(load_spec(chip)));
  EXPECT_THROW(load_module(chip), Error);
}

TEST_F(UserSpec, ANewSizeDropsTheInheritedRowStarts) {
  EXPECT_THAT(load("extends: nhd-0420dz\nglass: {size: 16x4, source: x}").glass.row_starts,
              testing::ElementsAre(0x00, 0x40, 0x10, 0x50));
}

TEST_F(UserSpec, WindowsTextLoadsToTheSameSpec) {
  const std::string text = test::read_file(test::source_folder() / "spec/modules/rc1602e.yaml");
  std::string wide = "\xFF\xFE";
  for (const char letter : text) {
    wide += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
  }
  EXPECT_EQ(load(wide).digest, load_module("rc1602e").digest);
}

TEST_F(UserSpec, WrongFiguresAreRefusedWithTheirLine) {
  const std::string column = "timing:\n  parallel-5v:\n    ";
  EXPECT_THAT(refusal(column + "write.strobe_widht: {min: 1 ns}"),
              at_line(5, "mean 'write.strobe_width'"));
  EXPECT_THAT(refusal(column + "write.cycle: {min: 500}"), at_line(5, "no unit"));
  EXPECT_THAT(refusal(column + "write.cycle: {min: 2 us, max: 1 us}"), at_line(5, "above max"));
  EXPECT_THAT(refusal(column + "write.cycle: none"), at_line(4, "needs a 'min' for write.cycle"));
  EXPECT_THAT(refusal("timing:\n  parallel-5: {}"), at_line(4, "mean 'parallel-5v'"));
  EXPECT_THAT(refusal("oscillator: {min: 400 kHz}"), at_line(3, "above max"));
  EXPECT_THAT(refusal("electrical: {input_low: 4 V}"), at_line(3, "not below input_high"));
  EXPECT_THAT(refusal("defect_classes: {major: {aql: 0.7}}"), at_line(3, "no sampling plan"));
  EXPECT_THAT(refusal("glass: {row_starts: [0x00, 0x20]}"), at_line(3, "does not fit"));
  EXPECT_THAT(refusal("glass: {row_starts: [0x00, 0x08]}"), at_line(3, "overlap"));
  EXPECT_THAT(refusal("buses: [spi]"), at_line(3, "spi"));
  EXPECT_THAT(refusal("ram_size: 3 KiB", "rg160128a"), at_line(3, "not a RAM size"));
  EXPECT_THAT(refusal("i2c: {data_bit: 7}", "rc1602b4"), at_line(3, "the same bit"));
  EXPECT_THAT(refusal("glas: {}"), at_line(3, "mean 'glass'"));
  EXPECT_THAT(refusal("format: 2"), at_line(3, "upgrade"));
}

TEST_F(UserSpec, AFigureWithoutASourceIsRefused) {
  EXPECT_THAT([&] { load("extends: rc1602e\ninstructions:\n  shift: {time: 50 us}"); },
              testing::ThrowsMessage<Error>(at_line(3, "'shift' has no source")));
}

TEST_F(UserSpec, WrongInstructionsAreRefusedWithTheirLine) {
  EXPECT_THAT(refusal("instructions:\n  clear_display: {code: 0000 00x1}"),
              at_line(4, "clear_display and return_home overlap: 0x03"));
  EXPECT_THAT(refusal("instructions:\n  shift: {code: 0001 SRxx}"), at_line(4, "move_display"));
  EXPECT_THAT(refusal("instructions:\n  return_home: {code: 0000 001}"), at_line(4, "eight bits"));
  EXPECT_THAT(refusal("instructions: {mode_set: {operands: 2}}", "t6963c"),
              at_line(3, "operands: 0"));
  EXPECT_THAT(refusal("instructions: {shift: none}"), at_line(3, "needs 'shift'"));
  EXPECT_THAT(refusal("instructions: {mode_set: {time: 1 us}}"), at_line(3, "unknown instruction"));
}

TEST_F(UserSpec, ABrokenChainIsRefused) {
  EXPECT_THAT(refusal("", "mine.yaml"), at_line(1, "extend itself"));
  EXPECT_THAT(refusal("", "gone.yaml"), at_line(1, "there is no file"));
  EXPECT_THAT(refusal("", "st7066"), at_line(1, "mean 'st7066u'"));
  EXPECT_THAT(refusal("", "st7066u"), at_line(1, "'buses' is missing"));
}

}  // namespace
}  // namespace lcdcheck
