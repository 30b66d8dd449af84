#include "server/store/housekeeping.h"

#include "common/clock.h"
#include "common/log.h"
#include "server/store/history.h"

#include <math.h>
#include <time.h>

enum {
    HOUR_SECONDS = 3600,
    DAY_SECONDS = 24 * HOUR_SECONDS,
    PROBE_SECONDS = 1,
    PROBE_BYTES = 256 * KIB, // the room that counts as being able to write again
    PRUNE_SECONDS = HOUR_SECONDS,
};

Housekeeping housekeeping_create(SaveFile *save, int history_days)
{
    return (Housekeeping){
        .save = save,
        .history_days = history_days,
        .next_probe = INFINITY,
        .next_prune = history_days > 0 ? 0 : INFINITY,
    };
}

void housekeeping_note_write(Housekeeping *chores, bool failed)
{
    chores->next_probe = failed ? clock_now() + PROBE_SECONDS : INFINITY;
}

// Writes some pages to the log and abandons them, which proves both the lock and the room.
bool housekeeping_probe(Housekeeping *chores)
{
    if (clock_now() < chores->next_probe)
        return false;
    Database *db = &chores->save->db;
    // A log that has been folded into the file starts over, and so needs no new room.
    sqlite3_busy_timeout(db->handle, 0);
    save_checkpoint(chores->save);
    db_begin_writing(db, SAVE_BRIEF_LOCK_WAIT_MS);
    db_run(db, "REPLACE INTO world VALUES ('probe', zeroblob(?))", "i", PROBE_BYTES);
    bool written = db_ok(db, &(Error){0}) && sqlite3_db_cacheflush(db->handle) == SQLITE_OK;
    db_abandon(db);
    housekeeping_note_write(chores, !written);
    return written;
}

void housekeeping_prune(Housekeeping *chores)
{
    if (clock_now() < chores->next_prune)
        return;
    Database *db = &chores->save->db;
    // Deferred and impatient: with nothing to delete it takes no lock, and it never waits for one.
    sqlite3_busy_timeout(db->handle, 0);
    db_run(db, "BEGIN", "");
    bool more = history_prune(db, time(NULL) - (int64_t)chores->history_days * DAY_SECONDS);
    Error error;
    if (!db_commit(db, &error)) {
        log_warning("cannot trim the history for now: %s", error.message);
        more = false;
    }
    chores->next_prune = clock_now() + (more ? 0 : PRUNE_SECONDS);
}

double housekeeping_next_time(const Housekeeping *chores, bool may_prune)
{
    return may_prune ? MIN(chores->next_probe, chores->next_prune) : chores->next_probe;
}
