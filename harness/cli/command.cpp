#include "lcdcheck/harness/cli/command.hpp"

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::cli {
namespace {

std::vector<Command>& registered_commands() {
  static std::vector<Command> commands;
  return commands;
}

}  // namespace

void OptionList::flag(const char* name, const char* help) {
  description_.add_options()(name, help);
}

void OptionList::value(const char* name, const char* placeholder, const char* help) {
  description_.add_options()(
      name, boost::program_options::value<std::string>()->value_name(placeholder), help);
}

void OptionList::repeated(const char* name, const char* placeholder, const char* help) {
  description_.add_options()(
      name, boost::program_options::value<std::vector<std::string>>()->value_name(placeholder),
      help);
}

Arguments::Arguments(boost::program_options::variables_map values,
                     std::vector<std::string> operands, std::string command_line)
    : values_(std::move(values)),
      operands_(std::move(operands)),
      command_line_(std::move(command_line)) {}

bool Arguments::has(const char* name) const { return values_.count(name) != 0; }

std::optional<std::string> Arguments::text(const char* name) const {
  return has(name) ? std::optional(values_[name].as<std::string>()) : std::nullopt;
}

std::string Arguments::required(const char* name) const {
  if (!has(name)) {
    throw Error("--{} is missing; add --help to see an example", name);
  }
  return *text(name);
}

std::vector<std::string> Arguments::all(const char* name) const {
  if (!has(name)) {
    return {};
  }
  if (const auto* single = boost::any_cast<std::string>(&values_[name].value())) {
    return {*single};
  }
  return values_[name].as<std::vector<std::string>>();
}

void Arguments::convert(const char* name,
                        const std::function<void(const std::string&)>& use) const {
  try {
    if (has(name)) {
      use(*text(name));
    }
  } catch (const Error& error) {
    throw Error("--{}: {}", name, error.what());
  }
}

Registration::Registration(const Command& command) { registered_commands().push_back(command); }

const std::vector<Command>& all_commands() { return registered_commands(); }

}  // namespace lcdcheck::cli
