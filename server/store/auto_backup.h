// The backups that the writer thread takes unasked: those on the schedule, and the one that must
// come before the file's format changes. All of it belongs to that thread.
#pragma once

#include "server/store/request.h"

// Of the backup that must come before the file's format changes.
typedef enum {
    SAFEGUARD_NONE,
    SAFEGUARD_UNDER_WAY,
    SAFEGUARD_MADE,
} Safeguard;

typedef struct {
    BackupFolder *folder;
    double interval;       // seconds
    double next_scheduled; // by clock_now; infinite for never, and while one is under way
    Safeguard safeguard;
} AutoBackup;

// `created` is the world's, in Unix seconds. It borrows the folder, and needs no freeing.
AutoBackup auto_backup_create(BackupFolder *folder, int64_t created, double interval_hours);

// Both return a request for the writer to run and free, or NULL if none is due. A safeguard is due
// when an edit in the queue is held for one.
Request *auto_backup_take_scheduled(AutoBackup *backup);
Request *auto_backup_take_safeguard(AutoBackup *backup, const Requests *queue);

// Takes the result of any backup. After a safeguard the held edits are ready again or, if it
// failed, are refused and added to `done`.
void auto_backup_note(AutoBackup *backup, const Request *request, const Requests *queue,
                      Requests *done);
