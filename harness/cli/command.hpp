#pragma once

#include <optional>
#include <string>
#include <vector>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/variables_map.hpp>

#include "lcdcheck/reports/record/result.hpp"

namespace lcdcheck::cli {

// Declares a command's options. Every value is text; Arguments converts it.
class OptionList {
 public:
  void flag(const char* name, const char* help);
  void value(const char* name, const char* placeholder, const char* help);
  void repeated(const char* name, const char* placeholder, const char* help);

  const boost::program_options::options_description& description() const { return description_; }

 private:
  boost::program_options::options_description description_{"Options", 100, 60};
};

// A parsed command line.
class Arguments {
 public:
  Arguments(boost::program_options::variables_map values, std::vector<std::string> operands,
            std::string command_line);

  bool has(const char* name) const;
  std::optional<std::string> text(const char* name) const;
  // Throws an Error that asks for the option.
  std::string required(const char* name) const;
  std::vector<std::string> all(const char* name) const;
  // Applies `parse` to the option's text, and names the option in any Error from it.
  template <class Parse>
  auto parsed(const char* name, Parse parse) const {
    std::optional<decltype(parse(std::string()))> value;
    convert(name, [&](const std::string& given) { value = parse(given); });
    return value;
  }

  // The words that belong to no option.
  const std::vector<std::string>& operands() const { return operands_; }
  const std::string& command_line() const { return command_line_; }

 private:
  void convert(const char* name, const std::function<void(const std::string&)>& use) const;

  boost::program_options::variables_map values_;
  std::vector<std::string> operands_;
  std::string command_line_;
};

struct Command {
  const char* name;      // one word, or two as in "lot plan"
  const char* operands;  // for the usage line: "CAPTURE... --module M"
  const char* summary;
  const char* example;  // one or more lines, each starting with "lcdcheck"
  std::size_t fewest_operands;
  std::size_t most_operands;
  void (*declare)(OptionList& options);
  // The outcome is the exit code. An Error that escapes is printed, and exits 2.
  reports::Outcome (*run)(const Arguments& arguments);
  bool reports_errors = false;  // its report files are written even if it cannot run
};

inline constexpr std::size_t kAnyNumber = static_cast<std::size_t>(-1);

// One of these at namespace scope adds a command to the program.
struct Registration {
  explicit Registration(const Command& command);
};

const std::vector<Command>& all_commands();

}  // namespace lcdcheck::cli
