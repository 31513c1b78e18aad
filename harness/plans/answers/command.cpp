#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "lcdcheck/harness/plans/answers/sources.hpp"
#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/output_file.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

using Words = std::vector<std::string>;

// Quotes and backslashes group as in a shell. Nothing is expanded.
Words split_command(const std::string& command) {
  Words words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const char letter = command[at];
    if (quote == 0 && (letter == ' ' || letter == '\t' || letter == '\n')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) {
      words.emplace_back();
    }
    const char next = at + 1 < command.size() ? command[at + 1] : '\0';
    const bool escapes = quote == 0 ? next != 0 : quote == '"' && (next == '"' || next == '\\');
    if (letter == '\\' && escapes) {
      words.back() += command[++at];
    } else if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '\'' || letter == '"')) {
      quote = letter;
    } else {
      words.back() += letter;
    }
  }
  if (quote != 0 || words.empty()) {
    throw Error("the inspection command '{}' {}", command,
                quote != 0 ? "has a quote that is never closed" : "names no program");
  }
  return words;
}

class QuestionFolder {
 public:
  QuestionFolder() {
    std::error_code ignored;
    std::string name = std::filesystem::temp_directory_path(ignored) / "lcdcheck-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw StationFault("cannot create {} for the inspection command; check TMPDIR", name);
    }
    path_ = name;
  }
  QuestionFolder(const QuestionFolder&) = delete;
  QuestionFolder& operator=(const QuestionFolder&) = delete;
  ~QuestionFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string write(const char* name, std::string_view contents) const {
    write_whole_file(path_ / name, contents);
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

std::vector<char*> null_terminated(Words& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  return pointers;
}

pid_t spawn(Words words, Words environment, const std::string& output) {
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("LCDCHECK_QUESTION")) {
      environment.emplace_back(*entry);
    }
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // It must not take the serials and answers that are waiting on our own input.
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, words[0].c_str(), &actions, &attributes, null_terminated(words).data(),
                   null_terminated(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw StationFault("cannot start the inspection command {}: {}", words[0],
                       std::generic_category().message(failure));
  }
  return child;
}

// The wait status, or nullopt if the child ran out of time and was killed.
std::optional<int> wait_for(pid_t child, Duration timeout) {
  const auto deadline =
      std::chrono::steady_clock::now() + std::chrono::ceil<std::chrono::milliseconds>(timeout);
  int status = -1;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      return std::nullopt;
    }
    std::this_thread::sleep_for(2ms);
  }
  return status;
}

// The answer is what the command prints and never its exit code: a script that crashes exits 1,
// and that must not reject a unit.
class AnswerCommand final : public Inspector {
 public:
  AnswerCommand(const std::string& command, Duration timeout)
      : words_(split_command(command)), timeout_(timeout) {}

  Answer ask(const Question& question) override {
    const std::string line = run(question);
    if (trim(line).empty()) {
      return {.good = std::nullopt,
              .current = std::nullopt,
              .note = "the inspection command printed nothing"};
    }
    try {
      return parse_answer(line, question.wants_current);
    } catch (const Error& error) {
      throw StationFault("the inspection command {} at step {}: {}", words_[0], question.id,
                         error.what());
    }
  }

 private:
  // Returns the first line of its output.
  std::string run(const Question& question) const {
    const QuestionFolder folder;
    std::string picture;
    std::string bitmap;
    if (question.expected) {
      picture = folder.write("expected.png", reports::to_png(*question.expected, question.module));
      bitmap = folder.write("expected.pbm", reports::to_pbm(*question.expected));
    }
    Words words = words_;
    words.insert(words.end(), {question.id, picture, question.serial});
    const std::string output = folder.write("answer", "");
    const std::optional<int> status = wait_for(
        spawn(words, {"LCDCHECK_QUESTION=" + question.text, "LCDCHECK_QUESTION_PBM=" + bitmap},
              output),
        timeout_);
    if (!status) {
      throw StationFault(
          "the inspection command {} gave no answer to step {} in {}; mend it, or raise "
          "--inspect-timeout",
          words_[0], question.id, to_string(timeout_));
    }
    if (*status != 0) {
      throw StationFault(
          "the inspection command {} ended with {} at step {}; it must exit 0 and print pass, fail "
          "or skip",
          words_[0],
          WIFEXITED(*status) ? fmt::format("exit code {}", WEXITSTATUS(*status))
                             : fmt::format("signal {}", WTERMSIG(*status)),
          question.id);
    }
    constexpr std::size_t kLongestAnswer = 1000;
    std::string line(kLongestAnswer, '\0');
    std::ifstream(output).get(line.data(), kLongestAnswer);
    return line.substr(0, line.find('\0'));
  }

  Words words_;
  Duration timeout_;
};

}  // namespace

std::unique_ptr<Inspector> make_answer_command(const std::string& command, Duration timeout) {
  return std::make_unique<AnswerCommand>(command, timeout);
}

}  // namespace lcdcheck::plans
