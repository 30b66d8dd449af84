// A thin layer over one SQLite connection: cached statements, and failures that stick.
//
// After a failure every statement does nothing until db_ok collects it, so a sequence of them needs
// one check at its end. A Database belongs to one thread at a time.
#pragma once

#include "common/bytes.h"
#include "common/error.h"
#include "common/map.h"

#include <sqlite3.h>
#include <time.h>

// All zeros is a closed database.
typedef struct {
    sqlite3 *handle;
    Map statements; // by the address of their text
    int version;    // of the schema, for those who choose their statements by it
    bool failed;
    Error failure;
    struct {
        bool watched;
        int file;
        struct timespec modified;
    } immutable;
} Database;

typedef sqlite3_stmt Query;

bool db_open(Database *db, const char *path, int flags, Error *error);
void db_close(Database *db);
// SQLite gives wrong rows if a file that it was told is immutable changes. From then on
// db_unchanged and db_ok fail, and say so. The descriptor is borrowed.
void db_expect_unchanged(Database *db, int file);
bool db_unchanged(const Database *db, Error *error);

// Starts a statement. `sql` must be a constant. `types` has a letter for each parameter that
// follows: i for int, l for int64_t, d for double, t for text and b for Bytes. A NULL text or
// empty Bytes is SQL's NULL. Both are copied. Values beyond the statement's last parameter are
// left out.
Query *db_query(Database *db, const char *sql, const char *types, ...);
// Steps to the next row. False at the end and on failure.
bool db_row(Database *db, Query *query);
// Ends a query whose rows were not read to the end.
void db_finish(Query *query);

// Runs one statement that yields no rows.
#define db_run(db, ...) ((void)db_row(db, db_query(db, __VA_ARGS__)))
// Runs any number of statements, uncached.
void db_script(Database *db, const char *sql);
// The first column of a query's first row; zero if there is none.
int64_t db_number(Database *db, Query *query);

bool db_has_table(Database *db, const char *name);

// Both last until the query's next step. NULL reads as empty.
Bytes db_column_bytes(Query *query, int column);
const char *db_column_text(Query *query, int column);

// False, with the cause, if anything has failed since the last call.
bool db_ok(Database *db, Error *error);
// Opens a transaction with the write lock, for which it waits so long.
void db_begin_writing(Database *db, int patience_ms);
// Commits the open transaction, or abandons it if anything in it has failed.
bool db_commit(Database *db, Error *error);
// Abandons the open transaction, if there is one.
void db_abandon(Database *db);
