#pragma once

#include <string>
#include <string_view>

#include <nettle/sha2.h>

namespace lcdcheck {

class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  std::string hex() const;

 private:
  sha256_ctx state_{};
};

}  // namespace lcdcheck
