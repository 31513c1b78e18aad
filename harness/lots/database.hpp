#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lcdcheck/harness/lots/lot.hpp"
#include "lcdcheck/harness/lots/sqlite.hpp"

namespace lcdcheck::lots {

// $LCDCHECK_DATABASE, or lcdcheck/lots.db in the user's data folder.
std::filesystem::path default_database_path();

// A lot that is not yet opened, with each class's plan for a supplier with no history. Throws an
// Error if the module has no defect classes.
Lot draft_lot(const Module& module, std::uint64_t size, bool tightened);

// The lots of any number of stations. Each call is one transaction: it is on the disk when it
// returns, and a process that dies in it leaves no trace.
class Database {
 public:
  enum class IfMissing : std::uint8_t { kRefuse, kCreate };

  Database(const std::filesystem::path& path, IfMissing if_missing);

  const std::filesystem::path& path() const { return connection_.path(); }
  // Throws an Error if a record could not be added.
  void check_writable() const;
  std::vector<std::string> lot_names() const;
  std::vector<std::string> suppliers() const;
  // These take a lot's name in any letter case, and throw an Error with a suggestion.
  Lot lot(const std::string& name) const;
  Lot lot_with_steps(const std::string& name) const;

  // `draft` with its classes tightened where its supplier's history says so. Throws an Error if
  // inspection is stopped and the draft names no corrective action.
  Lot planned(Lot draft) const;
  Lot open(Lot draft);

  // Adds a finished test. One that ends after the decision is kept, and does not count.
  Lot record(const std::string& name, const reports::Result& result);
  // Takes the unit's failed tests out of the count, or all of them if the excuse voids it. They
  // stay on record, with the reason.
  Lot excuse(const std::string& name, const std::string& serial, const Excuse& excuse);
  // Closes the lot if its sample settles it, and otherwise leaves it open.
  Lot decide(const std::string& name, const Decision& decision);

  // What the switching rules say about the supplier's next lot of this part, where that is news.
  std::vector<std::string> switching_notices(const Lot& lot) const;

 private:
  std::int64_t id_of(const std::string& name) const;
  void apply_history(Lot& draft) const;

  sqlite::Connection connection_;
};

}  // namespace lcdcheck::lots
