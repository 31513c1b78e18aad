#include "targets.hpp"

namespace lcdcheck::fuzz {

const std::map<std::string, std::function<void(std::string_view)>>& targets() {
  static const auto all = [] {
    std::map<std::string, std::function<void(std::string_view)>> found{
        {"file", read_any_file},
        {"vcd", read_vcd},
        {"csv", read_csv},
        {"saleae", read_saleae},
        {"session", read_session},
        {"trace32", read_trace32},
        {"yaml", load_yaml},
        {"photo", look_at_photo},
        {"scenario", run_scenario},
        {"i2c-log", read_i2c_log},
        {"reading", read_reading},
        {"journal", read_journal},
        {"report", read_earlier_report},
        {"bench-yaml", load_bench_yaml},
        {"requests", answer_requests},
        {"image", decode_picture},
        {"http", serve_http},
        {"words", read_words},
        {"modules", verify_any_module}};
    for (const Bus bus :
         {Bus::kParallel4, Bus::kParallel8, Bus::kSpi, Bus::kI2c, Bus::kPcf8574, Bus::k8080}) {
      found.emplace(name_of(bus), [bus](std::string_view bytes) { verify_bus(bus, bytes); });
    }
    return found;
  }();
  return all;
}

}  // namespace lcdcheck::fuzz
