#include "lcdcheck/tests/end-to-end/hardware/emulator/beaglelogic.hpp"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include <stdexcept>

#include "lcdcheck/tests/end-to-end/hardware/shim/protocol.hpp"

namespace lcdcheck::test {

BeagleLogic::BeagleLogic(Sampler sampler)
    : sampler_(std::move(sampler)), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto* erased = reinterpret_cast<sockaddr*>(&address);
  if (bind(listener_, erased, size) != 0 || listen(listener_, SOMAXCONN) != 0 ||
      getsockname(listener_, erased, &size) != 0) {
    throw std::runtime_error("cannot listen on 127.0.0.1");
  }
  conn_ = "tcp-raw/127.0.0.1/" + std::to_string(ntohs(address.sin_port));
  thread_ = std::thread([this] {
    for (int peer = 0; (peer = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
      const int on = 1;
      setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
      serve(peer);
      close(peer);
    }
  });
}

BeagleLogic::~BeagleLogic() {
  closing_ = true;
  shutdown(listener_, SHUT_RDWR);
  thread_.join();
  close(listener_);
}

void BeagleLogic::serve(int peer) {
  // An odd size, so that a two-byte sample is sometimes split between two packets.
  constexpr std::size_t kFirstPiece = 1001;
  streaming_ = false;
  std::string command;
  std::vector<std::uint8_t> samples;
  while (!closing_) {
    pollfd input{peer, POLLIN, 0};
    if (poll(&input, 1, samples.empty() ? 1 : 0) > 0) {
      char letter = 0;
      if (recv(peer, &letter, 1, 0) <= 0) {
        return;
      }
      if (letter != '\n') {
        command += letter;
        continue;
      }
      const std::string reply = sampler_.faults().mute ? "" : answer(command);
      usb::send_all(peer, reply.data(), reply.size());
      command.clear();
    }
    samples.clear();
    if (streaming_) {
      sampler_.read(samples, std::size_t{1} << 18U);
      const std::size_t first = std::min(samples.size(), kFirstPiece);
      usb::send_all(peer, samples.data(), first);
      usb::send_all(peer, samples.data() + first, samples.size() - first);
      if (sampler_.has_disconnected()) {
        return;
      }
    }
  }
}

std::string BeagleLogic::answer(const std::string& command) {
  if (command == "version") {
    return "BeagleLogic 1.0\r\n";
  }
  if (command == "get" || command == "close") {
    streaming_ = command == "get";
    if (streaming_) {
      sampler_.start(hertz_, one_byte_samples_ ? 1 : 2);
    }
    return "";
  }
  const std::size_t space = command.find(' ');
  if (space == std::string::npos) {
    const std::int64_t value = command == "samplerate"   ? hertz_
                               : command == "sampleunit" ? 1
                               : command == "memalloc"   ? 2'000'000'000
                                                         : 4'194'304;
    return std::to_string(value) + "\r\n";
  }
  const std::int64_t value = std::stoll(command.substr(space));
  if (command.starts_with("samplerate")) {
    if (value > 100'000'000) {
      return "error\r\n";
    }
    hertz_ = value;
  } else if (command.starts_with("sampleunit")) {
    one_byte_samples_ = value == 1;
  }
  return "ok\r\n";
}

}  // namespace lcdcheck::test
