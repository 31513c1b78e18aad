#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "lcdcheck/harness/station/http/server.hpp"
#include "targets.hpp"

namespace lcdcheck::fuzz {
namespace {

// Sends everything at once, which fits the socket's buffer, and then nothing more.
class Client {
 public:
  Client(std::uint16_t port, std::string_view request) {
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    // A closed connection would otherwise hold its port for a minute, and they would run out.
    const linger at_once{1, 0};
    if (::setsockopt(socket_, SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once) != 0 ||
        !connect_to(address) || ::send(socket_, request.data(), request.size(), MSG_NOSIGNAL) < 0 ||
        ::shutdown(socket_, SHUT_WR) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot reach our own server");
    }
  }
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client() { ::close(socket_); }

  bool was_hung_up_on() const {
    std::array<char, 4096> answer{};
    ssize_t count = 1;
    while (count > 0) {
      count = ::recv(socket_, answer.data(), answer.size(), MSG_DONTWAIT);
    }
    return count == 0 || errno != EAGAIN;
  }

 private:
  // The fuzzer's timer may interrupt it.
  bool connect_to(const sockaddr_in& address) const {
    while (::connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
      if (errno != EINTR) {
        return errno == EISCONN;
      }
    }
    return true;
  }

  int socket_ = ::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
};

}  // namespace

void serve_http(std::string_view bytes) {
  static bool was_handled = false;
  static station::http::Server server(0, [](const station::http::Request& request) {
    was_handled = true;
    return station::http::Response{.body = request.path + request.query + request.body};
  });
  const std::string port = std::to_string(server.port());
  std::string request(bytes);
  for (auto at = request.find("PORT"); at != std::string::npos; at = request.find("PORT", at)) {
    request.replace(at, 4, port);
  }
  was_handled = false;
  const Client client(server.port(), request);
  server.run([&] { return client.was_hung_up_on(); });
  if (was_handled && request.find("127.0.0.1:" + port) == std::string::npos &&
      request.find("localhost:" + port) == std::string::npos) {
    throw std::logic_error("a request for another host reached the station");
  }
}

}  // namespace lcdcheck::fuzz
