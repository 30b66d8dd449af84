// The socket: takes calls within the limits, and turns ENet's events into links' events.
#include "proto/link/local.h"

#include "common/clock.h"
#include "proto/link/datagram_filter.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <netdb.h>
#include <sodium.h>
#include <string.h>

enum {
    SPARE_PEERS = 64,        // for callers who have yet to answer, or to hear a refusal
    SPARE_PER_ADDRESS = 16,  // likewise
    STRANGER_MS = 3000,      // that such a caller may stay silent
    LEAST_MTU = 1280,        // below it ENet would send movement reliably, in fragments
    SERVICES_PER_DRAIN = 16, // so that a flood cannot keep the owner from its other work
    CLOCK_SLACK_MS = 2,      // between ENet's clock and ours, which round differently
    SERVER_SOCKET_BUFFER = 4 * MIB,
    // Received out of order, and held until the gap is filled.
    SERVER_WAITING_BYTES = 256 * KIB,
    CLIENT_WAITING_BYTES = 32 * MIB,
};

static const double sweep_seconds = 0.1;
// Between two polls. After a longer gap it was this process that stood still.
static const double longest_gap_seconds = 1;
// A handshake that has taken longer gives way to a new caller when the host is full.
static const double handshake_grace_seconds = 1;

#define PEER_EACH(peer, enet) \
    for (ENetPeer *peer = (enet)->peers; peer < (enet)->peers + (enet)->peerCount; peer++)

static enet_uint32 steady_milliseconds(void)
{
    return (enet_uint32)(uint64_t)(clock_now() * 1000);
}

// ENet reads the wall clock, which jumps when it is set and when the machine wakes. This puts
// ENet's time back on the steady clock. It is one time for all threads, and they all set it alike.
static void steady_enet_clock(void)
{
    enet_uint32 earliest = steady_milliseconds() - CLOCK_SLACK_MS;
    enet_uint32 told = enet_time_get();
    enet_uint32 latest = steady_milliseconds() + CLOCK_SLACK_MS;
    if (told - earliest > latest - earliest)
        enet_time_set(steady_milliseconds());
}

// A call costs its sender one datagram, from any address it cares to claim. So when no slot is
// free, the caller without a link whom we last wrote to longest ago gives up theirs.
// Returns the first free slot, which is the one that ENet takes, or NULL.
static ENetPeer *make_room_for_call(ENetHost *enet)
{
    ENetPeer *oldest = NULL;
    PEER_EACH (peer, enet) {
        if (peer->data)
            continue;
        if (peer->state == ENET_PEER_STATE_DISCONNECTED)
            return peer;
        // Zero is a caller from this very batch, who has not been answered yet.
        if (!oldest || peer->lastSendTime - 1 < oldest->lastSendTime - 1)
            oldest = peer;
    }
    ENetPeer *fresh = socket_show_another_peer();
    if (fresh)
        return fresh;
    if (oldest)
        enet_peer_reset(oldest);
    return oldest;
}

static int intercept_datagram(ENetHost *enet, ENetEvent *event)
{
    (void)event;
    const ENetHost *server = enet->peerCount > 1 ? enet : NULL;
    DatagramKind kind =
        datagram_classify((Bytes){enet->receivedData, enet->receivedDataLength}, server);
    const ENetPeer *slot = kind == DATAGRAM_CONNECT ? make_room_for_call(enet) : NULL;
    if (slot)
        socket_note_call(slot);
    return kind == DATAGRAM_BAD;
}

// Asks for IPv4 alone: many systems give ::1 first for "localhost".
static bool resolve(const char *name, uint16_t port, ENetAddress *address, Error *error)
{
    struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM}, *found;
    int status = getaddrinfo(name, NULL, &hints, &found);
    if (status != 0)
        return error_set(error, "cannot find an IPv4 address for \"%s\": %s", name,
                         gai_strerror(status));
    struct sockaddr_in first;
    memcpy(&first, found->ai_addr, sizeof first);
    freeaddrinfo(found);
    *address = (ENetAddress){first.sin_addr.s_addr, port};
    return true;
}

static LinkHost *host_create(const ENetAddress *address, int peers, const KeyPair *keys,
                             Error *error)
{
    ENetHost *enet = NULL;
    if (sodium_init() >= 0 && enet_initialize() == 0)
        enet = enet_host_create(address, peers, CHANNEL_COUNT, 0, 0);
    if (!enet) {
        error_set(error, "%s", strerror(errno));
        return NULL;
    }
    fcntl(enet->socket, F_SETFD, FD_CLOEXEC);
    enet->randomSeed = randombytes_random(); // or hosts made in one second share connection ids
    enet->intercept = intercept_datagram;
    enet->maximumPacketSize = LINK_MAX_TO_CLIENT + FRAME_OVERHEAD; // it binds sending too
    enet->maximumWaitingData = address ? SERVER_WAITING_BYTES : CLIENT_WAITING_BYTES;
    LinkHost *host = NEW(LinkHost);
    *host = (LinkHost){.enet = enet,
                       .listening = address != NULL,
                       .keys = *keys,
                       .timeout = LINK_DEFAULT_TIMEOUT_SECONDS};
    socket_start(&host->socket, enet, host->listening);
    return host;
}

LinkHost *link_host_listen(const LinkListenDesc *desc, Error *error)
{
    ENetAddress address;
    if (!resolve(desc->address, desc->port, &address, error))
        return NULL;
    int peers = MIN(desc->max_links + SPARE_PEERS, LINK_MAX_PEERS);
    LinkHost *host = host_create(&address, peers, &desc->keys, error);
    if (!host) {
        error_wrap(error, "cannot listen on %s:%u", desc->address, desc->port);
        return NULL;
    }
    host->max_links = desc->max_links;
    host->admission.max_per_address = desc->max_per_address;
    host->enet->duplicatePeers = (size_t)desc->max_per_address + SPARE_PER_ADDRESS;
    enet_socket_set_option(host->enet->socket, ENET_SOCKOPT_RCVBUF, SERVER_SOCKET_BUFFER);
    enet_socket_set_option(host->enet->socket, ENET_SOCKOPT_SNDBUF, SERVER_SOCKET_BUFFER);
    return host;
}

LinkHost *link_host_connect(const LinkConnectDesc *desc, double now, Error *error)
{
    ENetAddress address;
    if (!resolve(desc->host, desc->port, &address, error))
        return NULL;
    LinkHost *host = host_create(NULL, 1, &desc->keys, error);
    if (!host) {
        error_wrap(error, "cannot open a socket");
        return NULL;
    }
    host->now = now;
    host->trust = desc->trust;
    host->trust_context = desc->context;
    ENetPeer *peer = enet_host_connect(host->enet, &address, CHANNEL_COUNT, LINK_VERSION_WORD);
    if (!peer) {
        link_host_destroy(host, CLOSE_LEFT);
        error_set(error, "out of memory");
        return NULL;
    }
    link_create(host, peer);
    link_host_flush(host);
    return host;
}

static void take_back_loans(LinkHost *host)
{
    enet_packet_destroy(host->lent_packet);
    link_destroy(host->lent_link);
    host->lent_packet = NULL;
    host->lent_link = NULL;
}

void link_host_destroy(LinkHost *host, CloseReason reason)
{
    if (!host)
        return;
    take_back_loans(host);
    link_host_flush(host);
    PEER_EACH (peer, host->enet)
        if (peer->data)
            link_end(peer->data, reason);
    ARRAY_EACH (link, &host->ended)
        link_destroy(*link);
    ARRAY_FREE(&host->ended);
    ARRAY_FREE(&host->greeted);
    admission_free(&host->admission);
    socket_finish(&host->socket);
    enet_host_destroy(host->enet);
    sodium_memzero(host, sizeof *host);
    free(host);
}

static bool end_slowest_handshake(LinkHost *host)
{
    Link *slowest = NULL;
    PEER_EACH (peer, host->enet) {
        Link *link = peer->data;
        if (link && link->state == LINK_SHAKING &&
            (!slowest || link->state_since < slowest->state_since))
            slowest = link;
    }
    if (!slowest || host->now - slowest->state_since < handshake_grace_seconds)
        return false;
    link_end(slowest, CLOSE_TOO_SLOW);
    return true;
}

static bool speaks_our_link(const ENetPeer *peer)
{
    return peer->channelCount == CHANNEL_COUNT && peer->mtu >= LEAST_MTU;
}

static bool admit(LinkHost *host, const ENetEvent *call, CloseReason *refusal)
{
    uint32_t address = call->peer->address.host;
    *refusal = CLOSE_WRONG_VERSION;
    if (!host->listening || call->data != LINK_VERSION_WORD || !speaks_our_link(call->peer) ||
        !admission_enter(&host->admission, address, host->now, refusal))
        return false;
    if (host->link_count < host->max_links || end_slowest_handshake(host))
        return true;
    admission_leave(&host->admission, address);
    *refusal = CLOSE_FULL;
    return false;
}

static void on_connect(LinkHost *host, const ENetEvent *event)
{
    ENetPeer *peer = event->peer;
    CloseReason refusal;
    if (peer->data && speaks_our_link(peer))
        link_begin(peer->data);
    else if (peer->data)
        link_close(peer->data, CLOSE_WRONG_VERSION);
    else if (admit(host, event, &refusal))
        link_begin(link_create(host, peer));
    else
        enet_peer_disconnect(peer, refusal);
}

// True if it gave an event for the owner.
static bool translate(LinkHost *host, const ENetEvent *raw, LinkEvent *event)
{
    Link *link = raw->peer->data;
    if (raw->type == ENET_EVENT_TYPE_CONNECT) {
        on_connect(host, raw);
    } else if (raw->type == ENET_EVENT_TYPE_DISCONNECT) {
        if (link)
            link_end(link, (CloseReason)raw->data);
    } else if (link && link_receive(link, (Channel)raw->channelID, raw->packet, event)) {
        host->lent_packet = raw->packet;
        return true;
    } else {
        enet_packet_destroy(raw->packet);
    }
    return false;
}

static bool report_ended(LinkHost *host, LinkEvent *event)
{
    while (host->ended.count > 0) {
        Link *link = host->ended.items[--host->ended.count];
        if (link->reported) {
            host->lent_link = link;
            *event = (LinkEvent){.type = LINK_CLOSED, .link = link, .reason = link->reason};
            return true;
        }
        link_destroy(link);
    }
    return false;
}

static void sweep(LinkHost *host)
{
    host->next_sweep = host->now + sweep_seconds;
    PEER_EACH (peer, host->enet) {
        if (peer->data)
            link_check_time(peer->data);
        else if (peer->state != ENET_PEER_STATE_DISCONNECTED)
            enet_peer_timeout(peer, 0, STRANGER_MS, STRANGER_MS);
    }
}

// ENet's totals are 32 bits wide.
static void collect_totals(LinkHost *host)
{
    host->received += host->enet->totalReceivedData;
    host->sent += host->enet->totalSentData;
    host->enet->totalReceivedData = host->enet->totalSentData = 0;
}

static bool next_enet_event(LinkHost *host, ENetEvent *raw)
{
    int status = enet_host_check_events(host->enet, raw);
    // A bad datagram, such as an oversized one, ends a reading. Good ones may be behind it.
    while (status <= 0 && !host->socket.drained && host->services++ < SERVICES_PER_DRAIN) {
        steady_enet_clock();
        status = socket_read(&host->socket, raw);
        collect_totals(host);
    }
    return status > 0;
}

static void advance_time(LinkHost *host, double now)
{
    double absence = now - host->now - longest_gap_seconds;
    host->now = now;
    if (absence <= 0)
        return;
    PEER_EACH (peer, host->enet)
        if (peer->data)
            link_excuse(peer->data, absence);
}

bool link_host_poll(LinkHost *host, double now, LinkEvent *event)
{
    take_back_loans(host);
    advance_time(host, now);
    for (;;) {
        ENetEvent raw;
        if (report_ended(host, event))
            return true;
        if (next_enet_event(host, &raw)) {
            if (translate(host, &raw, event))
                return true;
        } else if (now >= host->next_sweep) {
            sweep(host); // last, so that nobody is timed out whose answer was waiting to be read
        } else {
            link_answer_greetings(host);
            host->services = 0;
            host->socket.drained = false;
            link_host_flush(host);
            return false;
        }
    }
}

void link_host_flush(LinkHost *host)
{
    steady_enet_clock();
    socket_flush(&host->socket);
    collect_totals(host);
}

bool link_host_idle(const LinkHost *host)
{
    PEER_EACH (peer, host->enet)
        if (peer->data || peer->state != ENET_PEER_STATE_DISCONNECTED)
            return false;
    return host->ended.count == 0;
}

void link_host_set_keys(LinkHost *host, const KeyPair *keys)
{
    host->keys = *keys;
}

void link_host_set_timeout(LinkHost *host, double seconds)
{
    host->timeout = seconds > 0 ? seconds : INFINITY;
}

uint16_t link_host_port(const LinkHost *host)
{
    return host->enet->address.port;
}

int link_host_fd(const LinkHost *host)
{
    return host->enet->socket;
}

uint64_t link_host_received(const LinkHost *host)
{
    return host->received;
}

uint64_t link_host_sent(const LinkHost *host)
{
    return host->sent;
}
