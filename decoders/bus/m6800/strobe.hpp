#pragma once

#include <span>
#include <vector>

#include "lcdcheck/spec/vocabulary/signals.hpp"
#include "lcdcheck/spec/vocabulary/transfer.hpp"

namespace lcdcheck::bus::parallel {

inline constexpr Instant kNotSeen = Instant::min();

// One pulse of E, with the levels from just before its fall and the edges around it.
struct Strobe {
  Instant rise;
  Instant fall;
  Instant address_set = kNotSeen;  // the last change of RS, RW or a select before the fall
  Instant data_set = kNotSeen;
  Instant address_left = kNotSeen;  // the first from the fall until the next rise
  Instant data_left = kNotSeen;
  std::uint8_t value = 0;
  std::uint8_t unknown = 0;
  Register target = Register::kInstruction;
  Direction direction = Direction::kWrite;
  bool cut = false;          // the capture does not show its rise
  bool floating = false;     // RS, RW or E itself had no level
  std::uint8_t selects = 0;  // the levels of CS1 and CS2, in bits 0 and 1

  Duration width() const { return fall - rise; }
  unsigned nibble() const { return value >> 4U; }
  bool is_write() const { return direction == Direction::kWrite; }
  bool is_command() const { return is_write() && target == Register::kInstruction; }
  bool is_like(const Strobe& other) const {
    return target == other.target && direction == other.direction;
  }
};

using Strobes = std::span<const Strobe>;

// How long E was low before strobes[index], which is not the first.
inline Duration gap_before(Strobes strobes, std::size_t index) {
  return strobes[index].rise - strobes[index - 1].fall;
}

// Where a capture ends, and when its lines last changed.
struct Ending {
  Instant time;
  Instant address_set = kNotSeen;
  Instant data_set = kNotSeen;
};

// Finds the strobes in a stream of edges.
class StrobeReader {
 public:
  // Behind an expander the first edge is a port write, so E high in it starts a strobe.
  StrobeReader(SignalSet data_lines, SignalSet selects, bool through_expander)
      : data_lines_(data_lines),
        address_lines_(selects | SignalSet{Signal::kRs, Signal::kRw}),
        through_expander_(through_expander) {}

  // Appends to `strobes`. The last one is completed by later edges, so it must stay there.
  void read(std::span<const Edge> edges, std::vector<Strobe>& strobes);
  Ending ending_at(Instant time) const { return {time, recent_.address_set, recent_.data_set}; }
  // The caller takes the last strobe away, so that later edges cannot complete it.
  void let_go() { recent_.held = {}; }

 private:
  struct Recent {
    Instant rise;
    Instant address_set = kNotSeen;
    Instant data_set = kNotSeen;
    SignalSet held;  // the address lines, the data lines or both, if not moved since E fell
    bool cut = false;
  };

  void find(std::span<const Edge> edges, std::vector<Strobe>& strobes);
  // These two take the first few edges, and return how many. The first stops where E is low. The
  // second goes on from there, for as long as every line has a level.
  std::size_t reach_a_fall(std::span<const Edge> edges, std::vector<Strobe>& strobes);
  std::size_t find_plain(std::span<const Edge> edges, std::vector<Strobe>& strobes);

  SignalSet data_lines_;
  SignalSet address_lines_;
  bool through_expander_;
  Edge state_;  // its time is not kept
  Recent recent_;
  bool started_ = false;
};

}  // namespace lcdcheck::bus::parallel
