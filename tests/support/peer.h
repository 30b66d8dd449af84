// One end of one link on loopback, sending whatever a test likes: a client or a server that need
// not keep the rules. Anything unexpected fails the test. Its creator destroys it.
#pragma once

#include "proto/link.h"
#include "proto/messages.h"

typedef struct {
    LinkHost *host;
    Link *link; // while it is open
    bool closed;
    CloseReason reason;
    Buffer packet; // the latest, and what is unread of it
    Wire unread;
} Peer;

// Waits until the link is open.
Peer *peer_connect(uint16_t port);
// Also says hello, with the `low` preset's view, and waits for the welcome.
Peer *peer_join(uint16_t port, const char *name);
Peer *peer_listen(void);
void peer_destroy(Peer *peer);

Message peer_hello(const char *name);
// Both do nothing once the link is closed.
void peer_send(Peer *peer, Message message);
void peer_send_bytes(Peer *peer, Bytes packet);

// Waits a moment for the link, and throws away what came.
void peer_serve(Peer *peer);
// Skips other messages. The result lasts until the next call.
Message peer_await(Peer *peer, MessageType type);
CloseReason peer_await_close(Peer *peer);
