// The running server's side of the save file. One thread of its own does all the writing, in group
// commits. The functions here belong to the tick thread and never wait for the disk, but for
// store_open and store_close.
//
// An edit changes the world only once it is committed: the store reports the chunks' new overrides,
// and the server then shows and confirms them. So nothing is ever shown that could be lost.
#pragma once

#include "common/bucket.h"
#include "common/bytes.h"
#include "common/movement.h"
#include "common/player.h"
#include "common/wakeup.h"
#include "server/land/imported.h"
#include "server/operations/operation.h"
#include "server/store/claim_rows.h"
#include "server/store/edit_index.h"
#include "server/store/edit_limits.h"
#include "server/store/filter.h"

enum {
    STORE_MAX_FILL = OPERATION_MAX_VOXELS,         // voxels in one edit
    STORE_MAX_CHUNKS = OPERATION_MAX_CHUNKS,       // that one edit may touch
    STORE_MAX_SAVED_CHUNKS = 4 * STORE_MAX_CHUNKS, // a turned chunk is saved as 32
    PLAYER_DEFAULT_ROLE = -1,                      // follows the server's default_role
};

typedef struct Store Store;

typedef struct {
    char name[PLAYER_NAME_SIZE];
    uint8_t key[PLAYER_KEY_SIZE];
    bool claimed; // false once the name is released, and the next key to use it gets it
    int role;     // a Role, or PLAYER_DEFAULT_ROLE
    Slice slice;
    Point position; // in it
    float yaw, pitch;
    MoveMode mode;
    int64_t last_seen;     // Unix seconds
    int tenure;            // how often the name has been released
    Bucket edit_allowance; // not saved: it is here so that joining again does not fill it
} PlayerRecord;

// Who makes an edit. The tenure tells a name's owners apart.
typedef struct {
    const char *name;
    int tenure;
    Slice slice; // that the edit's coordinates are in
} Author;

typedef struct {
    const char *path; // created if missing
    bool has_seed;    // if not, a new world gets a random one
    int64_t seed;
    int history_days; // zero keeps all
    const Wakeup *on_result;
    bool must_exist; // refuse to create the world

    double backup_hours;       // between scheduled backups; zero for none
    int backup_keep;           // how many of them stay; zero keeps all
    const char *backup_folder; // NULL or empty for PATH.backups

    // Called during store_open for each row. The blob is borrowed: retain it to keep it. A
    // damaged chunk is logged and left out, though in a large world some damage shows only when the
    // blob is unpacked. Either may be NULL.
    void (*load_chunk)(void *context, Chunk4 chunk, Blob *overrides);
    void (*load_player)(void *context, const PlayerRecord *player);
    void *context;
    ClaimList *claims; // gets the saved ones; may be NULL
} StoreDesc;

// The outcome of one request. Results come in the order of their commits.
typedef struct {
    uint64_t ticket; // as given with the request
    bool of_tool;    // the request was store_operate, store_redo or store_load
    bool ok;
    Error error;          // why not; an edit has changed nothing then
    char report[4 * KIB]; // on success, for whoever asked, such as "undid 12 voxels"
    ARRAY(ChunkUpdate) updates;
    int64_t voxels;   // that changed
    Clipboard copied; // empty unless it copied; released with the result
} StoreResult;

// Counters since the store was opened.
typedef struct {
    uint64_t commits, failed_commits;
    double commit_seconds; // of all commits together, from taking the lock to the end of the fsync
    double slowest_commit_seconds;
    size_t pending; // requests without a result
    uint64_t backups, failed_backups;
} StoreStats;

Store *store_open(const StoreDesc *desc, Error *error);
// Commits what was requested. False, with the cause, if some of it could not be stored.
bool store_close(Store *store, Error *error);

// Both live as long as the store.
const BaseLand *store_base_land(const Store *store);
Spawn store_spawn(const Store *store);
// Its kind is IMPORT_NONE if the land is generated.
const ImportDesc *store_land(const Store *store);
// At the spawn, from 0 to 1, as the file had it when it was opened.
double store_time_of_day(const Store *store);

// The first edit that changes anything away from w = 0 waits for a backup, and takes the file to
// format 2 in its commit.
//
// Each request gets exactly one result. One author's requests take effect in their order, and a
// large one does not hold up other authors. The box must be in the world.
void store_fill(Store *store, uint64_t ticket, Author author, VoxelBox box, Material material);
// These three take over the limits' fences, and the first the operation.
void store_operate(Store *store, uint64_t ticket, Author author, Operation *operation,
                   EditLimits limits);
// Takes back the author's latest edit that is not yet undone.
void store_undo(Store *store, uint64_t ticket, Author author, EditLimits limits);
// Takes back their latest undo.
void store_redo(Store *store, uint64_t ticket, Author author, EditLimits limits);
// Takes back the chosen edits, but keeps what others have changed since. A dry run only counts.
void store_rollback(Store *store, uint64_t ticket, Author author, const HistoryFilter *filter,
                    bool dry_run);
// Places what `read` finds in a file. It is read off this thread.
void store_import(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file);
// The same into the result's clipboard, if its box has no more than `max_voxels`.
void store_load(Store *store, uint64_t ticket, Author author, VoxelReader *read, VoxelFile file,
                int64_t max_voxels);
// Reports who placed a voxel, and when.
void store_blame(Store *store, uint64_t ticket, Author author, VoxelPos voxel);
// Fails those of an author's requests so far that are not yet being committed. Returns how many
// they have.
int store_cancel(Store *store, const char *author);
// From 0 to 1 while a large edit is being prepared. Negative for any other ticket.
double store_progress(Store *store, uint64_t ticket);
// Copies the world, with every edit confirmed so far, while edits go on. The file must be new. With
// a NULL path the copy goes into the backup folder.
void store_backup(Store *store, uint64_t ticket, const char *path);

// These have no result: they are tried again until they are stored.
void store_put_player(Store *store, const PlayerRecord *player);
void store_put_claim(Store *store, const Claim *claim);
void store_put_time_of_day(Store *store, double time_of_day);
// Its result has this report once all that was put before it is committed, and fails if the first
// try to commit that does.
void store_receipt(Store *store, uint64_t ticket, const char *report);

// The next result or NULL. The caller frees it.
StoreResult *store_next_result(Store *store);
void store_result_free(StoreResult *result);

// False, with the cause, from a failed commit until the store finds that it can write again.
// `on_result` is signalled when the answer changes.
bool store_healthy(Store *store, Error *error);
StoreStats store_stats(Store *store);
