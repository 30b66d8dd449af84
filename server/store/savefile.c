#include "server/store/savefile.h"

#include "common/log.h"
#include "common/text.h"
#include "common/world_height.h"
#include "server/store/locks.h"
#include "server/store/schema.h"
#include "server/store/world_rows.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    SPAWN_KEEP_OUT_RADIUS = 96, // metres

    // In SQLite's file header.
    HEADER_SIZE = 100,
    HEADER_JOURNAL_MODE = 18,
    HEADER_APPLICATION_ID = 68,
    JOURNAL_MODE_WAL = 2,

    CHECKPOINT_PAGES = 1000, // in the log, as is SQLite's own habit

    // The history of a larger file is left to `farfield-save check`, so that starting stays quick.
    WHOLE_CHECK_MAX_SIZE = 64 * MIB,
};

// Root may write to anything, but a file without write permission is meant to stay as it is.
static bool is_writable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) &&
           access(path, W_OK) == 0;
}

static bool folder_is_writable(const char *path)
{
    char copy[PATH_MAX];
    text_copy(copy, sizeof copy, path);
    return is_writable(dirname(copy));
}

// Negative if there is none.
static int64_t size_beside(const char *path, const char *suffix)
{
    char other[PATH_MAX + sizeof "-wal"];
    snprintf(other, sizeof other, "%s%s", path, suffix);
    struct stat status;
    return stat(other, &status) == 0 ? status.st_size : -1;
}

static bool has_log(const char *path)
{
    return size_beside(path, "-wal") > 0;
}

// A running server always has both files, though its log may be empty.
static bool has_log_files(const char *path)
{
    return has_log(path) || (size_beside(path, "-wal") >= 0 && size_beside(path, "-shm") >= 0);
}

// Judges the file by its first bytes, before SQLite may recover or create anything beside it.
static bool check_header(Database *db, const char *path, bool may_be_empty, Error *error)
{
    sqlite3_file *file;
    sqlite3_int64 size;
    uint8_t header[HEADER_SIZE];
    sqlite3_file_control(db->handle, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (file->pMethods->xFileSize(file, &size) != SQLITE_OK)
        return error_set(error, "cannot be read");
    if (size == 0 && has_log(path))
        return error_set(error, "the save file is damaged (it is empty, yet has a -wal file)");
    if (size == 0)
        return may_be_empty || error_set(error, "not a Farfield world: the file is empty");
    if (file->pMethods->xRead(file, header, HEADER_SIZE, 0) != SQLITE_OK ||
        memcmp(header, SQLITE_FILE_MAGIC, sizeof SQLITE_FILE_MAGIC) != 0)
        return error_set(error, "not a Farfield world, or its header is damaged");

    uint32_t id = 0;
    for (int i = 0; i < 4; i++)
        id = id << 8 | header[HEADER_APPLICATION_ID + i];
    if (id != SAVE_APPLICATION_ID)
        return error_set(error, "not a Farfield world: it is another program's SQLite database");
    // A backup was copied over a world that crashed. SQLite would mix the two.
    if (header[HEADER_JOURNAL_MODE] != JOURNAL_MODE_WAL && has_log(path))
        return error_set(error, "%s-wal was left by another copy of the world: move it away", path);
    return true;
}

// SQLite can read a file that it may not write beside only if it is told that nobody else will.
bool save_open_immutable(Database *db, const char *path, Error *error)
{
    Buffer uri = {0};
    buffer_printf(&uri, "file:");
    for (const char *letter = path; *letter; letter++)
        buffer_printf(&uri, "%%%02X", (unsigned char)*letter);
    buffer_printf(&uri, "?immutable=1");
    bool ok = db_open(db, (char *)uri.items, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, error);
    ARRAY_FREE(&uri);
    return ok;
}

// For a user who may not write, on a world that no server has open. One may start at any time.
static bool open_frozen(SaveFile *save, const char *path, Error *error)
{
    save->lock = open(path, O_RDONLY | O_CLOEXEC);
    if (save->lock < 0)
        return error_set(error, "%s", strerror(errno));
    save->locked = true;
    lock_take_freeze(save->lock, SAVE_LOCK_WAIT_MS / 1000.0);
    if (has_log_files(path))
        return db_open(&save->db, path, SQLITE_OPEN_READONLY, error);
    if (!save_open_immutable(&save->db, path, error))
        return false;
    db_expect_unchanged(&save->db, save->lock);
    return true;
}

// Readers too ask to write where they may: only then does SQLite remove its -wal and -shm files.
static bool open_database(SaveFile *save, const char *given_path, bool may_be_empty, Error *error)
{
    Database *db = &save->db;
    char path[PATH_MAX];
    struct stat status;
    if (!realpath(given_path, path) || stat(path, &status) != 0)
        return error_set(error, "%s", strerror(errno));
    if (!S_ISREG(status.st_mode))
        return error_set(error, "not a Farfield world: it is not a regular file");

    bool frozen = !has_log_files(path) && !(is_writable(path) && folder_is_writable(path));
    if (!(frozen ? open_frozen(save, path, error)
                 : db_open(db, path, SQLITE_OPEN_READWRITE, error)))
        return false;
    // Closing would fold a log that is already there into the file, and so change it.
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log(path), NULL);
    sqlite3_busy_timeout(db->handle, SAVE_LOCK_WAIT_MS);
    return check_header(db, path, may_be_empty, error);
}

bool save_check_format(SaveFile *save, Error *error)
{
    format_read(&save->db);
    return save->db.version <= SAVE_FORMAT_NEWEST ||
           error_set(error, "save format %d is newer than this program's (%d): upgrade Farfield",
                     save->db.version, SAVE_FORMAT_NEWEST);
}

void save_set_world_height(const WorldSettings *world)
{
    world_set_end_y(world->import.kind == IMPORT_NONE ? WORLD_END_Y : world->import.end_y);
}

static bool open_base_land(SaveFile *save, Error *error)
{
    const WorldSettings *world = &save->world;
    if (world->import.kind == IMPORT_NONE)
        save->base_land = generator_create_base_land(&world->land, error);
    else if ((save->parcels = parcels_open_beside(&save->db, error)))
        save->base_land = parcels_base_land(&world->import, world->land.seed,
                                            parcels_source(save->parcels), error);
    return save->base_land != NULL;
}

bool save_has_slice(const SaveFile *save, Slice slice, Error *error)
{
    return slice_is_home(slice) || save->world.import.kind == IMPORT_NONE ||
           error_set(error, SAVE_NO_FOURTH_AXIS);
}

static bool read_world(SaveFile *save, Error *error)
{
    Database *db = &save->db;
    db_script(db, "BEGIN"); // a server may be migrating it
    if (!save_check_format(save, error))
        return false;
    if (!schema_check_tables(db, error) || !world_rows_read(db, &save->world, error) ||
        !db_commit(db, error))
        return false;
    if (db->version < SAVE_FORMAT_FLAT)
        return error_set(error, "the save file is damaged (it has no format number)");
    save_set_world_height(&save->world);
    return open_base_land(save, error);
}

bool save_open_reader(SaveFile *save, const char *path, Error *error)
{
    *save = (SaveFile){0};
    return (open_database(save, path, false, error) && read_world(save, error)) ||
           error_wrap(error, "%s", path);
}

bool save_open_damaged(SaveFile *save, const char *path, Error *error)
{
    *save = (SaveFile){0};
    if (!open_database(save, path, false, error))
        return error_wrap(error, "%s", path);
    // This has SQLite put up with a truncated file and with faults in the schema.
    sqlite3_db_config(save->db.handle, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, NULL);
    return true;
}

bool save_verify(SaveFile *save, const char *pragma, Error *error)
{
    Query *row = db_query(&save->db, pragma, "");
    if (!db_row(&save->db, row))
        return db_ok(&save->db, error);
    const char *verdict = db_column_text(row, 0);
    const char *last_line = strrchr(verdict, '\n');
    bool sound = strcmp(verdict, "ok") == 0 || error_set(error, "the save file is damaged (%s)",
                                                         last_line ? last_line + 1 : verdict);
    db_finish(row);
    return sound;
}

static bool take_lock(SaveFile *save, const SaveRequest *request, Error *error)
{
    const char *path = request->path;
    char real[PATH_MAX];
    if (access(path, F_OK) == 0 && !is_writable(path))
        return error_set(error, "the save file is read-only");
    if (realpath(path, real) && !folder_is_writable(real))
        return error_set(error, "the save file's folder is read-only");
    save->lock = open(path, O_RDWR | O_CLOEXEC | (request->create ? O_CREAT : 0), 0644);
    if (save->lock < 0)
        return error_set(error, "%s", strerror(errno));
    save->locked = true;
    return lock_take_writer(save->lock, error);
}

bool save_in_use(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    bool in_use = lock_has_writer(file);
    close(file);
    return in_use;
}

// A double holds it exactly, so it survives any program that reads it from JSON.
static int64_t random_number(void)
{
    uint64_t bits;
    randombytes_buf(&bits, sizeof bits);
    return (int64_t)(bits >> (64 - DBL_MANT_DIG));
}

bool save_begin_world(int64_t seed, WorldSettings *world, Error *error)
{
    if (sodium_init() < 0)
        return error_set(error, "no source of random numbers for a new world");
    *world = (WorldSettings){
        .land = {.seed = seed, .version = GENERATOR_VERSION},
        .created = time(NULL),
        .id = random_number(),
        .time_of_day = SAVE_MORNING,
    };
    return true;
}

bool save_choose_world(const SaveRequest *request, WorldSettings *world, Error *error)
{
    if (!save_begin_world(request->seed, world, error))
        return false;
    if (!request->has_seed)
        world->land.seed = random_number();
    Generator *generator = generator_create(&world->land, error);
    if (!generator)
        return false;
    world->spawn = generator_find_spawn(generator);
    generator_destroy(generator);
    VoxelPos spawn = voxel_of_point(world->spawn.position);
    world->land.zones[world->land.zone_count++] =
        (KeepOutZone){spawn.x, spawn.z, SPAWN_KEEP_OUT_RADIUS};
    return true;
}

// One transaction: if it is cut short, SQLite empties the file again and the next start begins
// anew.
static bool create_if_empty(Database *db, const SaveRequest *request, Error *error)
{
    int64_t pages = db_number(db, db_query(db, "PRAGMA page_count", ""));
    if (!db_ok(db, error))
        return false;
    if (pages > 0 || !request->create)
        return true;

    WorldSettings world = {0};
    if (!save_choose_world(request, &world, error))
        return false;
    db_script(db, "BEGIN");
    schema_create(db, SAVE_FORMAT_FLAT);
    world_rows_write(db, &world);
    if (!db_commit(db, error))
        return error_wrap(error, "cannot create the world");
    log_info("created the world %s with seed %" PRId64, request->path, world.land.seed);
    return true;
}

static bool verify_before_writing(SaveFile *save, Error *error)
{
    struct stat status;
    bool large = fstat(save->lock, &status) == 0 && status.st_size > WHOLE_CHECK_MAX_SIZE;
    if (!large)
        return save_verify(save, "PRAGMA quick_check(1)", error);
    return save_verify(save,
                       format_has_w(&save->db) ? "PRAGMA quick_check(all_chunks)"
                                               : "PRAGMA quick_check(chunks)",
                       error) &&
           save_verify(save, "PRAGMA quick_check(players)", error);
}

void save_checkpoint(SaveFile *save)
{
    save->log_is_long = false;
    if (!lock_has_freeze(save->lock))
        sqlite3_wal_checkpoint_v2(save->db.handle, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    // The page cache is there for large edits. Small ones only fill it with history.
    sqlite3_db_release_memory(save->db.handle);
}

static int after_commit(void *save, sqlite3 *handle, const char *schema, int log_pages)
{
    (void)handle, (void)schema;
    ((SaveFile *)save)->log_is_long = log_pages >= CHECKPOINT_PAGES;
    return SQLITE_OK;
}

static bool open_writer(SaveFile *save, const SaveRequest *request, Error *error)
{
    Database *db = &save->db;
    if (!take_lock(save, request, error) ||
        !open_database(save, request->path, request->create, error) ||
        !create_if_empty(db, request, error) || !read_world(save, error))
        return false;
    if (request->has_seed && request->seed != save->world.land.seed)
        return error_set(error,
                         "the world's seed is %" PRId64 ", not %" PRId64
                         ": leave the seed out, or name a new file",
                         save->world.land.seed, request->seed);
    if (!verify_before_writing(save, error))
        return false;

    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    db_script(db,
              "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = FAST;"
              "PRAGMA cache_size = -8192; PRAGMA journal_size_limit = 16777216");
    // Reading makes the log's files, which those who may only read cannot make for themselves.
    db_script(db, "SELECT count(*) FROM world");
    sqlite3_wal_hook(db->handle, after_commit, save);
    return db_ok(db, error);
}

bool save_open_writer(SaveFile *save, const SaveRequest *request, Error *error)
{
    *save = (SaveFile){0};
    if (open_writer(save, request, error))
        return true;
    Error cause = *error;
    return error_set(error, "%s: %s%s", request->path, cause.message,
                     strstr(cause.message, "is damaged") ? ": " SAVE_DAMAGE_ADVICE : "");
}

void save_close(SaveFile *save)
{
    base_land_destroy(save->base_land);
    parcels_destroy(save->parcels);
    db_close(&save->db);
    // Last, because closing any descriptor of a file drops SQLite's locks on it.
    if (save->locked)
        close(save->lock);
    *save = (SaveFile){0};
}
