#include "lcdcheck/spec/support/version.hpp"

#include <array>
#include <ctime>

namespace lcdcheck {

std::string_view version() { return LCDCHECK_VERSION; }

std::string timestamp_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &parts)};
}

}  // namespace lcdcheck
