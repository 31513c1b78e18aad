#include "lcdcheck/harness/rack/rack.hpp"

#include <cstdio>
#include <set>

#include <boost/program_options/parsers.hpp>

#include "lcdcheck/harness/cli/listen.hpp"
#include "lcdcheck/harness/cli/run_options.hpp"
#include "lcdcheck/harness/cli/shared_options.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::cli::rack_command {
namespace {

// The command line that would test this station by itself.
Arguments arguments_of(const rack::Station& station, const std::filesystem::path& capture,
                       const Arguments& outer) {
  OptionList options;
  declare_module_options(options);
  declare_report_options(options);
  if (station.listens) {
    declare_listen_options(options);
    declare_bus_options(options);
    declare_verdict_options(options);
  } else {
    declare_run_options(options);
  }
  std::vector<std::string> words = station.options;
  words.push_back("--save-capture=" + capture.string());
  // No station writes a report, but this tells it to gather the evidence for one.
  if (const auto page = outer.text("html")) {
    words.push_back("--html=" + *page);
  }
  boost::program_options::variables_map values;
  store(boost::program_options::command_line_parser(words).options(options.description()).run(),
        values);
  return {values, {}, outer.command_line()};
}

reports::Result test_station(const rack::Station& station, const Arguments& arguments) {
  const Module module = module_from(arguments);
  if (station.listens) {
    return listen(arguments, module, analysis_options_from(arguments));
  }
  TestStation bench(arguments, module, /*keyboard=*/false);
  bench.job().station = station.name;
  bench.job().serial = station.serial;
  return bench.test_unit();
}

// Applies --serial, --station and --captures.
rack::Rack rack_from(const Arguments& arguments) {
  rack::Rack rack = rack::load_rack(arguments.operands().front());
  std::vector<std::string> names;
  names.reserve(rack.stations.size());
  for (const rack::Station& station : rack.stations) {
    names.push_back(station.name);
  }
  std::set<std::size_t> labelled;
  for (const std::string& pair : arguments.all("serial")) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string::npos || equals + 1 == pair.size()) {
      throw Error("--serial takes a station and a serial number, as in {}=A0042, not '{}'",
                  names.front(), pair);
    }
    const std::size_t index = choose("station", pair.substr(0, equals), names);
    if (!labelled.insert(index).second) {
      throw Error("--serial names {} twice; give each station one serial", names[index]);
    }
    rack.stations[index].serial = pair.substr(equals + 1);
  }
  std::set<std::string> chosen;
  for (const std::string& name : arguments.all("station")) {
    chosen.insert(names[choose("station", name, names)]);
  }
  std::erase_if(rack.stations, [&](const rack::Station& station) {
    return !chosen.empty() && !chosen.contains(station.name);
  });
  if (const auto clash = rack::describe_serial_clash(rack)) {
    throw Error("--serial: {}", *clash);
  }
  rack.captures = arguments.text("captures").value_or(rack.captures);
  return rack;
}

void declare(OptionList& options) {
  options.repeated("station", "NAME", "Run only this station. Repeatable.");
  options.repeated("serial", "STATION=SERIAL", "Record which unit is on a station. Repeatable.");
  options.value("captures", "FOLDER",
                "Keep the captures of units that do not pass here (lcdcheck-captures).");
  declare_report_options(options);
}

reports::Outcome run(const Arguments& arguments) {
  const rack::Rack rack = rack_from(arguments);
  check_report_options(arguments);
  const auto test = [&](const rack::Station& station, const std::filesystem::path& capture) {
    return test_station(station, arguments_of(station, capture, arguments));
  };
  const auto announce = [](const reports::Result& result) {
    std::fputs(fmt::format("{}: {}\n", printable(result.label), name_of(result.outcome)).c_str(),
               stderr);
  };
  return publish(arguments, rack::run_rack(rack, test, announce));
}

const Registration kRegistration({"rack", "FILE", "Run several stations at once.",
                                  "lcdcheck rack rack.yaml --junit results.xml\n"
                                  "lcdcheck rack rack.yaml --station bay-1 --serial bay-1=A0042",
                                  1, 1, declare, run, /*reports_errors=*/true});

}  // namespace
}  // namespace lcdcheck::cli::rack_command
