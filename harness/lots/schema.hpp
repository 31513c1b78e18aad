#pragma once

#include "lcdcheck/harness/lots/sqlite.hpp"

namespace lcdcheck::lots {

// Makes the tables in an empty database. Throws an Error for another program's database, or for one
// in a newer format.
void prepare_schema(const sqlite::Connection& connection);

}  // namespace lcdcheck::lots
