// Makes captures, times whole processes on them, and prints Markdown tables.
#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "process.hpp"

namespace lcdcheck::benchmark {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUsage =
    "usage: benchmark LCDCHECK [--scale FACTOR] [--runs COUNT] [--rounds COUNT] [--only TEXT] "
    "[--no-sigrok] [--keep FOLDER]";

struct Wires {
  const char* module;
  const char* bus;
  const char* decoder;  // sigrok-cli's, and the one row that it prints
  const char* row;
  const char* read_decoder = nullptr;  // where reads have a strobe of their own
};

constexpr Wires kParallel{"hd44780", "parallel4",
                          "parallel:clk=E:d0=DB4:d1=DB5:d2=DB6:d3=DB7:clock_edge=falling",
                          "parallel=items"};
constexpr Wires kSpi{"mc22005a6w", "spi", "spi:clk=SCLK:mosi=SID:cs=CSB:cpol=1:cpha=1",
                     "spi=mosi-data"};
constexpr Wires kI2c{"mc22005a6w", "i2c", "i2c:scl=SCL:sda=SDA", "i2c=address-write:data-write"};
constexpr Wires k8080Writes{
    "rg160128a", "8080",
    "parallel:clk=WR:d0=DB0:d1=DB1:d2=DB2:d3=DB3:d4=DB4:d5=DB5:d6=DB6:d7=DB7:clock_edge=rising",
    "parallel=items"};
constexpr Wires k8080{
    k8080Writes.module, k8080Writes.bus, k8080Writes.decoder, k8080Writes.row,
    "parallel:clk=RD:d0=DB0:d1=DB1:d2=DB2:d3=DB3:d4=DB4:d5=DB5:d6=DB6:d7=DB7:clock_edge=rising"};

struct Case {
  const char* file;
  Wires wires;
  const char* sample_rate;
  const char* byte_period;
  double bytes;
  int exit_code = 0;
};

const std::vector<Case> kAgainstSigrok{
    {"dense-parallel.sr", kParallel, "4MHz", "57us", 376e3},
    {"dense-spi.sr", kSpi, "4MHz", "28us", 200e3},
    {"dense-i2c.sr", kI2c, "4MHz", "28us", 200e3},
    {"dense-8080.sr", k8080, "25MHz", "2us", 400e3},
    {"dense-8080-writes.sr", k8080Writes, "25MHz", "2us", 400e3},
    {"sparse-parallel.sr", kParallel, "25MHz", "2ms", 8e3},
    {"sparse-spi.sr", kSpi, "25MHz", "2ms", 8e3},
    {"sparse-i2c.sr", kI2c, "25MHz", "2ms", 8e3},
};
const std::vector<Case> kGrowing{
    {"legal.sr", kParallel, "4MHz", "57us", 376e3},
    {"all-faults.sr", kParallel, "4MHz", "10us", 376e3, 1},
    {"legal.vcd", kParallel, "4MHz", "57us", 100e3},
    {"legal.csv", kParallel, "4MHz", "57us", 100e3},
};
// Each is run on the first capture, and must pass it.
struct Command {
  std::vector<std::string> words;
  bool lists_bytes = false;
};
const std::vector<Command> kCommands{
    {{"verify", "--module", "hd44780"}},
    {{"verify"}},
    {{"verify", "--module", "hd44780", "--html", "-"}},
    {{"decode", "--module", "hd44780"}, true},
    {{"decode", "--module", "hd44780", "--format", "jsonl"}, true},
    {{"compare"}},
};
const Case kLive{"live", k8080, "100MHz", "1us", 400e3};

struct Options {
  std::string lcdcheck;
  fs::path helpers;
  fs::path folder;
  double scale = 1;
  int runs = 5;
  int rounds = 3;
  std::string only;
  bool with_sigrok = true;
  bool keep = false;
};

// Keeps the quicker time, and the higher peak.
void keep_best(Cost& best, const Cost& cost) {
  const double peak = std::max(best.peak_megabytes, cost.peak_megabytes);
  best = best.seconds == 0 || cost.seconds < best.seconds ? cost : best;
  best.peak_megabytes = peak;
}

std::string contents_of(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream{path}.rdbuf();
  return text.str();
}

class Benchmark {
 public:
  explicit Benchmark(Options options)
      : options_(std::move(options)), output_(options_.folder / "output") {
    fs::create_directories(options_.folder);
  }
  Benchmark(const Benchmark&) = delete;
  Benchmark& operator=(const Benchmark&) = delete;
  ~Benchmark() {
    std::error_code ignored;
    if (!options_.keep) {
      fs::remove_all(options_.folder, ignored);
    }
  }

  void against_sigrok() const {
    fmt::print(
        "| Capture | Inflated | verify | its CPU | sigrok-cli | sigrok-cli / verify | inflate "
        "| verify / inflate | Peak |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const Case& each : chosen(kAgainstSigrok)) {
      const fs::path file = make(each, 1);
      Cost ours{};
      Cost inflate{};
      double megabytes = 0;
      const double seconds = in_turns_with_sigrok(each, file, [&] {
        keep_best(ours, verify(each, file, 1));
        keep_best(inflate, best_of({options_.helpers / "benchmark_inflate", file}, 0));
        megabytes = std::stod(contents_of(output_)) / 1e6;
      });
      const std::string theirs =
          seconds > 0 ? fmt::format("{:.1f} s | {:.0f}", seconds, seconds / ours.seconds) : "- | -";
      fmt::print(
          "| {} | {:.0f} MB | {:.0f} ms | {:.0f} ms | {} | {:.0f} ms | {:.2f} | {:.0f} MB |\n",
          each.file, megabytes, ours.seconds * 1e3, ours.cpu_seconds * 1e3, theirs,
          inflate.seconds * 1e3, ours.seconds / inflate.seconds, ours.peak_megabytes);
    }
  }

  void commands() const {
    for (const Case& each : chosen({kAgainstSigrok.front()})) {
      const fs::path file = make(each, 1);
      std::vector<Cost> costs(kCommands.size());
      const double theirs = in_turns_with_sigrok(each, file, [&] {
        for (std::size_t index = 0; index < kCommands.size(); ++index) {
          keep_best(costs[index], run_command(kCommands[index], each, file));
        }
      });
      fmt::print(
          "\n| Command | Time | its CPU | sigrok-cli / it | Peak |\n|---|--:|--:|--:|--:|\n");
      for (std::size_t index = 0; index < kCommands.size(); ++index) {
        const Cost& ours = costs[index];
        fmt::print(
            "| `{}` | {:.0f} ms | {:.0f} ms | {} | {:.0f} MB |\n",
            fmt::join(kCommands[index].words, " "), ours.seconds * 1e3, ours.cpu_seconds * 1e3,
            theirs > 0 ? fmt::format("{:.0f}", theirs / ours.seconds) : "-", ours.peak_megabytes);
      }
      const fs::path tiny = make({"tiny.sr", each.wires, each.sample_rate, each.byte_period, 1}, 1);
      fmt::print(
          "\nStart-up, as verify on one byte: {:.1f} ms\n",
          best_of({options_.lcdcheck, "verify", tiny, "--module", each.wires.module}, 0).seconds *
              1e3);
    }
  }

  void growing() const {
    fmt::print(
        "\n| Capture | Data bytes | File | verify | its CPU | File read at | Peak |\n"
        "|---|--:|--:|--:|--:|--:|--:|\n");
    for (const Case& each : chosen(kGrowing)) {
      for (const int times : {1, 10}) {
        const fs::path file = make(each, times);
        const Cost ours = verify(each, file, times);
        const double megabytes = static_cast<double>(fs::file_size(file)) / 1e6;
        fmt::print("| {} | {} | {:.1f} MB | {:.0f} ms | {:.0f} ms | {:.0f} MB/s | {:.0f} MB |\n",
                   each.file, bytes_in(each, times), megabytes, ours.seconds * 1e3,
                   ours.cpu_seconds * 1e3, megabytes / ours.seconds, ours.peak_megabytes);
      }
    }
  }

  void live() const {
    for (const Case& each : chosen({kLive})) {
      double best = 0;
      for (int run = 0; run < options_.runs; ++run) {
        run_once(traffic_command(each, 1, "live"), 0);
        best = std::max(best, std::stod(contents_of(output_)));
      }
      fmt::print("\nLive path, 16 channels: {:.0f} MS/s on one core\n", best / 1e6);
    }
  }

 private:
  std::vector<Case> chosen(std::vector<Case> cases) const {
    std::erase_if(cases, [this](const Case& each) {
      return std::string_view{each.file}.find(options_.only) == std::string_view::npos;
    });
    return cases;
  }

  long lines_printed() const {
    std::ifstream rows{output_};
    return std::count(std::istreambuf_iterator<char>{rows}, {}, '\n');
  }

  long bytes_in(const Case& each, int times) const {
    return std::max(1L, static_cast<long>(each.bytes * options_.scale)) * times;
  }

  std::vector<std::string> traffic_command(const Case& each, int times, const fs::path& to) const {
    return {options_.helpers / "benchmark_traffic",
            each.wires.module,
            each.wires.bus,
            each.sample_rate,
            each.byte_period,
            std::to_string(bytes_in(each, times)),
            to};
  }

  fs::path make(const Case& each, int times) const {
    fs::path file = options_.folder / fmt::format("{}x-{}", times, each.file);
    run_once(traffic_command(each, times, file), 0);
    return file;
  }

  Cost run_once(const std::vector<std::string>& words, int exit_code) const {
    const Cost cost = measure(words, output_);
    if (cost.exit_code != exit_code) {
      throw std::runtime_error{fmt::format(
          "{} {} exited with {}, not {}:\n{:.400}\n{}", words[0], words[1], cost.exit_code,
          exit_code, contents_of(output_), contents_of(output_.string() + ".errors"))};
    }
    return cost;
  }

  Cost best_of(const std::vector<std::string>& words, int exit_code) const {
    Cost best{};
    for (int run = 0; run < options_.runs; ++run) {
      keep_best(best, run_once(words, exit_code));
    }
    return best;
  }

  // A shared machine is slow for seconds at a time, so the two take turns, and each keeps its best.
  // Returns the seconds of sigrok-cli, or zero where it is left out.
  template <class Ours>
  double in_turns_with_sigrok(const Case& each, const fs::path& file, const Ours& time_ours) const {
    Cost theirs{};
    for (int round = 0; round < options_.rounds; ++round) {
      time_ours();
      if (options_.with_sigrok) {
        keep_best(theirs, decode_with_sigrok(each, file));
      }
    }
    return theirs.seconds;
  }

  Cost run_command(const Command& command, const Case& each, const fs::path& file) const {
    std::vector<std::string> words{options_.lcdcheck};
    words.insert(words.end(), command.words.begin(), command.words.end());
    words.push_back(file);
    const Cost cost = best_of(words, 0);
    if (command.lists_bytes && lines_printed() < bytes_in(each, 1)) {
      throw std::runtime_error{fmt::format("lcdcheck missed bytes of {}", file.string())};
    }
    return cost;
  }

  // A quick answer counts only if it is the right one.
  Cost verify(const Case& each, const fs::path& file, int times) const {
    const Cost cost =
        best_of({options_.lcdcheck, "verify", file, "--module", each.wires.module, "--json", "-"},
                each.exit_code);
    const std::string report = contents_of(output_);
    const std::string key = "\"data_writes\":";
    const std::size_t count = report.find(key);
    if (count == std::string::npos ||
        std::stol(report.substr(count + key.size())) < bytes_in(each, times)) {
      throw std::runtime_error{fmt::format("lcdcheck missed bytes of {}", file.string())};
    }
    return cost;
  }

  // Its parallel decoder aborts after the last item, so the rows count and the exit code does not.
  Cost decode_with_sigrok(const Case& each, const fs::path& file) const {
    std::vector<std::string> words{"sigrok-cli",       "-i", file,          "-P",
                                   each.wires.decoder, "-A", each.wires.row};
    if (each.wires.read_decoder != nullptr) {
      words.insert(words.end(), {"-P", each.wires.read_decoder});
    }
    const Cost cost = measure(words, output_);
    const long decoders = std::count(words.begin(), words.end(), "-P");
    if (lines_printed() < decoders * bytes_in(each, 1)) {
      throw std::runtime_error{fmt::format("sigrok-cli missed bytes of {}:\n{}", file.string(),
                                           contents_of(output_.string() + ".errors"))};
    }
    return cost;
  }

  Options options_;
  fs::path output_;
};

Options parse_options(const std::vector<std::string>& words) {
  if (words.size() < 2) {
    throw std::invalid_argument{kUsage};
  }
  Options options{.lcdcheck = words[1], .helpers = fs::canonical("/proc/self/exe").parent_path()};
  for (std::size_t index = 2; index < words.size(); ++index) {
    const std::string& word = words[index];
    const bool has_value = index + 1 < words.size();
    if (word == "--no-sigrok") {
      options.with_sigrok = false;
    } else if (word == "--scale" && has_value) {
      options.scale = std::stod(words[++index]);
    } else if (word == "--runs" && has_value) {
      options.runs = std::max(1, std::stoi(words[++index]));
    } else if (word == "--rounds" && has_value) {
      options.rounds = std::max(1, std::stoi(words[++index]));
    } else if (word == "--only" && has_value) {
      options.only = words[++index];
    } else if (word == "--keep" && has_value) {
      options.folder = words[++index];
      options.keep = true;
    } else {
      throw std::invalid_argument{kUsage};
    }
  }
  if (!options.keep) {
    std::string folder = fs::temp_directory_path() / "lcdcheck-benchmark-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) {
      throw std::system_error{errno, std::generic_category(), "cannot make " + folder};
    }
    options.folder = folder;
  }
  return options;
}

}  // namespace
}  // namespace lcdcheck::benchmark

int main(int count, char** arguments) {
  using namespace lcdcheck::benchmark;
  // Writing a core file must not count towards sigrok-cli's time.
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  try {
    const Benchmark benchmark{parse_options({arguments, arguments + count})};
    benchmark.against_sigrok();
    benchmark.commands();
    benchmark.growing();
    benchmark.live();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
