// Preloaded into a program, it gives flock() the meaning that it has on NFS: a lock on every byte,
// which belongs to the open file and conflicts with those of fcntl().
#include <fcntl.h>
#include <sys/file.h>

int flock(int fd, int operation)
{
    struct flock lock = {.l_type = F_UNLCK, .l_whence = SEEK_SET};
    if (operation & (LOCK_SH | LOCK_EX))
        lock.l_type = operation & LOCK_SH ? F_RDLCK : F_WRLCK;
    return fcntl(fd, operation & LOCK_NB ? F_OFD_SETLK : F_OFD_SETLKW, &lock);
}
