#pragma once

#include <map>
#include <string>

#include "lcdcheck/harness/analysis/verifier.hpp"

namespace lcdcheck::test {

// A built-in module, loaded once.
inline const Module& built_in(const std::string& name) {
  static std::map<std::string, Module> loaded;
  const auto found = loaded.find(name);
  return found != loaded.end() ? found->second
                               : loaded.emplace(name, load_module(name)).first->second;
}

inline const Module& rc1602e() { return built_in("rc1602e"); }
inline const Module& nhd0420dz() { return built_in("nhd-0420dz"); }
inline const Module& graphic_module() { return built_in("rg160128a"); }

}  // namespace lcdcheck::test
