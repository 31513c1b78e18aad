#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

// Runs programs as a user would, and finds the files that tests need.
namespace lcdcheck::test {

std::filesystem::path build_folder();
std::filesystem::path source_folder();
// The folder with other people's captures/ and formats/, from LCDCHECK_CORPUS.
std::optional<std::filesystem::path> corpus_folder();

#define SKIP_WITHOUT_CORPUS()                                                        \
  if (!::lcdcheck::test::corpus_folder()) {                                          \
    GTEST_SKIP() << "LCDCHECK_CORPUS is not set, so outside captures are not tried"; \
  }

std::string read_file(const std::filesystem::path& path);

// A temporary folder that is removed with its contents.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name = "") const;
  // Returns the file's path.
  std::string write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path folder_;
};

struct Invocation {
  std::string input;
  std::map<std::string, std::string> environment;  // added to the test's own
};

struct Exit {
  int code = 0;  // 128 plus the signal, where one ended it
  std::string output;
  std::string errors;

  nlohmann::json json() const;
};

// The first word is looked up on the PATH.
Exit run_program(const std::vector<std::string>& words, const Invocation& invocation = {});
Exit run_lcdcheck(std::vector<std::string> arguments, const Invocation& invocation = {});

// From a JSON report: one rule's entry (null if absent), and the ids of those that failed.
nlohmann::json rule_in(const nlohmann::json& report, const std::string& id);
std::vector<std::string> failed_rules(const nlohmann::json& report,
                                      const std::string& severity = "error");

}  // namespace lcdcheck::test
