#pragma once

#include <optional>
#include <vector>

#include "lcdcheck/decoders/capture/csv/preamble.hpp"
#include "lcdcheck/decoders/capture/reader.hpp"

namespace lcdcheck::capture::csv {

struct Column {
  enum class Kind { kIgnored, kTime, kLevel, kWord, kVolts };

  Kind kind = Kind::kIgnored;
  std::size_t first_channel = 0;
  unsigned channels = 0;
  double volts_per_unit = 1;
};

// The first column of this kind.
std::optional<std::size_t> find_column(const std::vector<Column>& columns, Column::Kind kind);

// Decides what each column holds from its name and its first rows, and adds the channels, the
// format's name and any assumptions to `header`.
std::vector<Column> classify_columns(const Preamble& preamble, const ReadOptions& options,
                                     Header& header);

}  // namespace lcdcheck::capture::csv
