#pragma once

#include <filesystem>
#include <string>

#include "lcdcheck/harness/rack/rack_file.hpp"

namespace lcdcheck::rack {

// The folder of kept captures. Stations write into a hidden folder inside it, which goes at the
// end with whatever was not kept; so does the shelf itself, if it was made for nothing.
class CaptureShelf {
 public:
  // Throws an Error if the folder cannot be written.
  explicit CaptureShelf(std::filesystem::path folder);
  CaptureShelf(const CaptureShelf&) = delete;
  CaptureShelf& operator=(const CaptureShelf&) = delete;
  ~CaptureShelf();

  // An absolute path.
  std::filesystem::path draft_for(const Station& station) const;
  // Gives the draft a name that no earlier capture has, and returns it; or nothing, if the station
  // left no capture.
  std::string keep(const Station& station) const;

 private:
  std::filesystem::path folder_;
  std::filesystem::path drafts_;
  bool made_folder_ = false;
};

}  // namespace lcdcheck::rack
