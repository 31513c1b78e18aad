// Our bytes against those of sigrok's own SPI and I2C decoders, on other people's captures.
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include <nlohmann/json.hpp>

#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {
namespace {

using Values = std::vector<unsigned long>;

std::string firmware_capture(const std::string& name) {
  return corpus_folder().value_or("") / "captures/firmware" / (name + ".vcd.gz");
}

Values our_bytes(const std::string& name, const std::string& module) {
  const Exit exit =
      run_lcdcheck({"decode", firmware_capture(name), "--module", module, "--format", "jsonl"});
  Values bytes;
  std::istringstream lines(exit.output);
  for (std::string line; std::getline(lines, line);) {
    bytes.push_back(
        std::stoul(nlohmann::json::parse(line).at("bytes").get<std::string>(), nullptr, 16));
  }
  EXPECT_GT(bytes.size(), 30U) << exit.errors;
  return bytes;
}

// Each annotation that sigrok-cli prints. It reads the VCD at one sample in `step`.
std::vector<std::string> sigrok_annotations(const std::string& name, int step,
                                            const std::string& decoder, const std::string& rows) {
  const Scratch scratch;
  const std::string file =
      scratch.write("capture.vcd", run_program({"gzip", "-dc", firmware_capture(name)}).output);
  const Exit exit = run_program({"sigrok-cli", "-i", file, "-P", decoder, "-A", rows, "-I",
                                 "vcd:compress=100:downsample=" + std::to_string(step)});
  EXPECT_EQ(exit.code, 0) << exit.errors;
  std::vector<std::string> annotations;
  std::istringstream lines(exit.output);
  for (std::string line; std::getline(lines, line);) {
    annotations.push_back(line);
  }
  return annotations;
}

unsigned long last_number(const std::string& annotation) {
  return std::stoul(annotation.substr(annotation.rfind(' ')), nullptr, 16);
}

std::vector<Values> sigrok_i2c_writes(const std::string& name) {
  std::vector<Values> writes;
  for (const std::string& annotation :
       sigrok_annotations(name, 1000, "i2c:scl=SCL:sda=SDA", "i2c=address-write:data-write")) {
    if (annotation.find("Address write") != std::string::npos) {
      writes.emplace_back();
    } else if (annotation.find("Data write") != std::string::npos) {
      writes.back().push_back(last_number(annotation));
    }
  }
  return writes;
}

TEST(SigrokAgreement, SpiBytes) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name : {"spi_cfontz_16x2_1mhz", "spi_winstar_16x2_avr"}) {
    Values theirs;
    for (const std::string& annotation : sigrok_annotations(
             name, 500, "spi:clk=SCLK:mosi=SID:cs=CSB:cpol=1:cpha=1", "spi=mosi-data")) {
      theirs.push_back(last_number(annotation));
    }
    EXPECT_EQ(our_bytes(name, "rc1602b4"), theirs) << name;
  }
}

// These drivers send one control byte and one payload byte in each write.
TEST(SigrokAgreement, I2cPayloadBytes) {
  SKIP_WITHOUT_CORPUS();
  for (const char* name : {"i2c_cfontz_20x2", "i2c_dw_16x2"}) {
    Values theirs;
    for (const Values& write : sigrok_i2c_writes(name)) {
      if (!write.empty()) {
        ASSERT_EQ(write.size(), 2U);
        theirs.push_back(write.back());
      }
    }
    EXPECT_EQ(our_bytes(name, "mc22005a6w"), theirs) << name;
  }
}

// This driver raises E (P2) once for each nibble (P4 to P7), and opens with four lone ones.
TEST(SigrokAgreement, BackpackNibbles) {
  SKIP_WITHOUT_CORPUS();
  Values theirs;
  std::size_t strobes = 0;
  for (const Values& write : sigrok_i2c_writes("pcf_lci2c_16x2")) {
    const unsigned long port = write.at(0);
    if ((port & 0x04U) == 0) {
      continue;
    }
    if (strobes < 4) {
      theirs.push_back(port >> 4U);
    } else if (strobes % 2 == 0) {
      theirs.push_back(port & 0xF0U);
    } else {
      theirs.back() |= port >> 4U;
    }
    ++strobes;
  }
  EXPECT_EQ(our_bytes("pcf_lci2c_16x2", "rc1602e"), theirs);
}

}  // namespace
}  // namespace lcdcheck::test
