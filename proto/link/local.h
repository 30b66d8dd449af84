// What a host (host.c) and its links (link.c) know of each other.
#pragma once

#include "proto/link/admission.h"
#include "proto/link/frame.h"
#include "proto/link/outage.h"
#include "proto/link/pacer.h"
#include "proto/link/socket.h"

#include <enet/enet.h>

enum {
    LINK_VERSION_WORD = 0x46460001, // "FF" and the version, in ENet's connect word
};

typedef enum {
    LINK_CONNECTING, // a client's, until ENet has connected
    LINK_SHAKING,
    LINK_OPEN,
    LINK_CLOSING,
    LINK_ENDED,
} LinkState;

struct Link {
    LinkHost *host;
    ENetPeer *peer; // NULL once ended
    LinkState state;
    double state_since;
    bool reported; // the host's owner knows of it, and is owed a LINK_CLOSED
    CloseReason reason;
    uint32_t address;
    PublicKey peer_key;
    // A server's, until it answers: the handshake's first message, and whether that has come.
    uint8_t greeting[LINK_KEY_SIZE];
    bool greeted, answered;
    Handshake handshake;
    FrameCipher sending, receiving;
    Pacer pacer;
    OutageWatch outage;
    void *owner;
};

struct LinkHost {
    ENetHost *enet;
    Socket socket;
    bool listening;
    KeyPair keys;
    bool (*trust)(void *context, const PublicKey *server_key);
    void *trust_context;
    Admission admission;
    int max_links, link_count;
    double timeout; // seconds, perhaps infinite
    double now, next_sweep;
    int services; // since a poll last returned false
    uint64_t received, sent;
    ARRAY(Link *) greeted; // waiting for their answer, the next first
    Bucket answer_allowance;
    ARRAY(Link *) ended;     // waiting for their LINK_CLOSED
    Link *lent_link;         // what the last event points to
    ENetPacket *lent_packet; // likewise
};

// The link belongs to the peer until link_end, and then to the host's list of ended links.
Link *link_create(LinkHost *host, ENetPeer *peer);
void link_destroy(Link *link);
// ENet has connected: starts the handshake.
void link_begin(Link *link);
// Answers as many of the host's greeted links as there is time for.
void link_answer_greetings(LinkHost *host);
// True if the packet gave an event, which may point into it.
bool link_receive(Link *link, Channel channel, ENetPacket *packet, LinkEvent *event);
// Closes or ends a link that has run out of time.
void link_check_time(Link *link);
// Moves its deadlines back by a time in which the host was not polled.
void link_excuse(Link *link, double seconds);
// Ends it at once, with one datagram to the peer. A link that was closing keeps its own reason.
void link_end(Link *link, CloseReason reason);
