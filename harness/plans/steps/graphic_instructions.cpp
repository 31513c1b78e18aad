#include <algorithm>
#include <array>

#include "lcdcheck/harness/plans/steps/steps.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

using enum Operation;

constexpr std::array kExtensions{kScreenReverse, kBlinkTime, kCursorAutoMove, kFontSelect};

// Puts known text dots and graphic dots in the top left cell, for Screen Peek to combine.
class PeekScene {
 public:
  static constexpr std::uint8_t kTextDots = 0x0C;
  static constexpr std::uint8_t kGraphicDots = 0x0A;
  static constexpr std::uint8_t kShownDots = 0x1F;  // whatever the font strap

  explicit PeekScene(Session& session) : session_(session), driver_(session.driver) {
    const Module& module = session.module;
    // Peek and Copy need areas as wide as the chip's column strap, which is never below 32.
    columns_ = std::max(32U, (static_cast<unsigned>(module.glass.cells.width) + 7) / 8 * 8);
    home_ = columns_ * static_cast<unsigned>((module.glass.dots.height + 7) / 8);
    font_block_ = std::max(module.ram_size.value / module.controller.graphic.offset_step, 1U) - 1;
  }

  unsigned home() const { return home_; }

  // Returns whether Screen Peek gives the graphic dots, as it must before anything else is tried.
  bool set_up() {
    if (home_ + columns_ > session_.module.ram_size.value) {
      return false;
    }
    driver_.command(kSetTextHome, 0);
    driver_.command(kSetTextArea, columns_);
    driver_.command(kSetGraphicHome, home_);
    driver_.command(kSetGraphicArea, columns_);
    driver_.write_ram(home_, std::vector(columns_, kGraphicDots));
    driver_.instruction(kDisplayMode, {{Field::kGraphicOn, 1}});
    return driver_.can_read() && peek_now() == kGraphicDots;
  }

  // Returns whether RAM has room for a glyph of our own, whose dots are certain.
  bool add_text() {
    const Module& module = session_.module;
    const GraphicTraits& traits = module.controller.graphic;
    const unsigned glyph = font_block_ * traits.offset_step + traits.first_external_code * 8;
    driver_.command(kSetOffsetRegister, font_block_);
    if (glyph < home_ + columns_ || glyph + 8 > module.ram_size.value) {
      return false;
    }
    driver_.write_ram(glyph, std::vector<std::uint8_t>(8, kTextDots));
    driver_.write_ram(0,
                      std::vector(columns_, static_cast<std::uint8_t>(traits.first_external_code)));
    return true;
  }

  std::size_t peek() {
    driver_.command(kSetAddressPointer, home_);
    driver_.instruction(kScreenPeek);
    return driver_.read();
  }

  unsigned peek_now() {
    const std::size_t reply = peek();
    return session_.flush().bytes.at(reply) & kShownDots;
  }

 private:
  Session& session_;
  driver::Driver& driver_;
  unsigned columns_;
  unsigned home_;
  unsigned font_block_;
};

class GraphicScript {
 public:
  explicit GraphicScript(Session& session)
      : session_(session),
        driver_(session.driver),
        controller_(session.module.controller),
        expected_(session) {}

  reports::StepResult run() {
    single_bytes();
    bits();
    cursor_and_extensions();
    expected_.settle();
    const bool peeks = combinations();
    driver_.initialise();
    reports::StepResult result = expected_.result(
        peeks ? "each one's effect on RAM and on Screen Peek reads back"
              : "each one's effect on RAM reads back; Screen Peek does not work with these straps "
                "or this little RAM, so the display modes were only sent");
    return driver_.can_read()
               ? result
               : step_result(Verdict::kNotObservable,
                             "the write commands were sent, but nothing can be read");
  }

 private:
  void fetch_gives(Operation operation, unsigned value) {
    if (driver_.can_read()) {
      driver_.instruction(operation);
      expected_.add(driver_.read(), value, controller_.require(operation).name);
    }
  }

  void ram_holds(unsigned address, const std::vector<std::uint8_t>& bytes, const char* after,
                 unsigned mask = 0xFF) {
    if (driver_.can_read()) {
      const std::size_t first = driver_.read_ram(address, bytes.size());
      for (unsigned index = 0; index < bytes.size(); ++index) {
        expected_.add(first + index, bytes[index],
                      fmt::format("after {}, RAM 0x{:02X}", after, address + index), mask);
      }
    }
  }

  void single_bytes() {
    driver_.write_ram(0, std::vector<std::uint8_t>{0x11, 0x22, 0x33, 0x44});
    driver_.command(kSetAddressPointer, 1);
    fetch_gives(kReadAndIncrement, 0x22);
    fetch_gives(kReadInPlace, 0x33);
    fetch_gives(kReadAndDecrement, 0x33);
    fetch_gives(kReadInPlace, 0x22);
    driver_.command(kWriteAndIncrement, 0x55);
    driver_.command(kWriteAndIncrement, 0x66);
    driver_.command(kWriteInPlace, 0x00);
    driver_.command(kWriteAndDecrement, 0x77);
    fetch_gives(kReadInPlace, 0x66);
    ram_holds(0, {0x11, 0x55, 0x66, 0x77}, "the Data Write commands");
  }

  void bits() {
    driver_.command(kSetAddressPointer, 0);
    driver_.command(kWriteInPlace, 0);
    unsigned byte = 0;
    for (const unsigned value : {1U, 0U}) {
      for (unsigned bit = 0; bit < 8; ++bit) {
        driver_.instruction(kBitSetReset, {{Field::kBitValue, value}, {Field::kBitNumber, bit}});
        byte ^= 1U << bit;
        if (driver_.can_read()) {
          driver_.instruction(kReadInPlace);
          expected_.add(driver_.read(), byte, "after Bit Set/Reset, the byte");
        }
      }
    }
  }

  // These have no effect that can be read, so this shows only that they have no other.
  void cursor_and_extensions() {
    driver_.write_ram(0, std::vector<std::uint8_t>{0x5A});
    driver_.command(kSetCursorPointer, 0);
    driver_.instruction(kCursorPattern, {{Field::kCursorLines, 7}});
    driver_.instruction(kDisplayMode,
                        {{Field::kTextOn, 1}, {Field::kCursorOn, 1}, {Field::kBlinkOn, 1}});
    for (const Operation extension : kExtensions) {
      if (controller_.find(extension) != nullptr) {
        driver_.command(extension, 0);
      }
    }
    ram_holds(0, {0x5A}, "the cursor commands");
  }

  bool combinations() {
    PeekScene scene(session_);
    const bool has_text = scene.add_text();
    const bool peeks = scene.set_up() && has_text;
    driver_.instruction(kDisplayMode, {{Field::kTextOn, 1}, {Field::kGraphicOn, 1}});
    for (const auto& [code, combination] : controller_.graphic.combinations) {
      driver_.instruction(kModeSet, {{Field::kCombination, code}});
      if (peeks && combination != Combination::kAttribute) {
        expected_.add(scene.peek(), combined(combination),
                      fmt::format("in combination mode {}, Screen Peek", code),
                      PeekScene::kShownDots);
      }
    }
    driver_.instruction(kModeSet);
    if (peeks) {
      driver_.command(kSetAddressPointer, scene.home());
      driver_.instruction(kScreenCopy);
      ram_holds(scene.home(), {combined(Combination::kOr)}, "Screen Copy", PeekScene::kShownDots);
      const std::uint8_t error = controller_.require(kReadStatus).mask_of(Field::kError);
      driver_.command(kSetAddressPointer, 0);
      driver_.instruction(kScreenPeek);
      expected_.add(driver_.read_status(), error, "after a peek outside the graphic area, STA6",
                    error);
    }
    return peeks;
  }

  static std::uint8_t combined(Combination combination) {
    switch (combination) {
      case Combination::kExor:
        return PeekScene::kTextDots ^ PeekScene::kGraphicDots;
      case Combination::kAnd:
        return PeekScene::kTextDots & PeekScene::kGraphicDots;
      default:
        return PeekScene::kTextDots | PeekScene::kGraphicDots;
    }
  }

  Session& session_;
  driver::Driver& driver_;
  const Controller& controller_;
  Expectations expected_;
};

// Nullopt where Screen Peek does not work.
std::optional<bool> reverses_the_screen(Session& session) {
  PeekScene scene(session);
  std::optional<bool> reverses;
  if (scene.set_up()) {
    session.driver.command(kScreenReverse, 1);
    reverses = scene.peek_now() == (~PeekScene::kGraphicDots & PeekScene::kShownDots);
    session.driver.command(kScreenReverse, 0);
  }
  session.driver.initialise();
  return reverses;
}

int blink_changes(Session& session, unsigned setting) {
  // Several periods of the fastest setting, and less than one of the slowest.
  constexpr Duration kInterval = 10ms;
  constexpr int kSamples = 40;
  session.driver.command(kBlinkTime, setting);
  for (int sample = 0; sample < kSamples; ++sample) {
    session.driver.wait(kInterval);
    session.driver.read_status();
  }
  const std::vector<std::uint8_t> statuses = session.flush().bytes;
  const Instruction& status = session.module.controller.require(kReadStatus);
  int changes = 0;
  for (std::size_t index = 1; index < statuses.size(); ++index) {
    changes += status.is_set(Field::kBlinkPhase, statuses[index] ^ statuses[index - 1]) ? 1 : 0;
  }
  return changes;
}

bool changes_its_blink_time(Session& session) {
  constexpr unsigned kFastest = 0;
  constexpr unsigned kSlowest = 7;
  const int slow = blink_changes(session, kSlowest);
  return blink_changes(session, kFastest) > slow + 1;
}

}  // namespace

reports::StepResult test_graphic_instructions(Session& session) {
  return GraphicScript(session).run();
}

// No datasheet says whether Screen Peek sees the reversal, so a unit fails only if its blink time
// does not respond either.
reports::StepResult test_graphic_identity(Session& session) {
  const Controller& controller = session.module.controller;
  if (controller.find(kScreenReverse) == nullptr || controller.find(kBlinkTime) == nullptr) {
    return step_result(Verdict::kNotObservable,
                       fmt::format("the {} has no command that its clones lack", controller.name));
  }
  const std::optional<bool> reverses = reverses_the_screen(session);
  if (reverses.value_or(false)) {
    return step_result(Verdict::kPass,
                       fmt::format("Screen Reverse works, as on the {}", controller.name));
  }
  if (changes_its_blink_time(session)) {
    return step_result(Verdict::kPass,
                       fmt::format("Blink Time works, as on the {}", controller.name));
  }
  const diagnosis::RamSymptoms& ram = session.symptoms.display_ram;
  if (!reverses && !(ram.stuck_bits.empty() && ram.ignored_address_bits.empty())) {
    return step_result(Verdict::kNotExercised, "it needs RAM that works");
  }
  session.symptoms.lacks_extensions = true;
  return step_result(Verdict::kFail, fmt::format("neither Screen Reverse nor Blink Time has the "
                                                 "effect that it has on the {}",
                                                 controller.name));
}

}  // namespace lcdcheck::plans
