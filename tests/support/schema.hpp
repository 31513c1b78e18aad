#pragma once

#include <string>
#include <vector>

namespace lcdcheck::test {

// What docs/schemas/<format>.schema.json finds wrong with these YAML files; empty if nothing.
std::string schema_errors(const std::string& format, const std::vector<std::string>& files);

}  // namespace lcdcheck::test
