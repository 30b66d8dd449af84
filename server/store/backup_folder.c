#include "server/store/backup_folder.h"

#include "common/log.h"
#include "common/text.h"
#include "server/store/backup.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#define STAMP_FORMAT "%Y%m%dT%H%M%SZ"

enum {
    ABANDONED_SECONDS = 3600, // since a partial copy was last written to
    LONGEST_STEM = 160,       // bytes of the world's name, which leaves room for the rest
    TAG_DIGITS = 12,
};

void backup_folder_init(BackupFolder *backups, const char *world, int64_t id, const char *folder,
                        int keep)
{
    *backups = (BackupFolder){.keep = keep};
    pthread_mutex_init(&backups->lock, NULL);
    text_copy(backups->world, sizeof backups->world, world);
    if (folder && *folder)
        text_copy(backups->folder, sizeof backups->folder, folder);
    else
        snprintf(backups->folder, sizeof backups->folder, "%s.backups", world);

    char real[PATH_MAX], stem[LONGEST_STEM + 1];
    const char *path = realpath(world, real) ? real : world;
    text_copy(stem, sizeof stem, basename(path));
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = '\0';
    uint64_t tag = XXH3_64bits_withSeed(path, strlen(path), (uint64_t)id) >> (64 - 4 * TAG_DIGITS);
    snprintf(backups->prefix, sizeof backups->prefix, "%s-%0*" PRIx64 "-", stem, TAG_DIGITS, tag);
}

void backup_folder_free(BackupFolder *backups)
{
    pthread_mutex_destroy(&backups->lock);
}

// What follows the time in the name of one of this world's backups; NULL for any other file.
static const char *parse_name(const BackupFolder *backups, const char *name, int64_t *time)
{
    size_t length = strlen(backups->prefix);
    if (strncmp(name, backups->prefix, length) != 0)
        return NULL;
    struct tm date = {0};
    const char *rest = strptime(name + length, STAMP_FORMAT, &date);
    *time = timegm(&date);
    return rest;
}

static void delete_backup(int folder, const char *name)
{
    if (unlinkat(folder, name, 0) != 0)
        log_warning("cannot delete the old backup %s: %s", name, strerror(errno));
}

static bool is_abandoned(int folder, const char *name, const char *ending)
{
    struct stat status;
    return strstr(ending, ".db.partial-") && fstatat(folder, name, &status, 0) == 0 &&
           time(NULL) - status.st_mtime > ABANDONED_SECONDS;
}

// Returns the time of the newest scheduled backup. Given the name of a `fresh` one, it also deletes
// those that are too many, and what a crash has left half written. The fresh one always stays, even
// if a clock that was set back makes it look old.
static int64_t scan_folder(const BackupFolder *backups, const char *fresh)
{
    struct dirent **entries = NULL;
    int folder = open(backups->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return 0;
    int64_t newest = 0;
    int kept = 1;
    for (int i = scandirat(folder, ".", &entries, NULL, versionsort); i-- > 0; free(entries[i])) {
        int64_t time;
        const char *name = entries[i]->d_name;
        const char *ending = parse_name(backups, name, &time);
        if (!ending || (fresh && strcmp(name, fresh) == 0))
            continue;
        bool scheduled = strcmp(ending, ".db") == 0;
        if (scheduled)
            newest = MAX(newest, time);
        bool surplus = scheduled && backups->keep > 0 && ++kept > backups->keep;
        if (fresh && (surplus || is_abandoned(folder, name, ending)))
            delete_backup(folder, name);
    }
    free(entries);
    close(folder);
    return newest;
}

int64_t backup_folder_newest(const BackupFolder *backups)
{
    return scan_folder(backups, NULL);
}

// Backups within one second take the seconds that follow.
static bool choose_name(const BackupFolder *backups, bool scheduled, char copy[PATH_MAX],
                        Error *error)
{
    time_t moment = time(NULL);
    do {
        char stamp[32];
        struct tm date;
        strftime(stamp, sizeof stamp, STAMP_FORMAT, gmtime_r(&moment, &date));
        moment++;
        if (snprintf(copy, PATH_MAX, "%s/%s%s%s.db", backups->folder, backups->prefix, stamp,
                     scheduled ? "" : "-manual") >= PATH_MAX)
            return error_set(error, "%s", strerror(ENAMETOOLONG));
    } while (access(copy, F_OK) == 0);

    return true;
}

bool backup_folder_add(BackupFolder *backups, bool scheduled, char copy[PATH_MAX], Error *error)
{
    if (mkdir(backups->folder, 0755) != 0 && errno != EEXIST)
        return error_set(error, "cannot create %s: %s", backups->folder, strerror(errno));
    pthread_mutex_lock(&backups->lock);
    bool added = choose_name(backups, scheduled, copy, error) &&
                 backup_copy(backups->world, copy, (Progress){0}, error);
    if (added && scheduled)
        scan_folder(backups, basename(copy));
    pthread_mutex_unlock(&backups->lock);
    return added;
}
