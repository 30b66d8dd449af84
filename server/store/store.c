#include "server/store/store.h"

#include "common/log.h"
#include "server/operations/shapes.h"
#include "server/store/player_rows.h"
#include "server/store/schema.h"
#include "server/store/writer.h"

#include <signal.h>
#include <string.h>

enum {
    ERRAND_THREADS = 2, // an import need not wait for a backup
    // Of overrides that are unpacked at the start, to look for damage. In a larger world the rest
    // are judged when they are first used, so that starting stays quick.
    CHECKED_BYTES = 2 * MIB,
};

static void load_chunks(Database *db, const StoreDesc *desc)
{
    OverridesCodec *codec = overrides_codec_create();
    Runs runs = {0};
    size_t loaded = 0;
    Query *row = db_query(db, "SELECT x, y, z, w, overrides FROM all_chunks", "");
    while (db_row(db, row)) {
        Chunk4 chunk;
        Bytes bytes = db_column_bytes(row, 4);
        bool sound = loaded < CHECKED_BYTES ? overrides_unpack(codec, bytes, &runs)
                                            : overrides_seem_whole(bytes);
        loaded += bytes.size;
        if (!schema_read_chunk(row, &chunk) || !sound) {
            Error fault;
            schema_damaged_chunk(chunk, &fault);
            log_error("%s: it shows as untouched land and cannot be edited; see `farfield-save "
                      "salvage`",
                      fault.message);
            continue;
        }
        Blob *overrides = blob_create(bytes);
        desc->load_chunk(desc->context, chunk, overrides);
        blob_release(overrides);
    }
    ARRAY_FREE(&runs);
    overrides_codec_destroy(codec);
}

// Leaving a damaged player out would give the name to whoever came next, so the file is refused.
static bool load_players(Database *db, const StoreDesc *desc, Error *error)
{
    Query *row = player_rows_query(db);
    while (db_row(db, row)) {
        PlayerRecord player;
        if (!player_rows_read(row, &player)) {
            db_finish(row);
            return error_set(error, "the save file is damaged (the record of player '%s')",
                             player.name);
        }
        player_rows_read_slice(db, &player);
        desc->load_player(desc->context, &player);
    }
    return true;
}

static bool load(Store *store, const StoreDesc *desc, Error *error)
{
    Database *db = &store->save.db;
    if (desc->load_chunk)
        load_chunks(db, desc);
    return ((!desc->load_player || load_players(db, desc, error)) &&
            (!desc->claims || claim_rows_read(db, desc->claims, error) ||
             error_wrap(error, "the save file is damaged")) &&
            db_ok(db, error)) ||
           error_wrap(error, "%s", desc->path);
}

// The threads take no signals. That also makes a limit on file sizes an error rather than a death.
static bool start_threads(Store *store, Error *error)
{
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    store->errands = pool_create(ERRAND_THREADS, &store->on_request, error);
    int status = store->errands ? pthread_create(&store->thread, NULL, writer_main, store) : 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    if (status != 0)
        return error_set(error, "cannot start the thread that saves: %s", strerror(status));
    return store->errands != NULL;
}

static void store_free(Store *store)
{
    pool_destroy(store->errands);
    edit_tools_free(&store->tools);
    save_close(&store->save);
    wakeup_close(&store->on_request);
    pthread_mutex_destroy(&store->mailbox.lock);
    ARRAY_FREE(&store->mailbox.submitted);
    ARRAY_FREE(&store->mailbox.finished);
    ARRAY_FREE(&store->mailbox.unfinished);
    ARRAY_FREE(&store->mailbox.large);
    ARRAY_FREE(&store->mailbox.players);
    ARRAY_FREE(&store->mailbox.claims);
    ARRAY_FREE(&store->results);
    free(store);
}

Store *store_open(const StoreDesc *desc, Error *error)
{
    Store *store = NEW(Store);
    if (!wakeup_open(&store->on_request, error)) {
        free(store);
        return NULL;
    }
    pthread_mutex_init(&store->mailbox.lock, NULL);
    store->on_result = desc->on_result;

    SaveRequest request = {desc->path, !desc->must_exist, desc->has_seed, desc->seed};
    if (save_open_writer(&store->save, &request, error) && load(store, desc, error)) {
        store->tools = edit_tools_create(&store->save);
        backup_folder_init(&store->backups, desc->path, store->save.world.id, desc->backup_folder,
                           desc->backup_keep);
        store->chores = housekeeping_create(&store->save, desc->history_days);
        store->auto_backup =
            auto_backup_create(&store->backups, store->save.world.created, desc->backup_hours);
        if (start_threads(store, error))
            return store;
        backup_folder_free(&store->backups);
    }
    store_free(store);
    return NULL;
}

bool store_close(Store *store, Error *error)
{
    if (!store)
        return true;
    pthread_mutex_lock(&store->mailbox.lock);
    store->mailbox.closing = true;
    pthread_mutex_unlock(&store->mailbox.lock);
    wakeup_signal(&store->on_request);
    pthread_join(store->thread, NULL);

    for (StoreResult *result; (result = store_next_result(store));)
        store_result_free(result);
    bool ok = !store->lost ||
              error_set(error, "the last changes could not be saved: %s", store->loss.message);
    backup_folder_free(&store->backups);
    store_free(store);
    return ok;
}

const BaseLand *store_base_land(const Store *store)
{
    return store->save.base_land;
}

const ImportDesc *store_land(const Store *store)
{
    return &store->save.world.import;
}

Spawn store_spawn(const Store *store)
{
    return store->save.world.spawn;
}

double store_time_of_day(const Store *store)
{
    return store->save.world.time_of_day;
}

static void submit(Store *store, uint64_t ticket, Request *request)
{
    request->result.ticket = ticket;
    pthread_mutex_lock(&store->mailbox.lock);
    ARRAY_PUSH(&store->mailbox.submitted, request);
    ARRAY_PUSH(&store->mailbox.unfinished, request);
    pthread_mutex_unlock(&store->mailbox.lock);
    wakeup_signal(&store->on_request);
}

void store_operate(Store *store, uint64_t ticket, Author author, Operation *operation,
                   EditLimits limits)
{
    Request *request = request_edit(EDIT_OPERATION, author);
    request->result.of_tool = true;
    request->edit.operation = operation;
    request->edit.limits = limits;
    submit(store, ticket, request);
}

void store_fill(Store *store, uint64_t ticket, Author author, VoxelBox box, Material material)
{
    Mix mix = mix_of(material);
    Request *request = request_edit(EDIT_OPERATION, author);
    request->edit.operation = shape_fill(box_between(box.min, box.max), &mix);
    submit(store, ticket, request);
}

void store_undo(Store *store, uint64_t ticket, Author author, EditLimits limits)
{
    Request *request = request_edit(EDIT_UNDO, author);
    request->edit.limits = limits;
    submit(store, ticket, request);
}

void store_redo(Store *store, uint64_t ticket, Author author, EditLimits limits)
{
    Request *request = request_edit(EDIT_REDO, author);
    request->result.of_tool = true;
    request->edit.limits = limits;
    submit(store, ticket, request);
}

void store_blame(Store *store, uint64_t ticket, Author author, VoxelPos voxel)
{
    Request *request = request_edit(EDIT_BLAME, author);
    request->edit.blamed = voxel;
    submit(store, ticket, request);
}

int store_cancel(Store *store, const char *author)
{
    int count = 0;
    pthread_mutex_lock(&store->mailbox.lock);
    ARRAY_EACH (request, &store->mailbox.unfinished) {
        if ((*request)->kind == REQUEST_EDIT && strcasecmp((*request)->edit.author, author) == 0) {
            (*request)->cancelled = true;
            count++;
        }
    }
    pthread_mutex_unlock(&store->mailbox.lock);
    return count;
}

double store_progress(Store *store, uint64_t ticket)
{
    double progress = -1;
    pthread_mutex_lock(&store->mailbox.lock);
    ARRAY_EACH (request, &store->mailbox.large) {
        if ((*request)->result.ticket == ticket)
            progress = (*request)->progress;
    }
    pthread_mutex_unlock(&store->mailbox.lock);
    return progress;
}

void store_rollback(Store *store, uint64_t ticket, Author author, const HistoryFilter *filter,
                    bool dry_run)
{
    Request *request = request_edit(EDIT_ROLLBACK, author);
    request->edit.filter = *filter;
    request->edit.dry_run = dry_run;
    submit(store, ticket, request);
}

void store_import(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file)
{
    submit(store, ticket, request_import(&store->backups, author, read, file));
}

void store_load(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file,
                int64_t max_voxels)
{
    Request *request = request_import(&store->backups, author, read, file);
    request->result.of_tool = true;
    request->clipboard_room = MAX(max_voxels, 1);
    submit(store, ticket, request);
}

void store_backup(Store *store, uint64_t ticket, const char *path)
{
    submit(store, ticket, request_backup(&store->backups, path));
}

void store_put_player(Store *store, const PlayerRecord *player)
{
    pthread_mutex_lock(&store->mailbox.lock);
    ARRAY_PUSH(&store->mailbox.players, *player);
    pthread_mutex_unlock(&store->mailbox.lock);
    wakeup_signal(&store->on_request);
}

void store_put_claim(Store *store, const Claim *claim)
{
    pthread_mutex_lock(&store->mailbox.lock);
    ARRAY_PUSH(&store->mailbox.claims, *claim);
    pthread_mutex_unlock(&store->mailbox.lock);
    wakeup_signal(&store->on_request);
}

void store_put_time_of_day(Store *store, double time_of_day)
{
    pthread_mutex_lock(&store->mailbox.lock);
    store->mailbox.time = (PendingTime){true, time_of_day};
    pthread_mutex_unlock(&store->mailbox.lock);
    wakeup_signal(&store->on_request);
}

void store_receipt(Store *store, uint64_t ticket, const char *report)
{
    submit(store, ticket, request_receipt(report));
}

StoreResult *store_next_result(Store *store)
{
    if (store->results_taken == store->results.count) {
        Requests emptied = store->results;
        emptied.count = store->results_taken = 0;
        pthread_mutex_lock(&store->mailbox.lock);
        store->results = store->mailbox.finished;
        store->mailbox.finished = emptied;
        pthread_mutex_unlock(&store->mailbox.lock);
    }
    if (store->results.count == 0)
        return NULL;
    return &store->results.items[store->results_taken++]->result;
}

void store_result_free(StoreResult *result)
{
    if (result)
        request_free(CONTAINER_OF(result, Request, result));
}

bool store_healthy(Store *store, Error *error)
{
    pthread_mutex_lock(&store->mailbox.lock);
    bool healthy = !store->mailbox.failing;
    if (!healthy)
        *error = store->mailbox.failure;
    pthread_mutex_unlock(&store->mailbox.lock);
    return healthy;
}

StoreStats store_stats(Store *store)
{
    pthread_mutex_lock(&store->mailbox.lock);
    StoreStats stats = store->mailbox.stats;
    stats.pending = store->mailbox.unfinished.count;
    pthread_mutex_unlock(&store->mailbox.lock);
    return stats;
}
