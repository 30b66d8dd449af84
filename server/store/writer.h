// The store's insides, shared by the tick thread's side (store.c) and the writer thread (writer.c).
#pragma once

#include "common/pool.h"
#include "server/store/backup_folder.h"
#include "server/store/edit.h"

#include <pthread.h>

typedef enum {
    REQUEST_NEW,
    REQUEST_AWAY,  // its errand is on the pool
    REQUEST_READY, // to be prepared and written
    REQUEST_HELD,  // prepared, and waiting for the backup that comes before a migration
    REQUEST_DONE,
} RequestState;

// The writer itself requests all but the first kind, so nobody waits for their results.
typedef enum {
    BACKUP_ASKED,
    BACKUP_SCHEDULED,
    BACKUP_BEFORE_MIGRATION,
} BackupPurpose;

typedef struct Request Request;

// It passes from the tick thread to the writer and back, and one of them holds it at a time. Its
// ticket and its author never change.
struct Request {
    StoreResult result;
    RequestState state;
    bool edits; // false for a backup
    BackupPurpose purpose;
    Edit edit;

    // Slow work with files runs first, off the writer thread. `errand.run` is NULL if there is
    // none, and sets `result.ok`.
    Job errand;
    BackupFolder *backups;
    char *path;
    // Of an import.
    VoxelReader *read;
    char *block_table;
    VoxelPos at;
    int64_t clipboard_room; // voxels, if it goes there rather than into the world

    atomic_bool cancelled; // any thread sets it, holding the mailbox's lock
    _Atomic double progress;
};

typedef ARRAY(Request *) Requests;
typedef ARRAY(PlayerRecord) PlayerRecords;

typedef struct {
    bool due;
    double of_day;
} PendingTime;

// What the two threads hand each other.
typedef struct {
    pthread_mutex_t lock;
    Requests submitted, finished;
    Requests unfinished; // all from their submission to their result
    PlayerRecords players;
    ClaimList claims;
    PendingTime time;
    StoreStats stats;
    bool closing;
    bool failing;
    Error failure;
} Mailbox;

struct Store {
    // Fixed once the thread runs. `save.db` is the writer's alone.
    SaveFile save;
    BackupFolder backups;
    double backup_seconds;
    int history_days;
    const Wakeup *on_result;
    Wakeup on_request;
    pthread_t thread;

    Mailbox mailbox;

    Requests results; // the tick thread's
    size_t results_taken;

    // The writer's, until it has ended.
    EditTools tools;
    Pool *errands;
    bool lost; // something that was requested could not be stored while closing
    Error loss;
};

void *writer_main(void *argument);

// Ownership of the request passes to the caller. A NULL path means the backup folder.
Request *request_backup(BackupFolder *backups, const char *path);
void store_result_drop_updates(StoreResult *result);
