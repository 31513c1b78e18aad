#include <istream>
#include <ostream>

#include "lcdcheck/harness/plans/answers/sources.hpp"
#include "lcdcheck/reports/formats/writers.hpp"
#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/text.hpp"

namespace lcdcheck::plans {
namespace {

class Keyboard final : public Inspector {
 public:
  Keyboard(std::istream& input, std::ostream& prompts) : input_(&input), prompts_(&prompts) {}

  Answer ask(const Question& question) override {
    if (input_->good()) {
      *prompts_ << '\n' << (question.expected ? reports::to_text(*question.expected) : "");
    }
    // Enter alone is no answer, so that leaning on the key cannot pass a unit.
    for (std::string line; input_->good();) {
      *prompts_ << fmt::format(
                       "{}: {} [{}] ", question.id, printable(question.text),
                       question.wants_current ? "reading with its unit, or skip" : "y, n or skip")
                << std::flush;
      if (!std::getline(*input_, line)) {
        *prompts_ << '\n';
        break;
      }
      try {
        return parse_answer(line, question.wants_current);
      } catch (const Error& error) {
        *prompts_ << printable(error.what()) << '\n';
      }
    }
    return {.good = std::nullopt, .current = std::nullopt, .note = "standard input has ended"};
  }

 private:
  std::istream* input_;
  std::ostream* prompts_;
};

}  // namespace

std::unique_ptr<Inspector> make_keyboard(std::istream& input, std::ostream& prompts) {
  return std::make_unique<Keyboard>(input, prompts);
}

}  // namespace lcdcheck::plans
