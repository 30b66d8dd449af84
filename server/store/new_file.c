#include "server/store/new_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

bool rename_if_new(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
    // Network file systems lack the flag.
    struct stat status;
    return errno == EINVAL && lstat(to, &status) != 0 && rename(from, to) == 0;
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
