// libFuzzer's way in. scripts/fuzz names the target in LCDCHECK_FUZZ_TARGET.
#include <cstdint>
#include <cstdlib>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("LCDCHECK_FUZZ_TARGET");
  static const auto& target = lcdcheck::fuzz::targets().at(name != nullptr ? name : "file");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
