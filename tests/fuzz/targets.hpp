#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/vocabulary/signals.hpp"

// A target takes any bytes. It has found a fault if it throws, crashes or trips a sanitizer.
namespace lcdcheck::fuzz {

// By name, which is also that of its folder in inputs/.
const std::map<std::string, std::function<void(std::string_view)>>& targets();

// The same path each time, to a file in memory that holds `bytes`.
std::string file_with(std::string_view bytes);

template <class Read>
void allow_refusal(const Read& read) {
  try {
    read();
  } catch (const Error&) {
    // A refusal is a right answer.
  }
}

void read_any_file(std::string_view bytes);
void read_vcd(std::string_view bytes);
void read_csv(std::string_view bytes);
void read_saleae(std::string_view bytes);
void read_trace32(std::string_view bytes);
// `bytes` lists an archive's members, so that mutations are not stopped by a CRC: each is "@@", a
// name, a line end and its contents.
void read_session(std::string_view bytes);
void decode_picture(std::string_view bytes);
void look_at_photo(std::string_view bytes);
void load_yaml(std::string_view bytes);
void run_scenario(std::string_view bytes);
void read_i2c_log(std::string_view bytes);
// What is typed, or printed by a meter's command, and a length of time.
void read_reading(std::string_view bytes);
void read_journal(std::string_view bytes);
void read_earlier_report(std::string_view bytes);
// As a fixture, a plan and a rack.
void load_bench_yaml(std::string_view bytes);
// Each line is a request to the station: "/path?query" to get, or "/path BODY" to post.
void answer_requests(std::string_view bytes);
// What a client sends to a server of the target's own. "PORT" stands for its port.
void serve_http(std::string_view bytes);
// As the value of each option, and as a list of pins.
void read_words(std::string_view bytes);
void verify_bus(Bus bus, std::string_view bytes);
// The same, with two first bytes that choose among all the built-in modules and their buses.
void verify_any_module(std::string_view bytes);

}  // namespace lcdcheck::fuzz
