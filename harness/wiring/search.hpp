#pragma once

#include <vector>

#include "lcdcheck/harness/wiring/sample.hpp"
#include "lcdcheck/harness/wiring/surprise.hpp"

// Searches for the wirings that make sense of a sample. Each keeps what `pinned` already says, and
// looks for its bus.
namespace lcdcheck::wiring {

struct Reading {
  Wiring wiring;
  // How much less surprising its bytes are than the same wires taken as unrelated coin flips.
  Bits evidence = 0;
};

// The best reading for each likely strobe, and the nearest rivals of each.
std::vector<Reading> search_strobed(const Sample& sample, const Module& module,
                                    const Wiring& pinned);
std::vector<Reading> search_spi(const Sample& sample, const Module& module, const Wiring& pinned);
std::vector<Reading> search_i2c(const Sample& sample, const Module& module, const Wiring& pinned);

// What it takes to write down one wire's levels, knowing nothing of displays.
class WireEntropy {
 public:
  void add(bool level) {
    ones_ += level ? 1U : 0U;
    flips_ += total_ != 0 && level != last_ ? 1U : 0U;
    last_ = level;
    ++total_;
  }
  Bits bits() const;

 private:
  std::size_t total_ = 0;
  std::size_t ones_ = 0;
  std::size_t flips_ = 0;
  bool last_ = false;
};

// The bits of the sample that `signal` may be on: its pinned one, or all the free ones.
std::vector<unsigned> candidates_for(Signal signal, const Sample& sample, const Wiring& pinned);

}  // namespace lcdcheck::wiring
