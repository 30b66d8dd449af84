#include "tests/support/saves.h"

#include "common/paths.h"
#include "common/text.h"
#include "server/store/overrides.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    PAGE_SIZE_BYTES = 4096,
    SQL_LOCK_WAIT_MS = 60000,
};

static void keep_chunk(void *context, Chunk4 chunk, Blob *overrides)
{
    Saved *saved = context;
    edit_index_put(saved->edits, chunk, overrides);
}

static void keep_player(void *context, const PlayerRecord *player)
{
    Saved *saved = context;
    ARRAY_PUSH(&saved->players, *player);
}

static void saved_free(Saved *saved)
{
    edit_index_destroy(saved->edits);
    ARRAY_FREE(&saved->players);
    wakeup_close(&saved->wakeup);
    free(saved);
}

Saved *saved_try_open(StoreDesc desc, Error *error)
{
    Saved *saved = NEW(Saved);
    REQUIRE(wakeup_open(&saved->wakeup, error), "%s", error->message);
    saved->edits = edit_index_create();
    desc.path = desc.path ? desc.path : SAVE_PATH;
    desc.on_result = &saved->wakeup;
    desc.load_chunk = keep_chunk;
    desc.load_player = keep_player;
    desc.context = saved;
    saved->store = store_open(&desc, error);
    if (!saved->store) {
        saved_free(saved);
        return NULL;
    }
    saved->sampler = sampler_create(store_base_land(saved->store));
    return saved;
}

Saved *saved_open(void)
{
    Error error;
    Saved *saved = saved_try_open((StoreDesc){.has_seed = true, .seed = SAVE_SEED}, &error);
    REQUIRE(saved, "%s", error.message);
    return saved;
}

void saved_close(Saved *saved)
{
    Error error;
    sampler_destroy(saved->sampler);
    REQUIRE(store_close(saved->store, &error), "%s", error.message);
    saved_free(saved);
}

static void sleep_until_signalled(const Saved *saved)
{
    poll(&(struct pollfd){saved->wakeup.fd, POLLIN, 0}, 1, -1);
    wakeup_clear(&saved->wakeup);
}

bool saved_wait(Saved *saved)
{
    StoreResult *result;
    while (!(result = store_next_result(saved->store)))
        sleep_until_signalled(saved);
    bool ok = result->ok;
    REQUIRE(ok || result->updates.count == 0, "a failed request changed chunks");
    ARRAY_EACH (update, &result->updates)
        keep_chunk(saved, update->chunk, update->overrides);
    text_copy(saved->outcome, sizeof saved->outcome, ok ? result->report : result->error.message);
    saved->ticket = result->ticket;
    store_result_free(result);
    return ok;
}

void saved_wait_until_healthy(Saved *saved)
{
    Error error;
    while (!store_healthy(saved->store, &error))
        sleep_until_signalled(saved);
}

void saved_fill(Saved *saved, const char *author, VoxelBox box, Material material)
{
    store_fill(saved->store, 0, BY(author), box, material);
    REQUIRE(saved_wait(saved), "%s", saved->outcome);
}

void saved_set(Saved *saved, const char *author, VoxelPos voxel, Material material)
{
    saved_fill(saved, author, (VoxelBox){voxel, voxel}, material);
}

void saved_undo(Saved *saved, const char *author)
{
    store_undo(saved->store, 0, BY(author), (EditLimits){0});
    REQUIRE(saved_wait(saved), "%s", saved->outcome);
}

void saved_chunk(Saved *saved, Slice slice, ChunkPos pos, Chunk *chunk)
{
    Blob *overrides = edit_index_get(saved->edits, slice, pos);
    sampler_set_slice(saved->sampler, slice);
    sampler_chunk(saved->sampler, pos, chunk);
    sampler_set_slice(saved->sampler, SLICE_HOME);
    OverridesCodec *codec = overrides_codec_create();
    REQUIRE(!overrides || overrides_apply(codec, blob_bytes(overrides), chunk), "a bad blob");
    overrides_codec_destroy(codec);
    blob_release(overrides);
}

Material saved_voxel(Saved *saved, VoxelPos voxel)
{
    Chunk *chunk = NEW(Chunk);
    saved_chunk(saved, SLICE_HOME, chunk_of_voxel(voxel, 0), chunk);
    Material material = chunk->material[cell_index_of_voxel(voxel, 0)];
    free(chunk);
    return material;
}

sqlite3 *sql_connect(const char *path, const char *sql)
{
    sqlite3 *db;
    REQUIRE(sqlite3_open(path, &db) == SQLITE_OK, "cannot open %s", path);
    sqlite3_busy_timeout(db, SQL_LOCK_WAIT_MS);
    REQUIRE(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK, "%s: %s", sql,
            sqlite3_errmsg(db));
    return db;
}

void sql_run(const char *path, const char *sql)
{
    sqlite3_close(sql_connect(path, sql));
}

static int64_t query_and_close(sqlite3 *db, const char *sql)
{
    sqlite3_stmt *query;
    REQUIRE(sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK &&
                sqlite3_step(query) == SQLITE_ROW,
            "%s: %s", sql, sqlite3_errmsg(db));
    int64_t number = sqlite3_column_int64(query, 0);
    sqlite3_finalize(query);
    sqlite3_close(db);
    return number;
}

int64_t sql_number(const char *path, const char *sql)
{
    return query_and_close(sql_connect(path, ""), sql);
}

int64_t query_edits(const char *path, const char *sql)
{
    sqlite3 *db = sql_connect(path, "");
    sqlite3_enable_load_extension(db, true);
    REQUIRE(sqlite3_load_extension(db, TEST_BUILD_DIR "/lib/voxel_edits", NULL, NULL) == SQLITE_OK,
            "cannot load the extension");
    return query_and_close(db, sql);
}

int64_t count_edits(const char *path, const char *condition, ...)
{
    char sql[512] = "SELECT count(*) FROM voxel_edits WHERE ";
    va_list values;
    va_start(values, condition);
    vsnprintf(sql + strlen(sql), sizeof sql - strlen(sql), condition, values);
    va_end(values);
    return query_edits(path, sql);
}

uint64_t folder_digest(void)
{
    uint64_t digest = 0;
    glob_t names = {0};
    glob("*", 0, NULL, &names);
    for (size_t i = 0; i < names.gl_pathc; i++) {
        Buffer contents = {0};
        Error ignored; // a folder counts by its name alone
        buffer_printf(&contents, "%s", names.gl_pathv[i]);
        (void)file_read(names.gl_pathv[i], 256 * (size_t)MIB, &contents, &ignored);
        digest = XXH64(contents.items, contents.count, digest);
        ARRAY_FREE(&contents);
    }
    globfree(&names);
    return digest;
}

void ruin_page(const char *path, const char *sql)
{
    off_t offset = (sql_number(path, sql) - 1) * PAGE_SIZE_BYTES;
    uint8_t junk[PAGE_SIZE_BYTES];
    memset(junk, 0xA5, sizeof junk);
    int file = open(path, O_WRONLY | O_CLOEXEC);
    ck_assert_int_eq(pwrite(file, junk, sizeof junk, offset), sizeof junk);
    close(file);
}
