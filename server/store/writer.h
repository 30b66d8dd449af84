// The store's insides, shared by the tick thread's side (store.c) and the writer thread (writer.c).
#pragma once

#include "server/store/auto_backup.h"
#include "server/store/housekeeping.h"
#include "server/store/request.h"

#include <pthread.h>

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
    Requests large;      // those of them that have a progress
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
    const Wakeup *on_result;
    Wakeup on_request;
    pthread_t thread;

    Mailbox mailbox;

    Requests results; // the tick thread's
    size_t results_taken;

    // The writer's, until it has ended.
    EditTools tools;
    Housekeeping chores;
    AutoBackup auto_backup;
    Pool *errands;
    bool lost; // something that was requested could not be stored while closing
    Error loss;
};

void *writer_main(void *argument);
