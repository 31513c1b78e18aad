#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "lcdcheck/decoders/capture/reader.hpp"

namespace lcdcheck::capture {

void PrintTo(const Change& change, std::ostream* out);

// All that a Reader gives, with its first 32 wires selected.
struct Reading {
  Header header;
  std::vector<Change> changes;
  Totals totals;

  // As "RS E DB[7:0]".
  std::string names() const;
  std::string assumptions() const;
};

Reading read_path(const std::string& path, const ReadOptions& options = {});
Reading read_bytes(const std::string& bytes, const ReadOptions& options = {});
// The message with which a file called "sent.dat" is refused; "accepted" if it is not.
std::string refusal_of(const std::string& bytes, const ReadOptions& options = {});

inline Change state(Duration time, std::uint32_t high, std::uint32_t unknown = 0) {
  return {Instant{time}, high, unknown};
}

using Members = std::vector<std::pair<std::string, std::string>>;
// Made by libzip and zlib, not by the writers under test.
std::string zipped(const Members& members, bool deflate = true);
std::string gzipped(const std::string& bytes);
// A sigrok file of one-byte samples at 1 MHz, with channels A and B.
Members sigrok_members(const std::vector<std::string>& chunks);

template <class... Values>
std::string packed(Values... values) {
  return (std::string(reinterpret_cast<const char*>(&values), sizeof values) + ...);
}

}  // namespace lcdcheck::capture
