#pragma once

#include "lcdcheck/harness/lots/lot.hpp"
#include "lcdcheck/harness/lots/sqlite.hpp"

// Moves lots to and from their tables. The caller holds the transaction.
namespace lcdcheck::lots::tables {

using LotId = std::int64_t;

std::vector<std::string> lot_names(const sqlite::Connection& connection);
std::vector<std::string> suppliers(const sqlite::Connection& connection);
// In any letter case. 0 if there is none.
LotId find_lot(const sqlite::Connection& connection, const std::string& name);
Lot read_lot(const sqlite::Connection& connection, LotId id);
// Fills in TestRecord::steps.
void read_steps(const sqlite::Connection& connection, LotId id, Lot& lot);
// Of the lots with this one's supplier and part, which are as real or as simulated as it is.
std::vector<Event> read_history(const sqlite::Connection& connection, const Lot& like,
                                const std::string& defect_class);

void insert_lot(sqlite::Connection& connection, const Lot& lot);
void insert_record(sqlite::Connection& connection, LotId id, const TestRecord& record);
void insert_excuse(sqlite::Connection& connection, LotId id, const TestRecord& record,
                   const Excuse& excuse);
void insert_decision(sqlite::Connection& connection, LotId id, const Signature& by,
                     const reports::Lot& assessed);

}  // namespace lcdcheck::lots::tables
