#include "server/store/shelf.h"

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

void shelf_init(Shelf *shelf, const char *world, int64_t id, const char *folder, int keep)
{
    *shelf = (Shelf){.keep = keep};
    pthread_mutex_init(&shelf->lock, NULL);
    text_copy(shelf->world, sizeof shelf->world, world);
    if (folder && *folder)
        text_copy(shelf->folder, sizeof shelf->folder, folder);
    else
        snprintf(shelf->folder, sizeof shelf->folder, "%s.backups", world);

    char real[PATH_MAX], stem[LONGEST_STEM + 1];
    const char *path = realpath(world, real) ? real : world;
    text_copy(stem, sizeof stem, basename(path));
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = '\0';
    uint64_t tag = XXH3_64bits_withSeed(path, strlen(path), (uint64_t)id) >> (64 - 4 * TAG_DIGITS);
    snprintf(shelf->prefix, sizeof shelf->prefix, "%s-%0*" PRIx64 "-", stem, TAG_DIGITS, tag);
}

void shelf_free(Shelf *shelf)
{
    pthread_mutex_destroy(&shelf->lock);
}

// What follows the time in the name of one of this world's backups; NULL for any other file.
static const char *parse_name(const Shelf *shelf, const char *name, int64_t *time)
{
    size_t length = strlen(shelf->prefix);
    if (strncmp(name, shelf->prefix, length) != 0)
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
static int64_t survey(const Shelf *shelf, const char *fresh)
{
    struct dirent **entries = NULL;
    int folder = open(shelf->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return 0;
    int64_t newest = 0;
    int kept = 1;
    for (int i = scandirat(folder, ".", &entries, NULL, versionsort); i-- > 0; free(entries[i])) {
        int64_t time;
        const char *name = entries[i]->d_name;
        const char *ending = parse_name(shelf, name, &time);
        if (!ending || (fresh && strcmp(name, fresh) == 0))
            continue;
        bool scheduled = strcmp(ending, ".db") == 0;
        if (scheduled)
            newest = MAX(newest, time);
        bool surplus = scheduled && shelf->keep > 0 && ++kept > shelf->keep;
        if (fresh && (surplus || is_abandoned(folder, name, ending)))
            delete_backup(folder, name);
    }
    free(entries);
    close(folder);
    return newest;
}

int64_t shelf_newest(const Shelf *shelf)
{
    return survey(shelf, NULL);
}

// Backups within one second take the seconds that follow.
static bool choose_name(const Shelf *shelf, bool scheduled, char copy[PATH_MAX], Error *error)
{
    time_t moment = time(NULL);
    do {
        char stamp[32];
        struct tm date;
        strftime(stamp, sizeof stamp, STAMP_FORMAT, gmtime_r(&moment, &date));
        moment++;
        if (snprintf(copy, PATH_MAX, "%s/%s%s%s.db", shelf->folder, shelf->prefix, stamp,
                     scheduled ? "" : "-manual") >= PATH_MAX)
            return error_set(error, "%s", strerror(ENAMETOOLONG));
    } while (access(copy, F_OK) == 0);

    return true;
}

bool shelf_add(Shelf *shelf, bool scheduled, char copy[PATH_MAX], Error *error)
{
    if (mkdir(shelf->folder, 0755) != 0 && errno != EEXIST)
        return error_set(error, "cannot create %s: %s", shelf->folder, strerror(errno));
    pthread_mutex_lock(&shelf->lock);
    bool added = choose_name(shelf, scheduled, copy, error) &&
                 backup_copy(shelf->world, copy, (Progress){0}, error);
    if (added && scheduled)
        survey(shelf, basename(copy));
    pthread_mutex_unlock(&shelf->lock);
    return added;
}
