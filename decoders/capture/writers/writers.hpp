#pragma once

#include "lcdcheck/decoders/capture/edge_sink.hpp"

namespace lcdcheck::capture {

// These take the arguments of open_capture_writer().
std::unique_ptr<EdgeSink> open_vcd_writer(const std::filesystem::path& path, SignalSet signals,
                                          Duration resolution);
std::unique_ptr<EdgeSink> open_sigrok_writer(const std::filesystem::path& path, SignalSet signals,
                                             Duration resolution);

// The roundest rate that has this period, so that 41.667 ns gives 24 MHz.
Frequency rate_with_period(Duration period);
// Exactly, unlike to_string(): "24 MHz", or "14745600 Hz".
std::string spell_rate(Frequency rate);

}  // namespace lcdcheck::capture
