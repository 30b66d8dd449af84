#include "tests/support/peer.h"

#include "common/clock.h"
#include "common/text.h"
#include "proto/keys.h"
#include "tests/support/process.h"

#include <poll.h>

enum {
    WAIT_MS = 10,
};

static Peer *peer_create(LinkHost *host, const Error *error)
{
    if (!host)
        process_fail("%s", error->message);
    Peer *peer = NEW(Peer);
    peer->host = host;
    return peer;
}

// False, after a short wait, if there was none.
static bool take_event(Peer *peer)
{
    LinkEvent event;
    if (!link_host_poll(peer->host, clock_now(), &event)) {
        poll(&(struct pollfd){link_host_fd(peer->host), POLLIN, 0}, 1, WAIT_MS);
        return false;
    }
    peer->closed = event.type == LINK_CLOSED;
    peer->link = peer->closed ? NULL : event.link;
    peer->reason = event.reason;
    peer->packet.count = 0;
    if (event.type == LINK_PACKET)
        buffer_append(&peer->packet, event.packet.data, event.packet.size);
    peer->unread = wire_reader(buffer_bytes(&peer->packet));
    return true;
}

static void require_not_closed(const Peer *peer)
{
    if (peer->closed)
        process_fail("the link closed: %s", close_reason_text(peer->reason));
}

Peer *peer_connect(uint16_t port)
{
    Error error;
    LinkConnectDesc desc = {.host = "127.0.0.1", .port = port};
    key_pair_generate(&desc.keys);
    Peer *peer = peer_create(link_host_connect(&desc, clock_now(), &error), &error);
    for (; !peer->link; take_event(peer))
        require_not_closed(peer);
    return peer;
}

Message peer_hello(const char *name)
{
    const Preset *low = &presets[QUALITY_LOW];
    Message message = {MESSAGE_HELLO, .hello = {.version = PROTOCOL_VERSION}};
    message.hello.view = view_doubling(low->near, low->ring, low->reach);
    text_copy(message.hello.name, sizeof message.hello.name, name);
    return message;
}

Peer *peer_join(uint16_t port, const char *name)
{
    Peer *peer = peer_connect(port);
    peer_send(peer, peer_hello(name));
    peer_await(peer, MESSAGE_WELCOME);
    return peer;
}

Peer *peer_listen(void)
{
    Error error;
    LinkListenDesc desc = {.address = "127.0.0.1", .max_links = 1, .max_per_address = 1};
    key_pair_generate(&desc.keys);
    return peer_create(link_host_listen(&desc, &error), &error);
}

void peer_destroy(Peer *peer)
{
    link_host_destroy(peer->host, CLOSE_LEFT);
    ARRAY_FREE(&peer->packet);
    free(peer);
}

void peer_send_bytes(Peer *peer, Bytes packet)
{
    if (peer->link)
        link_send(peer->link, CHANNEL_CONTROL, packet);
    link_host_flush(peer->host);
}

void peer_send(Peer *peer, Message message)
{
    Buffer packet = {0};
    message_write(&packet, &message);
    peer_send_bytes(peer, buffer_bytes(&packet));
    ARRAY_FREE(&packet);
}

void peer_serve(Peer *peer)
{
    while (take_event(peer))
        continue;
}

Message peer_await(Peer *peer, MessageType type)
{
    for (Message message;; take_event(peer)) {
        while (message_read(&peer->unread, &message))
            if (message.type == type)
                return message;
        require_not_closed(peer);
    }
}

CloseReason peer_await_close(Peer *peer)
{
    while (!peer->closed)
        take_event(peer);
    return peer->reason;
}
