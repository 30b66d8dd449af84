#include "server/store/database.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

// The words reach players as well as operators.
static void describe_failure(sqlite3 *handle, Error *error)
{
    // SQLite does not keep the cause when it is a commit that fails.
    int cause = sqlite3_system_errno(handle) ? sqlite3_system_errno(handle) : errno;
    switch (sqlite3_errcode(handle)) {
    case SQLITE_BUSY:
        error_set(error, "another program has locked the save file");
        break;
    case SQLITE_FULL:
        error_set(error, "the disk is full");
        break;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        error_set(error, "the save file is damaged (%s)", sqlite3_errmsg(handle));
        break;
    case SQLITE_READONLY:
        error_set(error, "the save file or its folder is read-only");
        break;
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
            error_set(error, "the disk is full (%s)", strerror(cause));
        else
            error_set(error, "%s (%s)", sqlite3_errmsg(handle), strerror(cause));
        break;
    default:
        error_set(error, "%s", sqlite3_errmsg(handle));
    }
}

static void note_failure(Database *db)
{
    db->failed = true;
    describe_failure(db->handle, &db->failure);
}

bool db_open(Database *db, const char *path, int flags, Error *error)
{
    *db = (Database){0};
    if (sqlite3_open_v2(path, &db->handle, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        describe_failure(db->handle, error);
        db_close(db);
        return false;
    }
    // Worlds get shared, so nothing in a file's schema may run as code.
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    return true;
}

void db_close(Database *db)
{
    MAP_EACH (slot, &db->statements)
        sqlite3_finalize(slot->value);
    map_free(&db->statements);
    sqlite3_close(db->handle);
    *db = (Database){0};
}

static struct timespec modification_time(int file)
{
    struct stat status;
    return fstat(file, &status) == 0 ? status.st_mtim : (struct timespec){0};
}

void db_expect_unchanged(Database *db, int file)
{
    db->immutable.watched = true;
    db->immutable.file = file;
    db->immutable.modified = modification_time(file);
}

bool db_unchanged(const Database *db, Error *error)
{
    if (!db->immutable.watched)
        return true;
    struct timespec then = db->immutable.modified, now = modification_time(db->immutable.file);
    return (now.tv_sec == then.tv_sec && now.tv_nsec == then.tv_nsec) ||
           error_set(error, "another program changed the world while it was read: try again");
}

static Query *prepare(Database *db, const char *sql)
{
    Query *query = map_get(&db->statements, (uintptr_t)sql);
    if (query) {
        sqlite3_reset(query);
        return query;
    }
    if (sqlite3_prepare_v3(db->handle, sql, -1, SQLITE_PREPARE_PERSISTENT, &query, NULL)) {
        note_failure(db);
        return NULL;
    }
    map_put(&db->statements, (uintptr_t)sql, query);
    return query;
}

static int bind(Query *query, int parameter, char type, va_list *values)
{
    switch (type) {
    case 'i':
        return sqlite3_bind_int(query, parameter, va_arg(*values, int));
    case 'l':
        return sqlite3_bind_int64(query, parameter, va_arg(*values, int64_t));
    case 'd':
        return sqlite3_bind_double(query, parameter, va_arg(*values, double));
    case 't':
        return sqlite3_bind_text(query, parameter, va_arg(*values, const char *), -1,
                                 SQLITE_TRANSIENT);
    default: {
        Bytes bytes = va_arg(*values, Bytes);
        return sqlite3_bind_blob64(query, parameter, bytes.size ? bytes.data : NULL, bytes.size,
                                   SQLITE_TRANSIENT);
    }
    }
}

Query *db_query(Database *db, const char *sql, const char *types, ...)
{
    Query *query = db->failed ? NULL : prepare(db, sql);
    va_list values;
    va_start(values, types);
    for (int i = 0; types[i] && !db->failed && i < sqlite3_bind_parameter_count(query); i++) {
        if (bind(query, i + 1, types[i], &values) != SQLITE_OK)
            note_failure(db);
    }
    va_end(values);
    return query;
}

bool db_row(Database *db, Query *query)
{
    if (!db->failed) {
        int status = sqlite3_step(query);
        if (status == SQLITE_ROW)
            return true;
        if (status != SQLITE_DONE)
            note_failure(db);
    }
    db_finish(query);
    return false;
}

void db_finish(Query *query)
{
    sqlite3_reset(query);
}

void db_script(Database *db, const char *sql)
{
    if (!db->failed && sqlite3_exec(db->handle, sql, NULL, NULL, NULL) != SQLITE_OK)
        note_failure(db);
}

int64_t db_number(Database *db, Query *query)
{
    int64_t number = db_row(db, query) ? sqlite3_column_int64(query, 0) : 0;
    db_finish(query);
    return number;
}

bool db_has_table(Database *db, const char *name)
{
    return sqlite3_table_column_metadata(db->handle, "main", name, NULL, NULL, NULL, NULL, NULL,
                                         NULL) == SQLITE_OK;
}

Bytes db_column_bytes(Query *query, int column)
{
    const uint8_t *data = sqlite3_column_blob(query, column);
    return (Bytes){data, (size_t)sqlite3_column_bytes(query, column)};
}

const char *db_column_text(Query *query, int column)
{
    const char *text = (const char *)sqlite3_column_text(query, column);
    return text ? text : "";
}

bool db_ok(Database *db, Error *error)
{
    if (!db_unchanged(db, error))
        return false;
    if (!db->failed)
        return true;
    *error = db->failure;
    db->failed = false;
    return false;
}

void db_begin_writing(Database *db, int patience_ms)
{
    sqlite3_busy_timeout(db->handle, patience_ms);
    db_run(db, "BEGIN IMMEDIATE", "");
}

bool db_commit(Database *db, Error *error)
{
    db_run(db, "COMMIT", "");
    if (db_ok(db, error))
        return true;
    db_abandon(db);
    return false;
}

void db_abandon(Database *db)
{
    if (!sqlite3_get_autocommit(db->handle))
        sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL);
}
