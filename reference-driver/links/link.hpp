#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "lcdcheck/reference-driver/operations/replies.hpp"
#include "lcdcheck/reference-driver/operations/settings.hpp"
#include "lcdcheck/reference-driver/pins/program.hpp"
#include "lcdcheck/spec/model/module.hpp"

namespace lcdcheck::driver {

struct Outgoing {
  Register target = Register::kInstruction;
  std::uint8_t byte = 0;
  bool lone_nibble = false;  // 4-bit bus: the high half only
  bool selected = true;      // 8080 bus: with /CE low
};

// A read that has been drawn, and where the samples of its one or two strobes will be.
struct Incoming {
  Instant begin;
  Instant end;
  std::size_t first_sample = 0;
  std::size_t second_sample = 0;
};

// Draws the bytes of one bus into a Program. It knows the bus timing, and nothing of instructions.
// No transfer begins before `not_before`.
class Link {
 public:
  virtual ~Link() = default;

  // Brings the adapter's pins to rest from an unknown state.
  virtual void take_pins() = 0;
  // The same for what lies between the adapter and the module. The supply has settled by now.
  virtual void prepare() {}
  // Ends whatever must not stay open over a pause.
  virtual void rest() {}
  // Returns the instant from which the execution time runs.
  virtual Instant write(const Outgoing& outgoing, Instant not_before) = 0;
  // Takes the bus's own signs of life from the samples of the batch just played.
  virtual void account(std::span<const SignalSet> /*samples*/, Replies& /*replies*/) {}
};

class ReadableLink : public Link {
 public:
  virtual bool is_wired_for_reads() const = 0;
  virtual Incoming read(Register target, Instant not_before) = 0;
  virtual std::uint8_t byte_of(const Incoming& incoming,
                               std::span<const SignalSet> samples) const = 0;
};

// `program` must outlive the link. Throws an Error where the settings do not fit the module.
std::unique_ptr<Link> make_link(const Module& module, const Settings& settings, Program& program);

Voltage supply_of(const Module& module, std::optional<Voltage> chosen);
// The address that a module, or its backpack, answers to. Throws an Error for one that it cannot.
std::uint8_t i2c_address_of(const Module& module, Bus bus, std::optional<std::uint8_t> chosen);
// Throws an Error, which lists the choices, unless the module has this bus.
void require_bus(const Module& module, Bus bus);

}  // namespace lcdcheck::driver
