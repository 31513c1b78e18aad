#pragma once

#include <memory>
#include <optional>
#include <span>

#include "lcdcheck/decoders/bus/decoder.hpp"

// The serial cases of make_decoder(). The three references must outlive the decoder.
namespace lcdcheck::bus {

// Four wires: CSB, SCLK, SID and RS.
std::unique_ptr<capture::EdgeSink> make_spi_decoder(const Module& module, const Settings& settings,
                                                    TransferSink& transfers, Evidence& evidence);

// A controller that speaks I2C itself, with control bytes.
std::unique_ptr<capture::EdgeSink> make_i2c_decoder(const Module& module, const Settings& settings,
                                                    TransferSink& transfers, Evidence& evidence);

// A parallel controller behind an I2C port expander.
std::unique_ptr<capture::EdgeSink> make_backpack_decoder(const Module& module,
                                                         const Settings& settings,
                                                         TransferSink& transfers,
                                                         Evidence& evidence);

// Bus::kI2c or Bus::kPcf8574: whichever of the module's I2C buses more of the writes in these SCL
// and SDA edges fit. Unset where nothing is written to either.
std::optional<Bus> recognise_i2c_bus(const Module& module, std::span<const Edge> edges);

}  // namespace lcdcheck::bus
