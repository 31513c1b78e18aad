#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>

// What passes between the libusb shim, inside lcdcheck, and the emulated devices, inside the test.
// Each open handle is one connection. A Request and its payload get a Reply and its payload.
namespace lcdcheck::test::usb {

inline constexpr const char* kSocketVariable = "LCDCHECK_TEST_USB";

struct Identity {
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  std::uint16_t release = 0;
  std::uint8_t port = 0;                          // of a hub on port 4 of bus 1
  std::array<std::array<char, 32>, 3> strings{};  // maker, product and serial number
};

enum class Call : std::uint8_t { kList, kOpen, kClaim, kRelease, kControl, kBulk };

struct Request {
  Call call = Call::kList;
  std::uint8_t target = 0;  // a port, an interface, a request type or an endpoint
  std::uint8_t request = 0;
  std::uint16_t value = 0;
  std::uint16_t index = 0;
  std::uint32_t sent = 0;    // bytes of payload
  std::uint32_t wanted = 0;  // the most that the reply may carry
};

struct Reply {
  std::int32_t status = 0;  // a libusb_error
  std::uint32_t size = 0;
};

inline sockaddr_un address_of(std::string_view path) {
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  return address;
}

// These two return false once the other end has gone.
inline bool send_all(int socket, const void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const auto count =
        send(socket, static_cast<const char*>(bytes) + done, size - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) {
      return false;
    }
    done += count < 0 ? 0 : static_cast<std::size_t>(count);
  }
  return true;
}

inline bool receive_all(int socket, void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const auto count = recv(socket, static_cast<char*>(bytes) + done, size - done, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      return false;
    }
    done += count < 0 ? 0 : static_cast<std::size_t>(count);
  }
  return true;
}

}  // namespace lcdcheck::test::usb
