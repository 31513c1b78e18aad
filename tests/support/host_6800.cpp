#include "lcdcheck/tests/support/host_6800.hpp"

namespace lcdcheck::test {

Host6800::Host6800(Bus bus, SignalSet extra_signals)
    : trace(signals_of(bus) | extra_signals), bus_(bus) {}

void Host6800::strobe(bool rs, bool rw, std::uint8_t lines) {
  const Instant fall = now + timing.width;
  const auto inverse = static_cast<std::uint8_t>(~lines);
  if (restless) {
    trace.set(now - 2us, Signal::kRs, !rs);
    trace.set(now - 2us, Signal::kRw, rw);
    trace.set_data(now - 2us, inverse);
    trace.set(fall + timing.address_hold, Signal::kRs, !rs);
    trace.set_data(fall + (rw ? timing.read_hold : timing.data_hold), inverse);
  }
  trace.set(now - timing.address_setup, Signal::kRs, rs);
  trace.set(now - timing.address_setup, Signal::kRw, rw);
  trace.set_data(rw ? now + timing.read_delay : fall - timing.data_setup, lines);
  trace.set(now, Signal::kE, true);
  trace.set(fall, Signal::kE, false);
  last_fall_ = fall;
  now += timing.cycle;
}

void Host6800::nibble(unsigned value, Duration wait_after) {
  strobe(false, false, static_cast<std::uint8_t>(value << 4));
  wait(wait_after);
}

void Host6800::byte(bool rs, bool rw, std::uint8_t value, Duration wait_after) {
  strobe(rs, rw, value);
  if (bus_ == Bus::kParallel4) {
    strobe(rs, rw, static_cast<std::uint8_t>(value << 4));
  }
  wait(wait_after);
}

void Host6800::runt(Duration width) {
  const Instant rise = last_fall_ + (now - last_fall_) / 2;
  trace.set(rise, Signal::kE, true);
  trace.set(rise + width, Signal::kE, false);
}

void Host6800::text(std::string_view text) {
  for (const char letter : text) {
    data(static_cast<std::uint8_t>(letter));
  }
}

void Host6800::open_init() {
  nibble(3, 4200us);
  nibble(3, 150us);
  nibble(3, kWait);
  if (bus_ == Bus::kParallel4) {
    nibble(2, kWait);
  }
}

void Host6800::finish_init() {
  command(0x0C);
  command(0x01, kLongWait);
  command(0x06);
}

void Host6800::initialise() {
  open_init();
  command(bus_ == Bus::kParallel4 ? 0x28 : 0x38);
  finish_init();
}

reports::Result Host6800::verify(const Module& module, const analysis::Options& options,
                                 Duration period, Duration phase) const {
  analysis::Verifier verifier(module, {bus_, trace.signals(), period}, options);
  const std::vector<Edge> edges =
      period == Duration{} ? trace.edges() : trace.sampled(period, phase);
  verifier.feed(edges);
  verifier.finish(std::max(now, edges.back().time));
  return verifier.result();
}

}  // namespace lcdcheck::test
