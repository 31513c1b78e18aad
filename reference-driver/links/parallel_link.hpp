#pragma once

#include "lcdcheck/reference-driver/links/limits.hpp"
#include "lcdcheck/reference-driver/links/link.hpp"

namespace lcdcheck::driver {

// The 6800 bus, 4 or 8 bits wide, and the 8080 bus. A strobe takes three steps: address and data,
// the leading edge, the trailing edge. The address leads the strobe by its whole setup time, which
// suits both buses although the 8080 counts it to the trailing edge.
class ParallelLink final : public ReadableLink {
 public:
  ParallelLink(Program& program, const Limits& limits, Bus bus, SignalSet wired);

  void take_pins() override;
  void rest() override;
  Instant write(const Outgoing& outgoing, Instant not_before) override;

  bool is_wired_for_reads() const override;
  Incoming read(Register target, Instant not_before) override;
  std::uint8_t byte_of(const Incoming& incoming, std::span<const SignalSet> samples) const override;

 private:
  SignalSet control_levels(Register target, Direction direction) const;
  void begin_strobe(Direction direction, Instant not_before);
  void end_strobe(Direction direction);
  Signal strobe_line(Direction direction) const;
  const StrobeLimits& limits_for(Direction direction) const;

  Program* program_;
  Bus bus_;
  SignalSet wired_;
  StrobeLimits writes_;
  StrobeLimits reads_;
  Duration read_delay_;
  Duration turnaround_;
  Instant led_{};        // the last leading edge
  Instant trailed_{};    // the last trailing edge
  Instant cycle_end_{};  // of the last strobe
  Instant bus_free_{};   // the module has let go of the data lines
};

}  // namespace lcdcheck::driver
