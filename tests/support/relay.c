#include "tests/support/relay.h"

#include "common/clock.h"
#include "common/random.h"

#include <arpa/inet.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_CLIENTS = 64,
    MAX_DATAGRAM = 8 * KIB,
    HEADER_BYTES = 28,
    LONGEST_WAIT_MS = 20,
};

static const double held_back_seconds = 0.02;

typedef struct {
    Random random;
    double busy_until;
} Path;

typedef struct {
    struct sockaddr_in address;
    int fd; // to the server
    Path to_server, to_client;
} Route;

typedef struct {
    double due;
    const Route *route;
    bool to_server;
    Blob *datagram;
} Flight;

struct Relay {
    RelayDesc desc;
    int fd;
    pthread_t thread;
    atomic_bool stopping;
    Route routes[MAX_CLIENTS];
    int route_count;
    ARRAY(Flight) flights; // soonest first

    pthread_mutex_t mutex; // guards the rest
    Buffer captured;
    RelayStats stats;
};

RelayDesc relay_bad_link(uint16_t server_port, uint64_t seed)
{
    return (RelayDesc){.server_port = server_port,
                       .seed = seed,
                       .delay = 0.075,
                       .loss = 0.05,
                       .reordering = 0.02,
                       .duplication = 0.02,
                       .bytes_per_second = 1e6 / 8,
                       .queue_bytes = 512 * KIB};
}

int loopback_socket(uint16_t peer_port)
{
    struct sockaddr_in own = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct sockaddr_in peer = own;
    peer.sin_port = htons(peer_port);
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 || bind(fd, (struct sockaddr *)&own, sizeof own) != 0 ||
        (peer_port && connect(fd, (struct sockaddr *)&peer, sizeof peer) != 0)) {
        perror("loopback socket");
        abort();
    }
    return fd;
}

uint16_t loopback_port(int fd)
{
    struct sockaddr_in address = {0};
    getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    return ntohs(address.sin_port);
}

static void schedule(Relay *relay, Flight flight)
{
    ARRAY_PUSH(&relay->flights, flight);
    Flight *items = relay->flights.items;
    size_t at = relay->flights.count - 1;
    for (; at > 0 && items[at - 1].due > flight.due; at--)
        items[at] = items[at - 1];
    items[at] = flight;
}

static void record(Relay *relay, Bytes datagram, size_t queue)
{
    pthread_mutex_lock(&relay->mutex);
    relay->stats.bytes += datagram.size;
    relay->stats.longest_queue = MAX(relay->stats.longest_queue, queue);
    if (relay->desc.capture)
        buffer_append(&relay->captured, datagram.data, datagram.size);
    pthread_mutex_unlock(&relay->mutex);
}

static void carry(Relay *relay, Route *route, bool to_server, uint8_t *data, size_t size)
{
    const RelayDesc *desc = &relay->desc;
    Path *path = to_server ? &route->to_server : &route->to_client;
    double now = clock_now(), start = MAX(now, path->busy_until);
    size_t queue = (size_t)((start - now) * desc->bytes_per_second);
    record(relay, (Bytes){data, size}, queue);
    if (desc->tamper)
        size = desc->tamper(desc->context, to_server, data, size);
    if (size == 0 || queue > desc->queue_bytes)
        return;
    if (desc->bytes_per_second > 0)
        path->busy_until = start + (double)(size + HEADER_BYTES) / desc->bytes_per_second;
    if (random_unit(&path->random) < desc->loss)
        return;

    int copies = random_unit(&path->random) < desc->duplication ? 2 : 1;
    for (int i = 0; i < copies; i++) {
        double due = MAX(now, path->busy_until) + desc->delay;
        if (random_unit(&path->random) < desc->reordering)
            due += held_back_seconds;
        schedule(relay, (Flight){due, route, to_server, blob_create((Bytes){data, size})});
    }
}

static Route *route_for(Relay *relay, const struct sockaddr_in *address)
{
    for (int i = 0; i < relay->route_count; i++)
        if (relay->routes[i].address.sin_port == address->sin_port)
            return &relay->routes[i];
    if (relay->route_count == MAX_CLIENTS)
        return NULL;
    Random seeds = {random_mix(relay->desc.seed) + relay->route_count};
    Route *route = &relay->routes[relay->route_count++];
    *route = (Route){.address = *address, .fd = loopback_socket(relay->desc.server_port)};
    route->to_server.random.state = random_next(&seeds);
    route->to_client.random.state = random_next(&seeds);
    return route;
}

static void take_in(Relay *relay)
{
    uint8_t data[MAX_DATAGRAM];
    struct sockaddr_in from = {0};
    ssize_t size;
    while ((size = recvfrom(relay->fd, data, sizeof data, 0, (struct sockaddr *)&from,
                            &(socklen_t){sizeof from})) > 0) {
        Route *route = route_for(relay, &from);
        if (route)
            carry(relay, route, true, data, size);
    }
    for (int i = 0; i < relay->route_count; i++)
        while ((size = recv(relay->routes[i].fd, data, sizeof data, 0)) > 0)
            carry(relay, &relay->routes[i], false, data, size);
}

static void deliver(Relay *relay)
{
    Flight *items = relay->flights.items;
    size_t done = 0;
    for (double now = clock_now(); done < relay->flights.count && items[done].due <= now; done++) {
        const Route *route = items[done].route;
        Blob *datagram = items[done].datagram;
        if (items[done].to_server)
            send(route->fd, datagram->data, datagram->size, 0);
        else
            sendto(relay->fd, datagram->data, datagram->size, 0,
                   (const struct sockaddr *)&route->address, sizeof route->address);
        blob_release(datagram);
    }
    relay->flights.count -= done;
    if (done > 0)
        memmove(items, items + done, relay->flights.count * sizeof *items);
}

static void wait_for_work(const Relay *relay)
{
    struct pollfd watched[MAX_CLIENTS + 1] = {{.fd = relay->fd, .events = POLLIN}};
    for (int i = 0; i < relay->route_count; i++)
        watched[i + 1] = (struct pollfd){.fd = relay->routes[i].fd, .events = POLLIN};
    double wait_ms = LONGEST_WAIT_MS;
    if (relay->flights.count > 0)
        wait_ms = ceil((relay->flights.items[0].due - clock_now()) * 1000);
    poll(watched, relay->route_count + 1, (int)CLAMP(wait_ms, 0, LONGEST_WAIT_MS));
}

static void *run(void *argument)
{
    Relay *relay = argument;
    while (!relay->stopping) {
        wait_for_work(relay);
        take_in(relay);
        deliver(relay);
    }
    return NULL;
}

Relay *relay_create(const RelayDesc *desc)
{
    Relay *relay = NEW(Relay);
    relay->desc = *desc;
    relay->fd = loopback_socket(0);
    pthread_mutex_init(&relay->mutex, NULL);
    if (pthread_create(&relay->thread, NULL, run, relay) != 0)
        abort();
    return relay;
}

void relay_destroy(Relay *relay)
{
    if (!relay)
        return;
    relay->stopping = true;
    pthread_join(relay->thread, NULL);
    for (int i = 0; i < relay->route_count; i++)
        close(relay->routes[i].fd);
    close(relay->fd);
    ARRAY_EACH (flight, &relay->flights)
        blob_release(flight->datagram);
    ARRAY_FREE(&relay->flights);
    ARRAY_FREE(&relay->captured);
    pthread_mutex_destroy(&relay->mutex);
    free(relay);
}

uint16_t relay_port(const Relay *relay)
{
    return loopback_port(relay->fd);
}

RelayStats relay_stats(Relay *relay)
{
    pthread_mutex_lock(&relay->mutex);
    RelayStats stats = relay->stats;
    pthread_mutex_unlock(&relay->mutex);
    return stats;
}

bool relay_saw(Relay *relay, const char *text)
{
    pthread_mutex_lock(&relay->mutex);
    Bytes captured = buffer_bytes(&relay->captured);
    bool seen = captured.size > 0 && memmem(captured.data, captured.size, text, strlen(text));
    pthread_mutex_unlock(&relay->mutex);
    return seen;
}
