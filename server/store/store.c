#include "server/store/store.h"

#include "common/log.h"
#include "common/paths.h"
#include "common/random.h"
#include "common/text.h"
#include "server/operations/shapes.h"
#include "server/operations/transfer.h"
#include "server/store/backup.h"
#include "server/store/schema.h"
#include "server/store/writer.h"

#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    ERRAND_THREADS = 2, // an import need not wait for a backup
    HOUR_SECONDS = 3600,
};

static void load_chunks(Database *db, const StoreDesc *desc)
{
    OverridesCodec *codec = overrides_codec_create();
    Runs runs = {0};
    Query *row = db_query(db, "SELECT x, y, z, w, overrides FROM all_chunks", "");
    while (db_row(db, row)) {
        Chunk4 chunk;
        Bytes bytes = db_column_bytes(row, 4);
        if (!schema_read_chunk(row, &chunk) || !overrides_unpack(codec, bytes, &runs)) {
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
    Query *row = schema_query_players(db);
    while (db_row(db, row)) {
        PlayerRecord player;
        if (!schema_read_player(row, &player)) {
            db_finish(row);
            return error_set(error, "the save file is damaged (the record of player '%s')",
                             player.name);
        }
        schema_read_player_slice(db, &player);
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
    store->history_days = desc->history_days;
    store->backup_seconds = desc->backup_hours * HOUR_SECONDS;

    SaveRequest request = {desc->path, !desc->must_exist, desc->has_seed, desc->seed};
    if (save_open_writer(&store->save, &request, error) && load(store, desc, error)) {
        store->tools = edit_tools_create(&store->save);
        backup_folder_init(&store->backups, desc->path, store->save.world.id, desc->backup_folder,
                           desc->backup_keep);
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

static Request *request_edit(EditKind kind, Author author)
{
    Request *request = NEW(Request);
    request->edits = true;
    request->progress = -1;
    request->edit.kind = kind;
    text_copy(request->edit.author, sizeof request->edit.author, author.name);
    request->edit.tenure = author.tenure;
    request->edit.slice = author.slice;
    return request;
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
        if ((*request)->edits && strcasecmp((*request)->edit.author, author) == 0) {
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
    ARRAY_EACH (request, &store->mailbox.unfinished) {
        if ((*request)->edits && (*request)->result.ticket == ticket)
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

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return stat(path, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

static bool may_open(const char *path, const char *world, Error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return true; // opening it will say why
    // A pipe or a device might never end.
    if (!S_ISREG(status.st_mode))
        return error_set(error, "%s is not a regular file", path);
    // Closing any descriptor of a file drops all this process's POSIX locks on it, SQLite's too.
    char index[PATH_MAX];
    if (is_same_file(&status, world) ||
        (path_beside(world, "-shm", index, error) && is_same_file(&status, index)))
        return error_set(error, "%s is part of the world itself, and cannot be imported", path);
    return true;
}

static bool fits_clipboard(const VoxelSet *set, int64_t room, Error *error)
{
    if (set->chunks.count == 0)
        return error_set(error, "there is nothing in that file to put on the clipboard");
    return box_volume(set->box) <= room ||
           error_set(error,
                     "the box around it has %" PRId64 " voxels, and there is room for %" PRId64,
                     box_volume(set->box), room);
}

static void read_import(Job *job, int worker)
{
    (void)worker;
    Request *request = CONTAINER_OF(job, Request, errand);
    StoreResult *result = &request->result;
    VoxelFile file = {request->path, request->block_table, request->at};
    VoxelSet set = {0};
    bool loads = request->clipboard_room > 0;
    result->ok = may_open(file.path, request->backups->world, &result->error) &&
                 (!*file.block_table ||
                  may_open(file.block_table, request->backups->world, &result->error)) &&
                 request->read(&file, &set, &result->error) &&
                 (!loads || fits_clipboard(&set, request->clipboard_room, &result->error));
    if (result->ok) {
        text_copy(result->report, sizeof result->report, set.remarks);
        Operation *operation = loads ? transfer_load(&set) : transfer_import(&set);
        text_copy(operation->note, sizeof operation->note, basename(file.path));
        text_sanitise(operation->note);
        request->edit.operation = operation;
    }
    voxel_set_free(&set);
}

static Request *request_file(Store *store, Author author, VoxelReader *read, VoxelFile file)
{
    Request *request = request_edit(EDIT_OPERATION, author);
    request->errand.run = read_import;
    request->backups = &store->backups;
    request->path = memory_copy_string(file.path);
    request->block_table = memory_copy_string(file.block_table ? file.block_table : "");
    request->read = read;
    request->at = file.at;
    return request;
}

void store_import(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file)
{
    submit(store, ticket, request_file(store, author, read, file));
}

void store_load(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file,
                int64_t max_voxels)
{
    Request *request = request_file(store, author, read, file);
    request->result.of_tool = true;
    request->clipboard_room = MAX(max_voxels, 1);
    submit(store, ticket, request);
}

static void run_backup(Job *job, int worker)
{
    (void)worker;
    Request *request = CONTAINER_OF(job, Request, errand);
    StoreResult *result = &request->result;
    char added[PATH_MAX] = "";
    result->ok =
        request->path
            ? backup_copy(request->backups->world, request->path, (Progress){0}, &result->error)
            : backup_folder_add(request->backups, request->purpose == BACKUP_SCHEDULED, added,
                                &result->error);
    snprintf(result->report, sizeof result->report, "backed up to %.240s",
             request->path ? request->path : added);
}

Request *request_backup(BackupFolder *backups, const char *path)
{
    Request *request = NEW(Request);
    request->errand.run = run_backup;
    request->backups = backups;
    request->path = path ? memory_copy_string(path) : NULL;
    return request;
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

void store_result_drop_updates(StoreResult *result)
{
    ARRAY_EACH (update, &result->updates) {
        blob_release(update->overrides);
        free(update->changes);
    }
    ARRAY_FREE(&result->updates);
}

void store_result_free(StoreResult *result)
{
    if (!result)
        return;
    Request *request = CONTAINER_OF(result, Request, result);
    store_result_drop_updates(result);
    clipboard_release(&result->copied);
    free(request->path);
    free(request->block_table);
    free(request);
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
