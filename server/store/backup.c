#include "server/store/backup.h"

#include "common/log.h"
#include "common/text.h"
#include "server/store/savefile.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define STAMP_FORMAT "%Y%m%dT%H%M%SZ"

enum {
    PROGRESS_INSTRUCTIONS = 50000, // of SQLite's, between reports
    ABANDONED_SECONDS = 3600,      // since a partial copy was last written to
};

bool new_file_begin(NewFile *file, const char *path, Error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0)
        return error_set(error, "%s already exists, and is left as it is", path);
    file->path = path;
    // With "./" in front, SQLite cannot take the name for a URI.
    int length = snprintf(file->partial, sizeof file->partial, "%s%s.partial-%d",
                          *path == '/' ? "" : "./", path, (int)gettid());
    if (length >= (int)sizeof file->partial)
        return error_set(error, "%s", strerror(ENAMETOOLONG));
    int created = open(file->partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    if (created < 0)
        return error_set(error, "cannot create %s: %s", path, strerror(errno));
    close(created);
    return true;
}

static bool sync_path(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool synced = fsync(file) == 0;
    close(file);
    return synced;
}

static bool rename_if_new(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
    // Network file systems lack the flag.
    return errno == EINVAL && access(to, F_OK) != 0 && rename(from, to) == 0;
}

bool new_file_end(NewFile *file, bool written, Error *error)
{
    if (written && sync_path(file->partial) && rename_if_new(file->partial, file->path)) {
        sync_path(dirname(file->partial));
        return true;
    }
    if (written)
        error_set(error, "cannot write %s: %s", file->path, strerror(errno));
    unlink(file->partial);
    return false;
}

typedef struct {
    Progress progress;
    const char *path;
    double expected_size;
} CopyWatch;

static int report_copy(void *context)
{
    const CopyWatch *watch = context;
    struct stat status;
    if (stat(watch->path, &status) == 0)
        watch->progress.report(watch->progress.context,
                               MIN((double)status.st_size / watch->expected_size, 1));
    return 0;
}

static bool vacuum_into(Database *db, const NewFile *copy, Progress progress, Error *error)
{
    int64_t size = db_number(db, db_query(db,
                                          "SELECT (page_count - freelist_count) * page_size FROM"
                                          " pragma_page_count, pragma_freelist_count,"
                                          " pragma_page_size",
                                          ""));
    CopyWatch watch = {progress, copy->partial, (double)MAX(size, 1)};
    if (progress.report)
        sqlite3_progress_handler(db->handle, PROGRESS_INSTRUCTIONS, report_copy, &watch);
    db_run(db, "VACUUM INTO ?", "t", copy->partial);
    sqlite3_progress_handler(db->handle, 0, NULL, NULL);
    return db_ok(db, error) || error_wrap(error, "cannot back up to %s", copy->path);
}

bool backup_copy(const char *world, const char *copy, Progress progress, Error *error)
{
    SaveFile save;
    NewFile file;
    bool ok = save_open_reader(&save, world, error) && new_file_begin(&file, copy, error) &&
              new_file_end(&file, vacuum_into(&save.db, &file, progress, error), error);
    save_close(&save);
    return ok;
}

// The world's file name without its extension, and a dash.
static void name_prefix(const BackupShelf *shelf, char prefix[NAME_MAX + 2])
{
    const char *slash = strrchr(shelf->world, '/');
    const char *name = slash ? slash + 1 : shelf->world;
    const char *dot = strrchr(name, '.');
    int length = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
    snprintf(prefix, NAME_MAX + 2, "%.*s-", MIN(length, NAME_MAX), name);
}

// What follows the time in the name of one of this world's backups; NULL for any other file.
static const char *parse_name(const BackupShelf *shelf, const char *name, int64_t *time)
{
    char prefix[NAME_MAX + 2];
    name_prefix(shelf, prefix);
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return NULL;
    struct tm date = {0};
    const char *rest = strptime(name + strlen(prefix), STAMP_FORMAT, &date);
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

// Returns the time of the newest scheduled backup. Tidying deletes those that are too many, and
// what a crash has left half written.
static int64_t survey(const BackupShelf *shelf, bool tidy)
{
    struct dirent **entries = NULL;
    int folder = open(shelf->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return 0;
    int64_t newest = 0;
    int seen = 0;
    for (int i = scandirat(folder, ".", &entries, NULL, versionsort); i-- > 0; free(entries[i])) {
        int64_t time;
        const char *name = entries[i]->d_name;
        const char *ending = parse_name(shelf, name, &time);
        if (!ending)
            continue;
        bool scheduled = strcmp(ending, ".db") == 0;
        if (scheduled && seen++ == 0)
            newest = time;
        bool surplus = scheduled && shelf->keep > 0 && seen > shelf->keep;
        if (tidy && (surplus || is_abandoned(folder, name, ending)))
            delete_backup(folder, name);
    }
    free(entries);
    close(folder);
    return newest;
}

int64_t backup_newest(const BackupShelf *shelf)
{
    return survey(shelf, false);
}

bool backup_shelve(const BackupShelf *shelf, bool scheduled, char copy[PATH_MAX], Error *error)
{
    if (mkdir(shelf->folder, 0755) != 0 && errno != EEXIST)
        return error_set(error, "cannot create %s: %s", shelf->folder, strerror(errno));
    char prefix[NAME_MAX + 2];
    name_prefix(shelf, prefix);
    // Two backups within a second still get a name each.
    time_t moment = time(NULL);
    do {
        char stamp[32];
        struct tm date;
        strftime(stamp, sizeof stamp, STAMP_FORMAT, gmtime_r(&moment, &date));
        moment++;
        if (snprintf(copy, PATH_MAX, "%s/%s%s%s.db", shelf->folder, prefix, stamp,
                     scheduled ? "" : "-manual") >= PATH_MAX)
            return error_set(error, "%s", strerror(ENAMETOOLONG));
    } while (access(copy, F_OK) == 0);

    if (!backup_copy(shelf->world, copy, (Progress){0}, error))
        return false;
    if (scheduled)
        survey(shelf, true);
    return true;
}
