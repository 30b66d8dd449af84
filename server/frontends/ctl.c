// A socket's address holds about 100 bytes, and a world's path may be longer. So both ends open
// the place first, and name it through /proc/self/fd.
#include "server/frontends/ctl.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    BACKLOG = 16,
};

// Every name of a world leads to the same socket.
static bool find_socket(const char *world_path, char path[PATH_MAX])
{
    char world[PATH_MAX];
    if (!realpath(world_path, world))
        return false;
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s.ctl", world) < PATH_MAX;
}

// Keeps errno, and returns -1.
static int discard(int fd)
{
    int cause = errno;
    if (fd >= 0)
        close(fd);
    errno = cause;
    return -1;
}

static int connect_to(const char *path)
{
    int place = open(path, O_PATH | O_CLOEXEC);
    if (place < 0)
        return -1;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d", place);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address) != 0)
        fd = discard(fd);
    discard(place);
    return fd;
}

static bool exchange(int fd, int count, const char *const *words, Buffer *answer)
{
    for (int i = 0; i < count; i++)
        if (send(fd, words[i], strlen(words[i]) + 1, MSG_NOSIGNAL) < 0)
            return false;
    shutdown(fd, SHUT_WR);
    char block[4 * KIB];
    ssize_t size;
    while ((size = TEMP_FAILURE_RETRY(read(fd, block, sizeof block))) > 0)
        buffer_append(answer, block, size);
    return size == 0 && answer->count > 0;
}

CtlResult ctl_send(const char *world_path, int count, const char *const *words, Buffer *output,
                   Error *error)
{
    char path[PATH_MAX];
    int fd = find_socket(world_path, path) ? connect_to(path) : -1;
    if (fd < 0 && (errno == ENOENT || errno == ECONNREFUSED)) {
        error_set(error, "no server is running on %s", world_path);
        return CTL_NO_SERVER;
    }
    if (fd < 0) {
        error_set(error, "cannot reach the server of %s: %s", world_path, strerror(errno));
        return CTL_FAILED;
    }
    Buffer answer = {0};
    bool answered = exchange(fd, count, words, &answer);
    bool ok = answered && answer.items[0] == CTL_ANSWER_OK;
    close(fd);
    if (ok)
        buffer_printf(output, "%.*s", (int)answer.count - 1, answer.items + 1);
    else if (answered)
        error_set(error, "%.*s", (int)answer.count - 1, answer.items + 1);
    else
        error_set(error, "the server of %s hung up without an answer", world_path);
    ARRAY_FREE(&answer);
    return ok ? CTL_OK : CTL_FAILED;
}

// Binds under a short name and renames, which also replaces what a killed server left behind.
static int listen_at(const char *path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    int folder = open(dirname(copy), O_PATH | O_CLOEXEC);
    if (folder < 0)
        return -1;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const char *draft = address.sun_path;
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/.farfield-%d.ctl", folder,
             getpid());
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && (bind(fd, (struct sockaddr *)&address, sizeof address) != 0 ||
                    chmod(draft, S_IRUSR | S_IWUSR) != 0 || listen(fd, BACKLOG) != 0 ||
                    rename(draft, path) != 0)) {
        int cause = errno;
        unlink(draft);
        errno = cause;
        fd = discard(fd);
    }
    discard(folder);
    return fd;
}

int ctl_listen(const char *world_path, char socket_path[PATH_MAX], Error *error)
{
    struct stat status;
    bool found = find_socket(world_path, socket_path);
    if (found && lstat(socket_path, &status) == 0 && !S_ISSOCK(status.st_mode)) {
        error_set(error, "%s is in the way of the control socket: move it", socket_path);
        return -1;
    }
    int fd = found ? listen_at(socket_path) : -1;
    if (fd < 0)
        error_set(error, "cannot open the control socket of %s: %s", world_path, strerror(errno));
    return fd;
}
