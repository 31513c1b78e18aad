#include "lcdcheck/harness/rack/capture_shelf.hpp"

#include <cstdlib>
#include <cstring>

#include "lcdcheck/spec/support/error.hpp"
#include "lcdcheck/spec/support/version.hpp"

namespace lcdcheck::rack {

CaptureShelf::CaptureShelf(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::error_code error;
  made_folder_ = std::filesystem::create_directories(folder_, error);
  std::string drafts = std::filesystem::absolute(folder_ / ".running-XXXXXX");
  if (error || mkdtemp(drafts.data()) == nullptr) {
    throw Error("cannot keep captures in {}: {}; name another folder with --captures",
                folder_.string(), error ? error.message() : std::strerror(errno));
  }
  drafts_ = drafts;
}

CaptureShelf::~CaptureShelf() {
  std::error_code ignored;
  std::filesystem::remove_all(drafts_, ignored);
  if (made_folder_) {
    std::filesystem::remove(folder_, ignored);
  }
}

std::filesystem::path CaptureShelf::draft_for(const Station& station) const {
  return drafts_ / (station.name + ".vcd");
}

std::string CaptureShelf::keep(const Station& station) const {
  std::string time = timestamp_now();
  std::erase_if(time, [](char letter) { return letter == ':' || letter == '-'; });
  std::error_code error;
  std::filesystem::path kept = folder_ / fmt::format("{}-{}.vcd", station.name, time);
  for (int number = 2; std::filesystem::exists(kept, error); ++number) {
    kept = folder_ / fmt::format("{}-{}-{}.vcd", station.name, time, number);
  }
  std::filesystem::rename(draft_for(station), kept, error);
  return error ? "" : kept.string();
}

}  // namespace lcdcheck::rack
