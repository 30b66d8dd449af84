// What the store is asked to do, from the asking to the result.
//
// A request passes from the tick thread to the writer and back, and one of them holds it at a time.
// Its kind, its ticket and its author never change. store_result_free frees it.
#pragma once

#include "common/pool.h"
#include "server/store/backup_folder.h"
#include "server/store/edit.h"

typedef enum {
    REQUEST_EDIT,
    REQUEST_BACKUP,
    REQUEST_RECEIPT,
} RequestKind;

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

typedef struct {
    StoreResult result;
    RequestKind kind;
    RequestState state;
    BackupPurpose purpose;
    Edit edit;
    uint64_t author_key; // a hash of the author's name, in any letter case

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
    double progress;       // under that lock; negative unless it is a large edit that has begun
} Request;

typedef ARRAY(Request *) Requests;

Request *request_edit(EditKind kind, Author author);
// An edit whose operation comes from a file. The folder says which files are the world's own.
Request *request_import(BackupFolder *backups, Author author, VoxelReader *read, VoxelFile file);
// A NULL path means the backup folder.
Request *request_backup(BackupFolder *backups, const char *path);
Request *request_receipt(const char *report);

// Settles its result, and lists it among those that are done.
void request_finish(Request *request, bool ok, Requests *done);
// Empties the result of all that an edit put there but its words.
void request_drop_changes(Request *request);
void request_free(Request *request);
