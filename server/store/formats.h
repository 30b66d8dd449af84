// What sets save format 2 apart from format 1, and the step from one to the other.
//
// Format 2 keeps edits in all_chunks, all_history and all_changes, which have w. Under the names of
// format 1's tables it has views of w = 0, so that a query written for those stays right. Our own
// queries read the all_ tables in either format. Failures stick to the database.
#pragma once

#include "server/store/database.h"

enum {
    SAVE_FORMAT_FLAT = 1, // what new worlds get, and keep while all their edits are at w = 0
    SAVE_FORMAT_WITH_W = 2,
    SAVE_FORMAT_NEWEST = SAVE_FORMAT_WITH_W,
};

// A statement that writes to chunks, history or changes, with the name that the file has for it.
#define WRITING_TO(db, before, table, after) \
    (format_has_w(db) ? before " all_" table " " after : before " " table " " after)

static inline bool format_has_w(const Database *db)
{
    return db->version >= SAVE_FORMAT_WITH_W;
}

// Reads the format into `db->version`, and makes the all_ tables readable if the file lacks them.
void format_read(Database *db);
// Turns format 1 into format 2, in the open transaction. Whoever abandons that puts the version
// back.
void format_add_w(Database *db);
// The format that a world's own rows say, for when the file's header is lost.
int format_noted(Database *db);
