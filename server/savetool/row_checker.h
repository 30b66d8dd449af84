// Judges the rows of a world's tables one by one, for check and salvage. Main thread only.
#pragma once

#include "server/store/formats.h"
#include "server/store/overrides.h"

// Working memory. Its creator destroys it.
typedef struct RowChecker RowChecker;

RowChecker *row_checker_create(void);
void row_checker_destroy(RowChecker *checker);

typedef struct {
    const char *name;
    const char *count;       // of its rows
    const char *select;      // its columns and then the rowid, from the rowid ?1 on
    const char *insert;      // the same, and is ignored if it breaks a constraint
    const char *flat_insert; // takes the same values into a world of format 1
    // False, naming the row, if it is damaged.
    bool (*sound)(RowChecker *checker, Query *row, Error *error);
} Table;

enum {
    TABLE_LAND, // only in a world of imported land
    TABLE_CHUNKS,
    TABLE_PLAYERS,
    TABLE_HISTORY,
    TABLE_CHANGES,
    TABLES_WITH_ROWS,
};

extern const Table world_tables[TABLES_WITH_ROWS];

// The world has this table, and all that follow it.
static inline int first_table(const Database *db)
{
    return format_is_imported(db) ? TABLE_LAND : TABLE_CHUNKS;
}
