#include "lcdcheck/decoders/capture/input/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "lcdcheck/spec/support/error.hpp"

namespace lcdcheck::capture {
namespace {

[[noreturn]] void refuse_to_read() {
  const int code = errno;
  throw Error("cannot read it: {}; {}", std::generic_category().message(code),
              code == ENOENT ? "check the path" : "check the file and its permissions");
}

[[noreturn]] void refuse_temporary_file() {
  throw Error("cannot write a temporary file: {}; set TMPDIR to a folder that has room",
              std::generic_category().message(errno));
}

template <class Call>
ssize_t uninterrupted(const Call& call) {
  ssize_t result = call();
  while (result < 0 && errno == EINTR) {
    result = call();
  }
  return result;
}

}  // namespace

File::File(const std::filesystem::path& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) {
    refuse_to_read();
  }
}

File::File(StandardInput) : descriptor_(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)) {
  if (descriptor_ < 0) {
    refuse_to_read();
  }
}

File::File() {
  const char* folder = std::getenv("TMPDIR");
  std::string name =
      fmt::format("{}/lcdcheck-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
  descriptor_ = ::mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) {
    refuse_temporary_file();
  }
  ::unlink(name.c_str());
}

File::~File() { ::close(descriptor_); }

std::filesystem::path File::path() const { return fmt::format("/dev/fd/{}", descriptor_); }

std::uint64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) {
    refuse_to_read();
  }
  return static_cast<std::uint64_t>(status.st_size);
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = uninterrupted([&] {
      return ::pread(descriptor_, bytes.data() + done, bytes.size() - done,
                     static_cast<off_t>(offset + done));
    });
    if (count < 0) {
      refuse_to_read();
    }
    if (count == 0) {
      break;
    }
    done += static_cast<std::size_t>(count);
  }
  return done;
}

std::size_t File::read_some(std::span<char> bytes) const {
  const ssize_t count =
      uninterrupted([&] { return ::read(descriptor_, bytes.data(), bytes.size()); });
  if (count < 0) {
    refuse_to_read();
  }
  return static_cast<std::size_t>(count);
}

void File::append(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count =
        uninterrupted([&] { return ::write(descriptor_, bytes.data(), bytes.size()); });
    if (count < 0) {
      refuse_temporary_file();
    }
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

}  // namespace lcdcheck::capture
