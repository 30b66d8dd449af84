#include "server/store/backup.h"

#include "server/store/savefile.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PROGRESS_INSTRUCTIONS = 50000, // of SQLite's, between reports
};

bool new_file_begin(NewFile *file, const char *path, Error *error)
{
    struct stat status;
    if (!*path)
        return error_set(error, "the new file's name is empty");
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
