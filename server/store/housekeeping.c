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
    BACKUP_RETRY_SECONDS = 900,
};

// The schedule carries on across restarts, from the newest backup or else the world's creation.
static double first_backup_time(const SaveFile *save, const BackupFolder *backups, double interval)
{
    if (interval <= 0)
        return INFINITY;
    int64_t newest = backup_folder_newest(backups);
    double age = (double)time(NULL) - (double)(newest ? newest : save->world.created);
    return clock_now() + interval - MAX(age, 0);
}

Housekeeping housekeeping_create(SaveFile *save, const BackupFolder *backups, const StoreDesc *desc)
{
    double backup_seconds = desc->backup_hours * HOUR_SECONDS;
    return (Housekeeping){
        .save = save,
        .history_days = desc->history_days,
        .backup_seconds = backup_seconds,
        .next_probe = INFINITY,
        .next_prune = desc->history_days > 0 ? 0 : INFINITY,
        .next_backup = first_backup_time(save, backups, backup_seconds),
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

bool housekeeping_take_backup(Housekeeping *chores)
{
    if (clock_now() < chores->next_backup)
        return false;
    chores->next_backup = INFINITY;
    return true;
}

void housekeeping_note_backup(Housekeeping *chores, const StoreResult *result)
{
    double interval = chores->backup_seconds;
    chores->next_backup =
        clock_now() + (result->ok ? interval : MIN(interval, BACKUP_RETRY_SECONDS));
    if (result->ok)
        log_info("%s", result->report);
    else
        log_error("the scheduled backup failed: %s", result->error.message);
}

double housekeeping_next_time(const Housekeeping *chores, bool may_prune)
{
    double next = MIN(chores->next_probe, chores->next_backup);
    return may_prune ? MIN(next, chores->next_prune) : next;
}
