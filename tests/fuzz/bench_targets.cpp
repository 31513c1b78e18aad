// What a bench, a rack and the station read, other than captures.

#include <unistd.h>

#include <cmath>
#include <stdexcept>

#include "lcdcheck/fixtures/hardware/fixture.hpp"
#include "lcdcheck/harness/plans/answers/reading.hpp"
#include "lcdcheck/harness/plans/plan.hpp"
#include "lcdcheck/harness/plans/soak/journal.hpp"
#include "lcdcheck/harness/rack/rack_file.hpp"
#include "lcdcheck/harness/station/routes.hpp"
#include "lcdcheck/reports/html/rack_merge.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"
#include "lcdcheck/spec/vocabulary/long_time.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {
namespace {

// Lots can be opened and decided at it, but no unit tested.
class UnpluggedBench final : public station::Tester {
 public:
  plans::Job& job() override { return job_; }
  reports::Result test_unit() override { throw StationFault("the adapter is not plugged in"); }

 private:
  plans::Job job_;
};

}  // namespace

void read_reading(std::string_view bytes) {
  for (const char* unit : {"mA", "V", "cd/m2"}) {
    allow_refusal([&] {
      if (!std::isfinite(plans::parse_reading(bytes, unit))) {
        throw std::logic_error("a reading must be a number");
      }
    });
  }
  allow_refusal([&] { long_time_text(parse_long_time(bytes)); });
}

void read_journal(std::string_view bytes) {
  allow_refusal([&] { plans::soak::Journal(file_with(bytes), {"rc1602e", "virtual", "1"}); });
}

void read_earlier_report(std::string_view bytes) {
  const std::string report(bytes);
  for (const char* format : {"json", "junit", "html"}) {
    allow_refusal([&] {
      if (!reports::stations_in(format, report).empty()) {
        reports::merge_stations(format, report, report, {"bay-1", "bay-2"});
      }
    });
  }
}

void load_bench_yaml(std::string_view bytes) {
  const std::string path = file_with(bytes);
  allow_refusal([&] { fixtures::load_fixture(path); });
  allow_refusal([&] { plans::load_plan(path); });
  allow_refusal([&] { rack::load_rack(path); });
}

void answer_requests(std::string_view bytes) {
  const std::filesystem::path database =
      std::filesystem::temp_directory_path() / fmt::format("lcdcheck-fuzz-{}.db", ::getpid());
  {
    station::Desk desk(
        {.database = database,
         .station = "bay-1",
         .inspector = "Kim",
         .simulated = true,
         .equip = [](const lots::Lot&) { return std::make_unique<UnpluggedBench>(); }});
    for (const std::string_view line : split(bytes, '\n')) {
      const std::size_t end = std::min(line.find_first_of(" ?"), line.size());
      const std::string rest(line.substr(std::min(end + 1, line.size())));
      const bool is_post = line.substr(end).starts_with(' ');
      station::respond(desk, {is_post, std::string(line.substr(0, end)), is_post ? "" : rest,
                              is_post ? rest : ""});
    }
    // Whatever was asked, the page must still get its state.
    if (station::respond(desk, {.path = "/overview"}).status != 200) {
      throw std::logic_error("a request has left the desk unusable");
    }
  }
  for (const char* suffix : {"", "-wal", "-shm"}) {
    std::filesystem::remove(database.string() + suffix);
  }
}

}  // namespace lcdcheck::fuzz
