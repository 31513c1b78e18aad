#include "lcdcheck/tests/support/schema.hpp"

#include "lcdcheck/tests/support/program.hpp"

namespace lcdcheck::test {

std::string schema_errors(const std::string& format, const std::vector<std::string>& files) {
  constexpr const char* kScript = R"(
import json, sys, jsonschema, yaml
schema = json.load(open(sys.argv[1], encoding="utf-8"))
jsonschema.Draft202012Validator.check_schema(schema)
for name in sys.argv[2:]:
    for error in jsonschema.Draft202012Validator(schema).iter_errors(yaml.safe_load(open(name, "rb"))):
        print(name, error.message)
)";
  std::vector<std::string> words{"/usr/bin/python3", "-c", kScript,
                                 source_folder() / "docs/schemas" / (format + ".schema.json")};
  words.insert(words.end(), files.begin(), files.end());
  const Exit exit = run_program(words);
  return exit.output + exit.errors;
}

}  // namespace lcdcheck::test
