#include "lcdcheck/reference-driver/ftdi/link.hpp"

#include <utility>

#include "lcdcheck/reference-driver/ftdi/usb.hpp"
#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::driver::ftdi {
namespace {

// The chip answers an opcode that it does not know with 0xFA and that opcode. Ending each batch
// with one shows that the batch has been carried out, and that no byte was lost either way.
constexpr std::uint8_t kUnknownOpcode = 0xAA;
constexpr std::uint8_t kUnknownOpcodeReply = 0xFA;
constexpr std::uint8_t kSendReplies = 0x87;

}  // namespace

Link::Link(Adapter adapter, Channel channel, Duration timeout)
    : adapter_(std::move(adapter)),
      timeout_(std::chrono::ceil<std::chrono::milliseconds>(timeout)),
      context_(make_context()) {
  context_->usb_read_timeout = static_cast<int>(timeout_.count());
  context_->usb_write_timeout = context_->usb_read_timeout;
  open(channel);
  restart();
}

void Link::open(Channel channel) {
  const DeviceList list(*context_);
  libusb_device* device = list.at(adapter_.usb_path);
  if (device == nullptr) {
    fail("has gone");
  }
  ftdi_set_interface(context_.get(), channel == Channel::kA ? INTERFACE_A : INTERFACE_B);
  constexpr int kCannotOpen = -4;
  constexpr int kCannotClaim = -5;
  constexpr int kNoPermission = -8;
  const int status = ftdi_usb_open_dev(context_.get(), device);
  if (status == kCannotClaim) {
    throw StationFault(
        "the {} is in use by another program; close any terminal, debugger or flasher that has it",
        to_string(adapter_));
  }
  if (status == kCannotOpen || status == kNoPermission) {
    throw StationFault("no permission to open the {}; {}", to_string(adapter_), kPermissionCure);
  }
  if (status < 0) {
    fail(fmt::format("cannot be opened ({})", ftdi_get_error_string(context_.get())));
  }
}

void Link::restart() {
  constexpr unsigned char kLatencyInMilliseconds = 16;
  ftdi_context* context = context_.get();
  if (ftdi_set_bitmode(context, 0, BITMODE_RESET) < 0 ||
      ftdi_set_latency_timer(context, kLatencyInMilliseconds) < 0 ||
      ftdi_set_bitmode(context, 0, BITMODE_MPSSE) < 0 || ftdi_tcioflush(context) < 0) {
    fail(fmt::format("cannot be put in MPSSE mode ({})", ftdi_get_error_string(context)));
  }
  exchange({});
}

std::vector<std::uint8_t> Link::exchange(Batch batch) {
  using Clock = std::chrono::steady_clock;
  const auto allowed = timeout_ + std::chrono::ceil<std::chrono::milliseconds>(batch.delay);
  batch.commands.push_back(kUnknownOpcode);
  batch.commands.push_back(kSendReplies);
  const int size = static_cast<int>(batch.commands.size());
  // A write waits behind the delays that the chip is still counting.
  context_->usb_write_timeout = static_cast<int>(allowed.count());
  if (ftdi_write_data(context_.get(), batch.commands.data(), size) != size) {
    fail("takes no more commands");
  }

  std::vector<std::uint8_t> replies(batch.reply_size + 2);
  const Clock::time_point deadline = Clock::now() + allowed;
  for (std::size_t received = 0; received < replies.size();) {
    // Looking at the clock first gives one more read to a process that was held up.
    const bool late = Clock::now() > deadline;
    const int count = ftdi_read_data(context_.get(), &replies[received],
                                     static_cast<int>(replies.size() - received));
    if (count < 0 || (count == 0 && late)) {
      fail(fmt::format("did not answer within {}", lcdcheck::to_string(Duration(timeout_))));
    }
    received += static_cast<std::size_t>(count);
  }
  if (replies[batch.reply_size] != kUnknownOpcodeReply || replies.back() != kUnknownOpcode) {
    fail("answered out of step with its commands");
  }
  replies.resize(batch.reply_size);
  return replies;
}

void Link::fail(std::string_view what) const {
  if (DeviceList(*context_).at(adapter_.usb_path) == nullptr) {
    throw StationFault("the {} was unplugged; check its cable and hub, and run again",
                       to_string(adapter_));
  }
  throw StationFault("the {} {}; plug it in again, and try another cable or a powered hub",
                     to_string(adapter_), what);
}

}  // namespace lcdcheck::driver::ftdi
