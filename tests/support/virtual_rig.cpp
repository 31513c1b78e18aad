#include "lcdcheck/tests/support/virtual_rig.hpp"

#include "lcdcheck/fixtures/bench/driver_settings.hpp"

namespace lcdcheck::test {

VirtualRig::VirtualRig(const Module& module, Bus bus, RigSettings settings) {
  settings.bench.unit.bus = bus;
  for (const std::string& fault : settings.faults) {
    settings.bench.unit.faults.push_back(fixtures::parse_fault(fault, module, bus));
  }
  bench_ = fixtures::make_virtual_bench(module, settings.bench);
  bench_->start(*this);
  driver::Settings chosen = fixtures::driver_settings(bench_->info());
  chosen.waiting = settings.waiting;
  chosen.margin = settings.margin.value_or(chosen.margin);
  driver_ = std::make_unique<driver::Driver>(module, bench_->port(), chosen);
}

std::vector<std::uint8_t> VirtualRig::read_ram(unsigned address, std::size_t count) {
  driver_->flush();
  driver_->read_ram(address, count);
  return driver_->flush().bytes;
}

Screen VirtualRig::glass() {
  driver_->flush();
  return bench_->unit().glass();
}

Instant VirtualRig::stop() {
  driver_->flush();
  bench_->stop();
  return end_;
}

void VirtualRig::feed(std::span<const Edge> edges) {
  edges_.insert(edges_.end(), edges.begin(), edges.end());
}

std::vector<std::uint8_t> bytes_of(const std::string& text) { return {text.begin(), text.end()}; }

}  // namespace lcdcheck::test
