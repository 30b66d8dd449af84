#include "common/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool check_length(int length, const char *path, Error *error)
{
    return length < PATH_MAX || error_set(error, "the path %.80s... is too long", path);
}

bool path_for_user(UserFolder folder, const char *name, char path[PATH_MAX], Error *error)
{
    static const struct {
        const char *variable;
        const char *in_home;
    } folders[] = {
        [USER_CONFIG] = {"XDG_CONFIG_HOME", ".config"},
        [USER_DATA] = {"XDG_DATA_HOME", ".local/share"},
        [USER_STATE] = {"XDG_STATE_HOME", ".local/state"},
    };
    const char *base = getenv(folders[folder].variable);
    if (base && base[0] == '/') // the XDG specification says to ignore a relative one
        return check_length(snprintf(path, PATH_MAX, "%s/farfield/%s", base, name), path, error);

    const char *home = getenv("HOME");
    struct passwd entry;
    struct passwd *user = NULL;
    char strings[4 * KIB];
    if (!home || !*home) {
        if (getpwuid_r(getuid(), &entry, strings, sizeof strings, &user) != 0 || !user)
            return error_set(error, "there is no folder for %s: set HOME or %s", name,
                             folders[folder].variable);
        home = user->pw_dir;
    }
    int length = snprintf(path, PATH_MAX, "%s/%s/farfield/%s", home, folders[folder].in_home, name);
    return check_length(length, path, error);
}

bool path_beside_program(const char *name, char path[PATH_MAX], Error *error)
{
    char program[PATH_MAX];
    if (!realpath("/proc/self/exe", program))
        return error_set(error, "cannot tell where this program is: %s", strerror(errno));
    return check_length(snprintf(path, PATH_MAX, "%s/%s", dirname(program), name), path, error);
}

bool path_beside(const char *file, const char *suffix, char path[PATH_MAX], Error *error)
{
    char real[PATH_MAX];
    return snprintf(path, PATH_MAX, "%s%s", realpath(file, real) ? real : file, suffix) <
               PATH_MAX ||
           error_set(error, "the path of %s is too long", file);
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool path_make_parents(const char *path, Error *error)
{
    char folder[PATH_MAX];
    if (!check_length(snprintf(folder, sizeof folder, "%s", path), path, error))
        return false;
    for (char *slash = strchr(folder, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (*folder && mkdir(folder, S_IRWXU) != 0 && errno != EEXIST)
            return error_set(error, "cannot create the folder %s: %s", folder, strerror(errno));
        *slash = '/';
    }
    return true;
}

bool file_read(const char *path, size_t limit, Buffer *contents, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    uint8_t block[16 * KIB];
    size_t total = 0;
    for (size_t size; total <= limit && (size = fread(block, 1, sizeof block, file)); total += size)
        buffer_append(contents, block, size);
    int cause = ferror(file) ? errno : 0;
    fclose(file);

    *buffer_extend(contents, 1) = '\0';
    contents->count--;
    if (cause)
        return error_set(error, "cannot read %s: %s", path, strerror(cause));
    return total <= limit || error_set(error, "%s is larger than %zu bytes", path, limit);
}

// These three return false and leave the cause in errno.
static bool write_and_close(int file, Bytes contents, bool durable)
{
    bool written = true;
    for (size_t done = 0; written && done < contents.size;) {
        ssize_t size = write(file, contents.data + done, contents.size - done);
        written = size >= 0 || errno == EINTR;
        done += (size_t)MAX(size, 0);
    }
    written = written && (!durable || fsync(file) == 0);
    return close(file) == 0 && written;
}

static bool write_in_place(const char *path, Bytes contents)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    return file >= 0 && write_and_close(file, contents, false);
}

static bool write_by_renaming(const char *path, Bytes contents, mode_t mode, bool exact_mode)
{
    char temporary[PATH_MAX + sizeof ".2147483647.tmp"];
    snprintf(temporary, sizeof temporary, "%s.%d.tmp", path, (int)gettid());
    unlink(temporary); // left by a crashed process that had this id
    int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0)
        return false;
    if (exact_mode)
        fchmod(file, mode);
    if (!write_and_close(file, contents, true) || rename(temporary, path) != 0) {
        int cause = errno;
        unlink(temporary);
        errno = cause;
        return false;
    }
    int folder = open(dirname(temporary), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return true;
}

bool file_write(const char *path, Bytes contents, mode_t mode, Error *error)
{
    struct stat status;
    char target[PATH_MAX];
    bool written;
    if (stat(path, &status) != 0)
        written = errno == ENOENT && write_by_renaming(path, contents, mode, false);
    else if (!S_ISREG(status.st_mode))
        written = write_in_place(path, contents);
    else
        written = access(path, W_OK) == 0 && realpath(path, target) &&
                  write_by_renaming(target, contents, status.st_mode & ACCESSPERMS, true);
    return written || error_set(error, "cannot write %s: %s", path, strerror(errno));
}
