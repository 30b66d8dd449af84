// farfield-save salvage
#include "common/paths.h"
#include "common/text.h"
#include "server/savetool/chunk_loader.h"
#include "server/savetool/commands.h"
#include "server/savetool/row_checker.h"
#include "server/store/new_file.h"
#include "server/store/player_rows.h"
#include "server/store/schema.h"
#include "server/store/world_rows.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAX_ROWID ((int64_t)1 << 48) // beyond any that a world reaches

enum {
    PATIENT_PROBES = 4096,  // row numbers that are tried one by one past an unreadable page
    HEADER_PAGE_COUNT = 28, // its offset in SQLite's file header
    MAX_PATCHED_SIZE = 2000 * MIB,
};

typedef struct {
    const char *path;
    SaveFile damaged;
    Buffer patched; // the damaged file with a new first page, if it needed one
    Database copy;
    WorldSettings world;
    ProgressBar bar;
    int64_t losses;
    int64_t rows[TABLES_WITH_ROWS];
    bool intact[TABLES_WITH_ROWS];
} Salvage;

static void report_loss(Salvage *salvage, Error *loss)
{
    progress_bar_end(&salvage->bar);
    text_sanitise(loss->message);
    printf("lost: %s\n", loss->message);
    salvage->losses++;
}

// Opening.

// The first page holds only the header and the schema, which every world of a format has alike.
static bool replace_first_page(Salvage *salvage, int format, Error *error)
{
    Database *db = &salvage->damaged.db;
    Buffer *file = &salvage->patched;
    save_close(&salvage->damaged);
    file->count = 0;
    if (!file_read(salvage->path, MAX_PATCHED_SIZE, file, error) ||
        !db_open(db, ":memory:", SQLITE_OPEN_READWRITE, error))
        return false;
    schema_create(db, format);
    size_t page_size = (size_t)db_number(db, db_query(db, "PRAGMA page_size", ""));
    uint8_t *blank = sqlite3_serialize(db->handle, "main", NULL, 0);
    bool patched = blank && file->count >= page_size;
    if (patched) {
        memcpy(file->items, blank, page_size);
        memset(file->items + HEADER_PAGE_COUNT, 0, sizeof(uint32_t)); // the file's size then tells
        sqlite3_int64 size = (sqlite3_int64)file->count;
        patched = sqlite3_deserialize(db->handle, "main", file->items, size, size,
                                      SQLITE_DESERIALIZE_READONLY) == SQLITE_OK;
    }
    sqlite3_free(blank);
    return patched && world_rows_read(db, &salvage->world, error);
}

static bool restore_first_page(Salvage *salvage, Error *error)
{
    if (!replace_first_page(salvage, SAVE_FORMAT_FLAT, error))
        return false;
    int format = format_noted(&salvage->damaged.db);
    return format == SAVE_FORMAT_FLAT ||
           (format <= SAVE_FORMAT_NEWEST && replace_first_page(salvage, format, error));
}

static bool schema_is_whole(Database *db, Error *error)
{
    for (int index = first_table(db); index < TABLES_WITH_ROWS; index++)
        db_query(db, world_tables[index].select, "");
    return schema_check_tables(db, error);
}

static bool open_damaged(Salvage *salvage, const int64_t *seed, Error *error)
{
    Database *db = &salvage->damaged.db;
    bool ours = save_open_damaged(&salvage->damaged, salvage->path, error);
    if (ours && !save_check_format(&salvage->damaged, error))
        return error_wrap(error, "%s", salvage->path);
    bool has_tables = ours && schema_is_whole(db, error);
    if (has_tables && world_rows_read(db, &salvage->world, error))
        return !seed || *seed == salvage->world.land.seed ||
               error_set(error, "the world's seed is readable, and is %" PRId64,
                         salvage->world.land.seed);

    Error loss;
    if (!has_tables && restore_first_page(salvage, &loss)) {
        error_set(&loss, "the file's first page, and with it any claims, the slices that players "
                         "were in, and any commits still in a -wal file");
        report_loss(salvage, &loss);
        return true;
    }
    if (!has_tables || format_is_imported(db)) // no seed would bring that land back
        return false;
    if (!seed)
        return error_set(error, "%s has lost its seed: if you know it, give it with --seed",
                         salvage->path);
    error_set(&loss, "the world's settings, which are made anew from the seed");
    report_loss(salvage, &loss);
    return save_choose_world(&(SaveRequest){.has_seed = true, .seed = *seed}, &salvage->world,
                             error);
}

// Copying.

static void copy_row(Salvage *salvage, RowChecker *checker, int index, Query *row)
{
    const Table *table = &world_tables[index];
    Error loss;
    if (table->sound(checker, row, &loss)) {
        Query *insert = db_query(
            &salvage->copy, format_has_w(&salvage->copy) ? table->insert : table->flat_insert, "");
        for (int column = 0; insert && column < sqlite3_column_count(row); column++)
            sqlite3_bind_value(insert, column + 1, sqlite3_column_value(row, column));
        db_row(&salvage->copy, insert);
        if (salvage->copy.failed || sqlite3_changes(salvage->copy.handle) > 0) {
            salvage->rows[index]++;
            return;
        }
        error_set(&loss, "a row of table %s is incomplete, or repeats another", table->name);
    }
    salvage->intact[index] = false;
    report_loss(salvage, &loss);
}

// `end` is the row that could be read again, or zero if none could.
static void report_gap(Salvage *salvage, int index, int64_t start, int64_t end)
{
    Error loss;
    const char *name = world_tables[index].name;
    if (end)
        error_set(&loss, "rows %" PRId64 " to %" PRId64 " of table %s", start, end - 1, name);
    else
        error_set(&loss, "any rows of table %s from %" PRId64 " on", name, start);
    salvage->intact[index] = false;
    report_loss(salvage, &loss);
}

static bool can_read_from(Database *db, const Table *table, int64_t rowid)
{
    Error ignored;
    db_number(db, db_query(db, table->select, "l", rowid));
    return db_ok(db, &ignored);
}

// The next row number from which the table can be read again; zero if there is none. A long gap is
// crossed in growing strides, and its end then found by halving the last.
static int64_t skip_gap(Database *db, const Table *table, int64_t start)
{
    int64_t bad = start;
    int64_t good = start + 1;
    while (!can_read_from(db, table, good)) {
        if (good > MAX_ROWID)
            return 0;
        bad = good;
        good += good - start < PATIENT_PROBES ? 1 : (good - start) / 16;
    }
    while (good - bad > 1) {
        int64_t middle = bad + (good - bad) / 2;
        *(can_read_from(db, table, middle) ? &good : &bad) = middle;
    }
    return good;
}

static void copy_table(Salvage *salvage, RowChecker *checker, int index)
{
    Database *db = &salvage->damaged.db;
    const Table *table = &world_tables[index];
    Error ignored;
    int64_t total = db_number(db, db_query(db, table->count, ""));
    (void)db_ok(db, &ignored);
    salvage->intact[index] = true;

    for (int64_t next = 1; next && !salvage->copy.failed;) {
        Query *row = db_query(db, table->select, "l", next);
        while (db_row(db, row)) {
            copy_row(salvage, checker, index, row);
            int64_t rowid = sqlite3_column_int64(row, sqlite3_column_count(row) - 1);
            next = rowid >= next && rowid < MAX_ROWID ? rowid + 1 : next + 1;
            double part = (double)salvage->rows[index] / (double)MAX(total, 1);
            progress_bar_update(&salvage->bar, (index + MIN(part, 1)) / TABLES_WITH_ROWS);
        }
        if (db_ok(db, &ignored))
            break;
        int64_t end = skip_gap(db, table, next);
        report_gap(salvage, index, next, end);
        next = end;
    }
}

// Rebuilding lost chunks from the history.

typedef struct {
    ChunkLoader *loader;
    Runs runs;
    Chunk generated;
} Replay;

// False if the history holds nothing that differs from the land.
static bool replay_chunk(Replay *replay, Database *db, Chunk4 chunk)
{
    ChunkLoader *loader = replay->loader;
    ChunkPos pos = chunk.pos;
    sampler_set_slice(loader->sampler, (Slice){false, chunk.w});
    sampler_chunk(loader->sampler, pos, &replay->generated);
    loader->chunk = replay->generated;
    Query *row = db_query(db,
                          "SELECT placed FROM all_changes"
                          " WHERE x = ? AND y = ? AND z = ? AND w = ? ORDER BY edit",
                          "iiii", pos.x, pos.y, pos.z, chunk.w);
    while (db_row(db, row))
        overrides_apply(loader->codec, db_column_bytes(row, 0), &loader->chunk);
    runs_between(&replay->generated, &loader->chunk, &replay->runs);
    Blob *overrides = overrides_pack(loader->codec, &replay->runs);
    if (!overrides)
        return false;
    schema_write_chunk(db, chunk, overrides, runs_voxel_count(&replay->runs));
    blob_release(overrides);
    return true;
}

static void add_positions(Map *positions, Database *db, const char *sql)
{
    Query *row = db_query(db, sql, "");
    for (Chunk4 chunk; db_row(db, row);) {
        if (schema_read_chunk(row, &chunk))
            map_put(positions, chunk4_key(chunk), positions);
    }
}

// The index knows which chunks there were. False if it cannot be read, or not be found: a
// migration builds it anew, on a page that only the file's first one names.
static bool read_chunk_index(Salvage *salvage, Map *positions)
{
    Database *db = &salvage->damaged.db;
    Error ignored;
    if (!format_has_w(db))
        add_positions(positions, db, "SELECT x, y, z, 0 FROM chunks INDEXED BY chunks_by_place");
    else if (salvage->patched.count == 0)
        add_positions(positions, db,
                      "SELECT x, y, z, w FROM all_chunks INDEXED BY chunks_by_place");
    else
        return false;
    return db_ok(db, &ignored);
}

// Without the index, any chunk that has a history may have been edited.
static void rebuild_chunks(Salvage *salvage, const BaseLand *base_land)
{
    Database *copy = &salvage->copy;
    Map missing = {0};
    Error loss;
    bool certain = read_chunk_index(salvage, &missing);
    if (!certain)
        add_positions(&missing, copy, "SELECT DISTINCT x, y, z, w FROM all_changes");

    Replay *replay = NEW(Replay);
    replay->loader = chunk_loader_create(base_land, SLICE_HOME);
    MAP_EACH (slot, &missing) {
        Chunk4 chunk = chunk4_of_key(slot->key);
        if (db_number(copy, db_query(copy,
                                     "SELECT 1 FROM all_chunks"
                                     " WHERE x = ? AND y = ? AND z = ? AND w = ?",
                                     "iiii", chunk.pos.x, chunk.pos.y, chunk.pos.z, chunk.w)))
            continue;
        if (replay_chunk(replay, copy, chunk)) {
            printf("rebuilt: chunk %s, as far as the history goes\n", chunk4_text(chunk).text);
            salvage->rows[TABLE_CHUNKS]++;
        } else if (certain) {
            error_set(&loss, "chunk %s has no history, and is untouched land again",
                      chunk4_text(chunk).text);
            report_loss(salvage, &loss);
        }
    }
    chunk_loader_destroy(replay->loader);
    ARRAY_FREE(&replay->runs);
    free(replay);
    map_free(&missing);
}

// A player whose slice cannot be read comes back at w = 0.
static void copy_player_slices(Salvage *salvage)
{
    ARRAY(PlayerRecord) away = {0};
    Query *row = player_rows_query(&salvage->copy);
    for (PlayerRecord player; db_row(&salvage->copy, row);) {
        Error loss;
        player_rows_read(row, &player);
        player_rows_read_slice(&salvage->damaged.db, &player);
        if (!db_ok(&salvage->damaged.db, &loss)) {
            error_set(&loss, "the slice that %s was in", player.name);
            report_loss(salvage, &loss);
        } else if (!slice_is_home(player.slice)) {
            ARRAY_PUSH(&away, player);
        }
    }
    ARRAY_EACH (player, &away)
        player_rows_write(&salvage->copy, player);
    ARRAY_FREE(&away);
}

static bool has_player(Database *db, const char *name)
{
    return db_number(db, db_query(db, "SELECT 1 FROM players WHERE name = ?", "t", name));
}

// A lost player's name is free again, and whoever takes it must not get their land with it.
static void copy_claim(Salvage *salvage, Claim *claim)
{
    Error loss;
    if (!has_player(&salvage->copy, claim->owner)) {
        error_set(&loss, "claim %" PRId64 ", whose owner %s is lost", claim->id, claim->owner);
        report_loss(salvage, &loss);
        return;
    }
    for (int i = claim->trusted_count; i-- > 0;) {
        if (!has_player(&salvage->copy, claim->trusted[i]))
            memmove(claim->trusted[i], claim->trusted[--claim->trusted_count], PLAYER_NAME_SIZE);
    }
    claim_rows_write(&salvage->copy, claim);
}

static void copy_claims(Salvage *salvage)
{
    ClaimList claims = {0};
    Error loss;
    bool sound = claim_rows_read(&salvage->damaged.db, &claims, &loss);
    if (!db_ok(&salvage->damaged.db, &loss))
        sound = error_set(&loss, "any claims beyond the first %zu", claims.count);
    if (!sound)
        report_loss(salvage, &loss);
    ARRAY_EACH (claim, &claims)
        copy_claim(salvage, claim);
    ARRAY_FREE(&claims);
}

// Imported land is read from the copy, which has all that is left of it.
static bool mend_copy(Salvage *salvage, Error *error)
{
    const WorldSettings *world = &salvage->world;
    BaseLand *base_land = world->import.kind == IMPORT_NONE
                              ? generator_create_base_land(&world->land, error)
                              : parcels_base_land(&world->import, world->land.seed,
                                                  parcels_source_of(&salvage->copy), error);
    if (!base_land)
        return false;
    if (!salvage->intact[TABLE_CHUNKS])
        rebuild_chunks(salvage, base_land);
    base_land_destroy(base_land);

    int64_t missing = world->import.parcel_count - salvage->rows[TABLE_LAND];
    if (missing > 0) {
        Error loss;
        error_set(&loss, "%" PRId64 " parcels of the imported land, where there is sea now",
                  missing);
        report_loss(salvage, &loss);
        db_run(&salvage->copy, "UPDATE world SET value = ? WHERE key = 'land_parcels'", "l",
               salvage->rows[TABLE_LAND]);
        db_run(&salvage->copy, "UPDATE world SET value = ~value WHERE key = 'land_digest'", "");
    }
    return true;
}

static bool write_copy(Salvage *salvage, const char *path, Error *error)
{
    Database *copy = &salvage->copy;
    if (!db_open(copy, path, SQLITE_OPEN_READWRITE, error))
        return false;
    db_script(copy, "PRAGMA journal_mode = MEMORY; BEGIN");
    schema_create(copy, MAX(salvage->damaged.db.version, SAVE_FORMAT_FLAT));
    world_rows_write(copy, &salvage->world);
    RowChecker *checker = row_checker_create();
    for (int index = first_table(copy); index < TABLES_WITH_ROWS; index++)
        copy_table(salvage, checker, index);
    row_checker_destroy(checker);
    progress_bar_end(&salvage->bar);
    copy_player_slices(salvage);
    copy_claims(salvage);
    if (!mend_copy(salvage, error)) {
        db_close(copy);
        return false;
    }
    db_run(copy,
           WRITING_TO(copy, "DELETE FROM", "changes",
                      "WHERE edit NOT IN (SELECT id FROM all_history)"),
           "");
    // A name whose player is lost is free again, and its next owner must not undo the last one's
    // work.
    db_run(copy,
           WRITING_TO(copy, "UPDATE", "history",
                      "SET tenure = -1 WHERE player NOT LIKE '(%'"
                      " AND player NOT IN (SELECT name FROM players)"),
           "");
    bool ok = db_unchanged(&salvage->damaged.db, error) && db_commit(copy, error);
    db_close(copy);
    return ok;
}

static bool salvage_world(Salvage *salvage, const char *copy, const int64_t *seed, Error *error)
{
    if (!open_damaged(salvage, seed, error))
        return false;
    save_set_world_height(&salvage->world);
    NewFile file;
    if (!new_file_begin(&file, copy, error) ||
        !new_file_end(&file, write_copy(salvage, file.partial, error), error))
        return false;
    printf("copied %" PRId64 " edited chunks, %" PRId64 " players and %" PRId64
           " edits in the history to %s; %s\n",
           salvage->rows[TABLE_CHUNKS], salvage->rows[TABLE_PLAYERS], salvage->rows[TABLE_HISTORY],
           copy, salvage->losses ? "what was unreadable is listed above" : "nothing was lost");
    return true;
}

int save_tool_salvage(int argc, char **argv)
{
    const char *seed_text = NULL;
    CliSpec spec = {
        .program = "farfield-save salvage",
        .usage = "WORLD COPY",
        .about =
            "Copies all that is readable from a damaged world into a new one, rebuilds lost\n"
            "chunks from the history, and lists what was lost. The damaged file stays as it is.",
        .flags = (CliFlag[]){{"seed", "N", "the world's seed, if the file has lost it",
                              .text = &seed_text},
                             {0}},
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    uint64_t bits = 0;
    Error error;
    if (seed_text && !parse_seed(seed_text, &bits, &error))
        return cli_usage_error(&cli, "--seed: %s", error.message);
    int64_t seed = (int64_t)bits;
    Salvage salvage = {.path = cli.words[0], .bar = progress_bar_start("salvaging")};
    bool ok = salvage_world(&salvage, cli.words[1], seed_text ? &seed : NULL, &error);
    save_close(&salvage.damaged);
    ARRAY_FREE(&salvage.patched);
    return tool_exit_code(&cli, ok, &error);
}
