#include "lcdcheck/tests/support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <nlohmann/json.hpp>

namespace lcdcheck::test {
namespace {

std::vector<char*> as_pointers(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string& text : strings) {
    pointers.push_back(text.data());
  }
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& added) {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!added.contains(text.substr(0, text.find('=')))) {
      entries.push_back(text);
    }
  }
  for (const auto& [name, value] : added) {
    entries.push_back(std::string(name).append("=").append(value));
  }
  return entries;
}

}  // namespace

std::filesystem::path build_folder() {
  return std::filesystem::canonical("/proc/self/exe").parent_path().parent_path();
}

std::filesystem::path source_folder() {
  return std::filesystem::canonical(build_folder() / LCDCHECK_SOURCE_FROM_BUILD);
}

std::optional<std::filesystem::path> corpus_folder() {
  const char* folder = std::getenv("LCDCHECK_CORPUS");
  if (folder == nullptr || *folder == '\0') {
    return std::nullopt;
  }
  return folder;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path.string());
  }
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "lcdcheck-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot create " + name);
  }
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::path(const std::string& name) const { return folder_ / name; }

std::string Scratch::write(const std::string& name, const std::string& contents) const {
  std::ofstream(path(name), std::ios::binary) << contents;
  return path(name);
}

nlohmann::json Exit::json() const {
  if (!nlohmann::json::accept(output)) {
    throw std::runtime_error("the output is not JSON: " + output + errors);
  }
  return nlohmann::json::parse(output);
}

Exit run_program(const std::vector<std::string>& words, const Invocation& invocation) {
  const Scratch scratch;
  const std::string input = scratch.write("input", invocation.input);
  const std::string output = scratch.write("output", "");
  const std::string errors = scratch.write("errors", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY, 0);
  std::vector<std::string> arguments = words;
  std::vector<std::string> environment = environment_with(invocation.environment);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, words[0].c_str(), &actions, nullptr,
                                   as_pointers(arguments).data(), as_pointers(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::runtime_error("cannot start " + words[0]);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(output),
          read_file(errors)};
}

Exit run_lcdcheck(std::vector<std::string> arguments, const Invocation& invocation) {
  arguments.insert(arguments.begin(), build_folder() / "lcdcheck");
  return run_program(arguments, invocation);
}

nlohmann::json rule_in(const nlohmann::json& report, const std::string& id) {
  for (const auto& rule : report.at("rules")) {
    if (rule.at("id") == id) {
      return rule;
    }
  }
  return nullptr;
}

std::vector<std::string> failed_rules(const nlohmann::json& report, const std::string& severity) {
  std::vector<std::string> ids;
  for (const auto& rule : report.at("rules")) {
    if (rule.at("verdict") == "fail" && rule.at("severity") == severity) {
      ids.push_back(rule.at("id"));
    }
  }
  return ids;
}

}  // namespace lcdcheck::test
