#include "server/store/locks.h"

#include "common/clock.h"
#include "common/log.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>

#define RETRY_SECONDS 0.01

// SQLite locks bytes of a page at 1 GiB that it never fills. Ours follow them.
enum {
    SQLITE_SHARED_BYTES = 0x40000002,
    FREEZE_BYTE = 0x40000200,
    WRITER_BYTE = 0x40000201,
};

static struct flock range(short type, off_t first, off_t last)
{
    return (struct flock){
        .l_type = type, .l_whence = SEEK_SET, .l_start = first, .l_len = last - first + 1};
}

static bool take(int file, short type, off_t first, off_t last)
{
    struct flock lock = range(type, first, last);
    return fcntl(file, F_OFD_SETLK, &lock) == 0;
}

// F_OFD_GETLK overlooks this descriptor's locks, and F_GETLK the process's.
static bool is_locked(int file, int query, off_t byte)
{
    struct flock lock = range(F_WRLCK, byte, byte);
    return fcntl(file, query, &lock) == 0 && lock.l_type != F_UNLCK;
}

static bool refuse(Error *error)
{
    if (errno == EWOULDBLOCK || errno == EACCES)
        return error_set(error, "the world is already in use by another server");
    return error_set(error, "its file system cannot lock it: %s", strerror(errno));
}

// Released servers know only flock(). On a local disk that is independent of SQLite's locks. NFS
// makes it a lock on every byte, which would keep SQLite out. There the one byte must do, and it
// stops another's flock() too.
bool lock_take_writer(int file, Error *error)
{
    if (flock(file, LOCK_SH | LOCK_NB) != 0)
        return refuse(error);
    bool flock_locks_bytes =
        is_locked(file, F_GETLK, WRITER_BYTE) || is_locked(file, F_OFD_GETLK, WRITER_BYTE);
    if (flock(file, flock_locks_bytes ? LOCK_UN : LOCK_EX | LOCK_NB) != 0 ||
        !take(file, F_WRLCK, WRITER_BYTE, WRITER_BYTE))
        return refuse(error);
    if (flock_locks_bytes)
        log_warning("the world is on a network file system: while it is open here, no other "
                    "machine may read it");
    return true;
}

bool lock_has_writer(int file)
{
    return is_locked(file, F_OFD_GETLK, WRITER_BYTE) ||
           (flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK);
}

// SQLite's shared lock is part of it, which stops any program from folding the log in as it closes.
// Without locks the reader can still tell afterwards whether the file has changed.
void lock_take_freeze(int file, double patience_seconds)
{
    double end = clock_now() + patience_seconds;
    while (!take(file, F_RDLCK, SQLITE_SHARED_BYTES, FREEZE_BYTE) &&
           (errno == EAGAIN || errno == EACCES) && clock_now() < end)
        clock_sleep(RETRY_SECONDS);
}

bool lock_has_freeze(int file)
{
    return is_locked(file, F_OFD_GETLK, FREEZE_BYTE);
}

bool lock_keep_readers_out(int file, Error *error)
{
    return take(file, F_WRLCK, SQLITE_SHARED_BYTES, FREEZE_BYTE) ||
           error_set(error, "the world is in use: another program is reading it");
}
