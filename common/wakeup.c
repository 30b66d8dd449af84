#include "common/wakeup.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool wakeup_open(Wakeup *wakeup, Error *error)
{
    wakeup->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    return wakeup->fd >= 0 || error_set(error, "cannot create an eventfd: %s", strerror(errno));
}

void wakeup_close(Wakeup *wakeup)
{
    if (wakeup->fd >= 0)
        close(wakeup->fd);
    wakeup->fd = -1;
}

void wakeup_signal(const Wakeup *wakeup)
{
    if (wakeup)
        eventfd_write(wakeup->fd, 1);
}

void wakeup_clear(const Wakeup *wakeup)
{
    eventfd_t count;
    eventfd_read(wakeup->fd, &count);
}
