#include "lcdcheck/harness/cli/run_options.hpp"
#include "lcdcheck/harness/cli/shared_options.hpp"

namespace lcdcheck::cli {
namespace run_unit {

void declare(OptionList& options) {
  declare_module_options(options);
  declare_run_options(options);
  options.value("serial", "SERIAL", "The unit's serial number, for the record.");
  declare_report_options(options);
}

reports::Outcome run(const Arguments& arguments) {
  const Module module = module_from(arguments);
  TestStation station(arguments, module);
  check_report_options(arguments);
  station.job().serial = arguments.text("serial").value_or("");
  return publish(arguments, station.test_unit());
}

const Registration kRegistration({
    "run",
    "--module M --fixture virtual|FILE",
    "Drive a module through a test plan, capture the bus, and judge both.",
    "lcdcheck run --module rc1602e --fixture virtual\n"
    "lcdcheck run --module rc1602e --fixture virtual --fault short:DB1+DB2\n"
    "lcdcheck run --module mc22005a6w --fixture bench.yaml --plan incoming",
    0,
    0,
    declare,
    run,
});

}  // namespace run_unit
}  // namespace lcdcheck::cli
