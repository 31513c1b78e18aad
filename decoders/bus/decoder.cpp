#include "lcdcheck/decoders/bus/decoder.hpp"

#include "lcdcheck/decoders/bus/graphic/bus_8080.hpp"
#include "lcdcheck/decoders/bus/parallel/parallel_decoder.hpp"
#include "lcdcheck/decoders/bus/serial/serial_decoders.hpp"

namespace lcdcheck::bus {

std::unique_ptr<capture::EdgeSink> make_decoder(const Module& module, const Settings& settings,
                                                TransferSink& transfers, Evidence& evidence) {
  switch (settings.bus) {
    case Bus::kSpi:
      return make_spi_decoder(module, settings, transfers, evidence);
    case Bus::kI2c:
      return make_i2c_decoder(module, settings, transfers, evidence);
    case Bus::kPcf8574:
      return make_backpack_decoder(module, settings, transfers, evidence);
    case Bus::k8080:
      return make_8080_decoder(module, settings, transfers, evidence);
    default:
      return make_parallel_decoder(module, settings, transfers, evidence);
  }
}

}  // namespace lcdcheck::bus
