#pragma once

#include "lcdcheck/harness/wiring/inference.hpp"

// Looks for a wiring that fits the traffic far better than the one that names or --map gave.
namespace lcdcheck::wiring {

// Tries the usual slips: two probes swapped, and the data lines in reverse order.
std::optional<Wiring> uncross(const capture::Source& source, const Module& module,
                              const Wiring& used);

// The inferred wiring, if it is beyond doubt and that much better.
std::optional<Wiring> better_than(const Wiring& used, const Inference& inference,
                                  const Module& module);

}  // namespace lcdcheck::wiring
