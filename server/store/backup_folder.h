// The folder that keeps a world's backups, as NAME-TAG-20260501T183000Z.db. Those that were asked
// for end in -manual.db, and are neither counted nor deleted.
//
// The tag stands for the world's id and its file's real path. So neither another world of the same
// name nor a copy of this one takes these backups for its own.
#pragma once

#include "common/error.h"

#include <limits.h>
#include <pthread.h>

// Any thread may use it between backup_folder_init and backup_folder_free.
typedef struct {
    char world[PATH_MAX];
    char folder[PATH_MAX];
    char prefix[NAME_MAX + 1]; // NAME-TAG-
    int keep;                  // zero keeps all
    pthread_mutex_t lock;      // held from choosing a name until the file has it
} BackupFolder;

// The world must exist. A NULL or empty folder means WORLD.backups.
void backup_folder_init(BackupFolder *backups, const char *world, int64_t id, const char *folder,
                        int keep);
void backup_folder_free(BackupFolder *backups);

// Adds a backup, and says where in `copy`. After a scheduled one it deletes the oldest.
bool backup_folder_add(BackupFolder *backups, bool scheduled, char copy[PATH_MAX], Error *error);
// When the newest scheduled backup was taken, in Unix seconds; zero if there is none.
int64_t backup_folder_newest(const BackupFolder *backups);
