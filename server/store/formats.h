// What sets the save formats apart, and the step from 1 to 2.
//
// Format 2 keeps edits in all_chunks, all_history and all_changes, which have w. Under the names of
// format 1's tables it has views of w = 0, so that a query written for those stays right. Our own
// queries read the all_ tables in either format. Format 3 is format 1 with imported land, which
// parcels.h reads. Failures stick to the database.
#pragma once

#include "server/store/database.h"

enum {
    SAVE_FORMAT_FLAT = 1, // what new worlds get, and keep while all their edits are at w = 0
    SAVE_FORMAT_WITH_W = 2,
    SAVE_FORMAT_IMPORTED = 3, // it never has w
    SAVE_FORMAT_NEWEST = SAVE_FORMAT_IMPORTED,
};

// A statement that writes to chunks, history or changes, with the name that the file has for it.
#define WRITING_TO(db, before, table, after) \
    (format_has_w(db) ? before " all_" table " " after : before " " table " " after)

static inline bool format_has_w(const Database *db)
{
    return db->version == SAVE_FORMAT_WITH_W;
}

static inline bool format_is_imported(const Database *db)
{
    return db->version == SAVE_FORMAT_IMPORTED;
}

// Reads the format into `db->version`, and makes the all_ tables readable if the file lacks them.
void format_read(Database *db);
// Turns format 1 into format 2, in the open transaction. Whoever abandons that puts the version
// back.
void format_add_w(Database *db);
// The format that a world's own rows say, for when the file's header is lost.
int format_noted(Database *db);
