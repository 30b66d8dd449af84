// The encrypted link: Noise_XX_25519_ChaChaPoly_SHA256 over ENet, carrying packets on channels.
//
// A host and its links belong to one thread at a time.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

enum {
    LINK_DEFAULT_PORT = 24816,
    LINK_KEY_SIZE = 32,
    LINK_MAX_PEERS = 4095,
    LINK_DEFAULT_TIMEOUT_SECONDS = 10,
    // Plaintext bytes in one packet.
    LINK_MAX_TO_CLIENT = 256 * KIB,
    LINK_MAX_TO_SERVER = 4 * KIB,
    LINK_MAX_UNRELIABLE = 1200,
};

typedef struct {
    uint8_t bytes[LINK_KEY_SIZE];
} PublicKey;

typedef struct {
    PublicKey public_key;
    uint8_t secret[LINK_KEY_SIZE];
} KeyPair;

typedef enum {
    CHANNEL_CONTROL, // reliable and ordered: everything small that must not wait for terrain
    CHANNEL_TERRAIN, // reliable and ordered: bulk, paced by link_bulk_room
    CHANNEL_MOTION,  // unreliable: a packet older than the newest is dropped
    CHANNEL_COUNT,
} Channel;

// Why a link ended. It travels in ENet's disconnect word, so the numbers are part of the protocol.
typedef enum {
    CLOSE_LOST, // no reason came: a time-out
    CLOSE_LEFT,
    CLOSE_SHUTDOWN,
    CLOSE_FULL,
    CLOSE_BANNED,
    CLOSE_WRONG_PASSWORD,
    CLOSE_NAME_TAKEN,
    CLOSE_BAD_NAME,
    CLOSE_WRONG_VERSION,
    CLOSE_NOT_ALLOWED, // not on the allowlist
    CLOSE_KICKED,
    CLOSE_REPLACED, // the same player joined again
    CLOSE_TOO_MANY, // connections from one address
    CLOSE_TOO_FAST, // handshakes, password attempts or messages
    CLOSE_TOO_SLOW, // did not finish joining, or does not read what is sent
    CLOSE_BAD_MESSAGE,
    CLOSE_UNTRUSTED, // the client refused the server's key
    CLOSE_NO_ANSWER, // never sent: nobody answered the client's call
} CloseReason;

// In a player's words. Takes any number.
const char *close_reason_text(CloseReason reason);

// A socket with its links. Its creator destroys it.
typedef struct LinkHost LinkHost;
// The host's. Valid from its LINK_OPENED event until the poll after its LINK_CLOSED event.
typedef struct Link Link;

typedef struct {
    const char *address;
    uint16_t port; // zero picks a free one
    KeyPair keys;
    int max_links; // open and opening together
    int max_per_address;
} LinkListenDesc;

typedef struct {
    const char *host; // a name or an IPv4 address
    uint16_t port;
    KeyPair keys;
    // Asked about the server's key before the client reveals its own. NULL trusts any key.
    bool (*trust)(void *context, const PublicKey *server_key);
    void *context;
} LinkConnectDesc;

typedef enum {
    LINK_OPENED, // the handshake is done
    LINK_PACKET,
    LINK_CLOSED, // once for each link that opened, whoever closed it; and for a client's failed
                 // call
} LinkEventType;

typedef struct {
    LinkEventType type;
    Link *link;
    Channel channel;
    Bytes packet; // valid until the next poll
    CloseReason reason;
} LinkEvent;

LinkHost *link_host_listen(const LinkListenDesc *desc, Error *error);
// Starts one link to a server; LINK_OPENED or LINK_CLOSED follows.
LinkHost *link_host_connect(const LinkConnectDesc *desc, double now, Error *error);
// Tells the peers that are left why, as far as one datagram each can.
void link_host_destroy(LinkHost *host, CloseReason reason);

// For a server that binds its port before it has read its key. Call it before the first poll.
void link_host_set_keys(LinkHost *host, const KeyPair *keys);
// The longest outage that its open links outlast; zero for any. Time in which the host itself is
// not polled, as in a process that is stopped, never counts against a peer.
void link_host_set_timeout(LinkHost *host, double seconds);

uint16_t link_host_port(const LinkHost *host);
// Readable when there is something to poll. While there are links, poll every 50 ms regardless.
int link_host_fd(const LinkHost *host);
// True if no link is open, opening or closing, so that only the descriptor needs watching.
bool link_host_idle(const LinkHost *host);
// Never waits. False when there are no more events for now.
bool link_host_poll(LinkHost *host, double now, LinkEvent *event);
// Puts what has been sent on the wire.
void link_host_flush(LinkHost *host);

// Does nothing once the link is closing.
void link_send(Link *link, Channel channel, Bytes packet);
// Gets a link's packets ready for the wire. After many bytes it makes link_host_flush cheaper.
void link_flush(Link *link);
// Delivers what is queued if the peer takes it promptly, then ends the link. No packet events
// follow.
void link_close(Link *link, CloseReason reason);

// Bytes sent reliably and not yet acknowledged.
size_t link_queued(const Link *link);
// How many bytes of bulk to send now: enough to keep the path busy, too few to build a queue in
// which other packets would wait. One packet may overshoot it.
size_t link_bulk_room(const Link *link);

const PublicKey *link_peer_key(const Link *link);
// IPv4, in network byte order.
uint32_t link_peer_address(const Link *link);
double link_round_trip(const Link *link);
// UDP payload bytes that the host has received and sent.
uint64_t link_host_received(const LinkHost *host);
uint64_t link_host_sent(const LinkHost *host);

void link_set_owner(Link *link, void *owner);
void *link_owner(const Link *link);
