#include "lcdcheck/reports/formats/listing.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::reports {

std::string listing_heading(ListingFormat format) {
  return format == ListingFormat::kCsv ? "time_ns,direction,register,bytes,operation,meaning\n"
                                       : "";
}

std::string listing_row(const Listing& listing, ListingFormat format) {
  const double nanoseconds = in_nanoseconds(listing.time.time_since_epoch());
  const char* direction = listing.direction == Direction::kWrite ? "write" : "read";
  const char* target = listing.target == Register::kData ? "data" : "instruction";
  if (format == ListingFormat::kText) {
    return fmt::format("{:14.9f} s  {:<5}  {:<8}  {}\n", nanoseconds / 1e9, direction,
                       listing.bytes, printable(listing.meaning));
  }
  if (format == ListingFormat::kCsv) {
    // With the prefix, a spreadsheet does not take 01 or 1E for a number.
    std::vector<std::string> bytes;
    for (const std::string_view byte : split(listing.bytes, ' ')) {
      bytes.push_back(fmt::format("0x{}", byte));
    }
    return fmt::format("{},{},{},{},{},{}\n", nanoseconds, direction, target, join(bytes, " "),
                       listing.operation, csv_cell(listing.meaning));
  }
  const nlohmann::ordered_json row{
      {"time_ns", nanoseconds}, {"direction", direction},         {"register", target},
      {"bytes", listing.bytes}, {"operation", listing.operation}, {"meaning", listing.meaning}};
  return row.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace lcdcheck::reports
