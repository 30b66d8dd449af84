#include "client/core/connection.h"

#include "common/clock.h"
#include "common/wakeup.h"

#include <poll.h>
#include <pthread.h>
#include <string.h>

enum {
    SERVICE_MILLISECONDS = 10,
    // While this much is waiting for the owner the link is not read, which slows the server down.
    MAX_INBOX = 16 * MIB,
};

// An inbox holds events, each followed by its packet's bytes.
struct Connection {
    Buffer reading; // the owner's
    size_t read_offset;

    pthread_t thread;
    bool has_thread;
    Wakeup stop;

    pthread_mutex_t lock; // guards what follows
    LinkHost *host;
    Link *link; // while it is open
    Buffer inbox;
};

// False if the inbox is full.
static bool service(Connection *connection, double now)
{
    pthread_mutex_lock(&connection->lock);
    LinkEvent event;
    while (connection->inbox.count < MAX_INBOX && link_host_poll(connection->host, now, &event)) {
        if (event.type != LINK_PACKET) {
            connection->link = event.type == LINK_OPENED ? event.link : NULL;
            event.packet = (Bytes){0};
        }
        buffer_append(&connection->inbox, &event, sizeof event);
        buffer_append(&connection->inbox, event.packet.data, event.packet.size);
    }
    link_host_flush(connection->host);
    bool has_room = connection->inbox.count < MAX_INBOX;
    pthread_mutex_unlock(&connection->lock);
    return has_room;
}

static void *service_until_stopped(void *argument)
{
    Connection *connection = argument;
    struct pollfd watched[] = {{connection->stop.fd, POLLIN, 0},
                               {connection_fd(connection), POLLIN, 0}};
    while (!watched[0].revents)
        poll(watched, service(connection, clock_now()) ? 2 : 1, SERVICE_MILLISECONDS);
    return NULL;
}

static bool start_thread(Connection *connection, Error *error)
{
    if (!wakeup_open(&connection->stop, error))
        return false;
    int status = pthread_create(&connection->thread, NULL, service_until_stopped, connection);
    connection->has_thread = status == 0;
    return status == 0 || error_set(error, "cannot start a thread: %s", strerror(status));
}

Connection *connection_open(const ConnectionDesc *desc, double now, Error *error)
{
    Connection *connection = NEW(Connection);
    connection->stop.fd = -1;
    pthread_mutex_init(&connection->lock, NULL);
    connection->host = dialler_call(desc->dialler, now, error);
    if (connection->host && desc->never_times_out)
        link_host_set_timeout(connection->host, 0);
    if (connection->host && (!desc->threaded || start_thread(connection, error)))
        return connection;
    connection_close(connection, CLOSE_LEFT);
    return NULL;
}

void connection_close(Connection *connection, CloseReason reason)
{
    if (!connection)
        return;
    if (connection->has_thread) {
        wakeup_signal(&connection->stop);
        pthread_join(connection->thread, NULL);
    }
    wakeup_close(&connection->stop);
    if (connection->host)
        link_host_destroy(connection->host, reason);
    pthread_mutex_destroy(&connection->lock);
    ARRAY_FREE(&connection->inbox);
    ARRAY_FREE(&connection->reading);
    free(connection);
}

void connection_receive(Connection *connection, double now)
{
    if (!connection->has_thread)
        service(connection, now);
    pthread_mutex_lock(&connection->lock);
    Buffer spare = connection->reading;
    connection->reading = connection->inbox;
    connection->inbox = spare;
    connection->inbox.count = connection->read_offset = 0;
    pthread_mutex_unlock(&connection->lock);
}

bool connection_next(Connection *connection, LinkEvent *event)
{
    if (connection->read_offset == connection->reading.count)
        return false;
    const uint8_t *record = connection->reading.items + connection->read_offset;
    memcpy(event, record, sizeof *event);
    event->packet.data = record + sizeof *event;
    connection->read_offset += sizeof *event + event->packet.size;
    return true;
}

void connection_send(Connection *connection, Bytes packet)
{
    pthread_mutex_lock(&connection->lock);
    if (connection->link) {
        link_send(connection->link, CHANNEL_CONTROL, packet);
        link_host_flush(connection->host);
    }
    pthread_mutex_unlock(&connection->lock);
}

int connection_fd(const Connection *connection)
{
    return link_host_fd(connection->host);
}

Traffic connection_traffic(Connection *connection)
{
    pthread_mutex_lock(&connection->lock);
    Traffic traffic = {link_host_received(connection->host), link_host_sent(connection->host),
                       connection->link ? link_round_trip(connection->link) : 0};
    pthread_mutex_unlock(&connection->lock);
    return traffic;
}
