#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace lcdcheck {

enum class Rule : std::uint8_t {
  // Intervals that a spec's timing table limits.
  kWriteCycle,
  kWriteStrobeWidth,
  kWriteAddressSetup,
  kWriteAddressHold,
  kWriteDataSetup,
  kWriteDataHold,
  kWriteSelectSetup,
  kWriteSelectHold,
  kReadCycle,
  kReadStrobeWidth,
  kReadAddressSetup,
  kReadAddressHold,
  kReadDataDelay,
  kReadDataHold,
  kI2cClock,  // as a shortest period
  kI2cLow,
  kI2cHigh,
  kI2cStartSetup,
  kI2cStartHold,
  kI2cStopSetup,
  kI2cBusFree,
  kI2cDataSetup,
  kI2cDataHold,
  kInitResetWidth,
  kBusEdgeTime,
  // Protocol.
  kBusLevels,
  kBusUndriven,
  kBusContention,
  kBusInactive,
  kBusStartup,
  kI2cAck,
  kI2cControlByte,
  kI2cDirection,
  kBusyWait,
  kBusyOverrun,
  kInitPowerOnWait,
  kInitSequence,
  kInitFunctionSet,
  kNibbleSync,
  kSerialPartialByte,
  kAddressRange,
  kReadbackMatch,
  kStatusCheck,
  kCommandOperands,
  kCommandUndefined,
  kAutoMode,
  kScreenExpected,
  kCaptureSampleRate,
  kCaptureComplete,
  // Legal, but very likely a mistake.
  kAdviceSlowOscillator,
  kAdviceIgnoredBusy,
  kAdviceInitFlow,
  kAdviceWarmRestart,
  kAdviceRuntPulse,
  kAdviceReadWriteLine,
  kAdviceTextInCgram,
  kAdviceGlyphOverlap,
  kAdviceRowOverflow,
  kAdviceRowAddress,
  kAdviceCharacterSet,
  kAdviceDataLines,
  kAdviceDisplayOff,
  kAdviceSpiMode,
  kAdviceBacklight,
  kAdviceAreaOverlap,
  kAdviceFontWidth,
  kAdviceChipEnable,
  kAdviceOperandOrder,
  kAdviceWiring,
};
inline constexpr std::size_t kRuleCount = static_cast<std::size_t>(Rule::kAdviceWiring) + 1;

constexpr std::size_t index_of(Rule rule) { return static_cast<std::size_t>(rule); }
constexpr bool is_timing_rule(Rule rule) { return rule <= Rule::kBusEdgeTime; }

enum class Verdict : std::uint8_t { kPass, kFail, kInconclusive, kNotExercised, kNotObservable };
enum class Severity : std::uint8_t { kError, kWarning };
enum class Blame : std::uint8_t { kHost, kModule, kCapture };
enum class Bound : std::uint8_t { kMinimum, kMaximum };

struct RuleInfo {
  Rule rule;
  std::string_view id;
  Severity severity;
  Blame blame;
  std::string_view title;  // "strobe width"
  std::string_view cure;   // the usual one; a finding may know better
};

std::span<const RuleInfo> all_rules();
const RuleInfo& info_of(Rule rule);
Rule parse_rule(std::string_view id);

std::string_view name_of(Rule rule);
std::string_view name_of(Verdict verdict);
std::string_view name_of(Severity severity);
std::string_view name_of(Blame blame);

}  // namespace lcdcheck
