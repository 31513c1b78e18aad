#include "lcdcheck/spec/model/instruction.hpp"

namespace lcdcheck {

std::uint8_t Instruction::encode(const std::vector<FieldValue>& fields) const {
  unsigned byte = opcode;
  for (const auto& [field, value] : fields) {
    const unsigned mask = mask_of(field);
    if (mask != 0) {
      byte = (byte & ~mask) | (value << std::countr_zero(mask) & mask);
    }
  }
  return static_cast<std::uint8_t>(byte);
}

std::string_view name_of(Operation operation) {
  static constexpr std::array kNames{"read_status",
                                     "write_data",
                                     "read_data",
                                     "clear_display",
                                     "return_home",
                                     "entry_mode",
                                     "display_control",
                                     "shift",
                                     "function_set",
                                     "set_cgram_address",
                                     "set_ddram_address",
                                     "set_cursor_pointer",
                                     "set_offset_register",
                                     "set_address_pointer",
                                     "set_text_home",
                                     "set_text_area",
                                     "set_graphic_home",
                                     "set_graphic_area",
                                     "mode_set",
                                     "display_mode",
                                     "cursor_pattern",
                                     "auto_write",
                                     "auto_read",
                                     "auto_reset",
                                     "write_and_increment",
                                     "read_and_increment",
                                     "write_and_decrement",
                                     "read_and_decrement",
                                     "write_in_place",
                                     "read_in_place",
                                     "screen_peek",
                                     "screen_copy",
                                     "bit_set_reset",
                                     "screen_reverse",
                                     "blink_time",
                                     "cursor_auto_move",
                                     "font_select"};
  static_assert(kNames.size() == static_cast<std::size_t>(Operation::kFontSelect) + 1);
  return kNames[static_cast<std::size_t>(operation)];
}

std::string_view name_of(Field field) {
  static constexpr std::array kNames{
      "increment",     "shift_on_write",  "display_on",       "cursor_on",
      "blink_on",      "move_display",    "move_right",       "eight_bit",
      "two_lines",     "tall_font",       "address",          "busy",
      "external_font", "combination",     "text_on",          "graphic_on",
      "cursor_lines",  "bit_value",       "bit_number",       "command_ready",
      "data_ready",    "auto_read_ready", "auto_write_ready", "running",
      "error",         "blink_phase"};
  static_assert(kNames.size() == kFieldCount);
  return kNames[static_cast<std::size_t>(field)];
}

}  // namespace lcdcheck
