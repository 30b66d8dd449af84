// The writer thread's chores, and when they fall due: it tries a failing disk again, and trims the
// history. All of it belongs to that thread.
#pragma once

#include "server/store/savefile.h"

// The times are those of clock_now, and infinite for never.
typedef struct {
    SaveFile *save;
    int history_days;
    double next_probe, next_prune;
} Housekeeping;

// It holds nothing that needs freeing.
Housekeeping housekeeping_create(SaveFile *save, int history_days);

// Says that a write has just failed, or worked. After a failure a probe falls due.
void housekeeping_note_write(Housekeeping *chores, bool failed);
// If a probe is due, makes it. True if it shows that the file can be written again.
bool housekeeping_probe(Housekeeping *chores);

// Deletes some history that is too old, if that is due. No edit may be under way, since it could be
// reading the history.
void housekeeping_prune(Housekeeping *chores);

// When something next falls due.
double housekeeping_next_time(const Housekeeping *chores, bool may_prune);
