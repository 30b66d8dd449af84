// What the writer thread does unasked, and when: it tries a failing disk again, trims the history,
// and keeps the schedule of backups. All of it belongs to that thread.
#pragma once

#include "server/store/backup_folder.h"
#include "server/store/savefile.h"
#include "server/store/store.h"

// The times are those of clock_now, and infinite for never.
typedef struct {
    SaveFile *save;
    int history_days;
    double backup_seconds;
    double next_probe, next_prune, next_backup;
} Housekeeping;

// It holds nothing that needs freeing.
Housekeeping housekeeping_create(SaveFile *save, const BackupFolder *backups,
                                 const StoreDesc *desc);

// Says that a write has just failed, or worked. After a failure a probe falls due.
void housekeeping_note_write(Housekeeping *chores, bool failed);
// If a probe is due, makes it. True if it shows that the file can be written again.
bool housekeeping_probe(Housekeeping *chores);

// Deletes some history that is too old, if that is due. No edit may be under way, since it could be
// reading the history.
void housekeeping_prune(Housekeeping *chores);

// True once for each scheduled backup. The next is scheduled when this one's result is noted.
bool housekeeping_take_backup(Housekeeping *chores);
void housekeeping_note_backup(Housekeeping *chores, const StoreResult *result);

// When something next falls due.
double housekeeping_next_time(const Housekeeping *chores, bool may_prune);
