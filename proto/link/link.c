// One link's life: calling, shaking hands, carrying packets, closing.
#include "proto/link/local.h"

#include "common/log.h"
#include "proto/keys.h"

#include <sodium.h>
#include <string.h>

enum {
    // ENet resends after the round trip plus four times its variance. On a steady path that is so
    // soon that any pause at the other end has a whole window sent twice.
    LEAST_VARIANCE_MS = 12,
    LEAST_VARIANCE_DIVISOR = 8, // of the round trip
    // Far above the pacer's window, so that ENet's one queue never holds a control packet back.
    ENET_WINDOW = 1 * MIB,
};

static const char prologue[] = "Farfield link 1";
static const double connecting_seconds = 5;
static const double shaking_seconds = 10;
static const double closing_seconds = 2;
// An answer takes a fifth of a millisecond, so a rush of calls would hold up everybody's packets.
// At this rate the most calls that a host can have are answered within their time.
static const Rate answer_rate = {.per_second = 500, .burst = 32};

static void enter_state(Link *link, LinkState state)
{
    link->state = state;
    link->state_since = link->host->now;
}

static double measured_round_trip(const ENetPeer *peer)
{
    return MAX(peer->roundTripTime, 1) / 1000.0;
}

Link *link_create(LinkHost *host, ENetPeer *peer)
{
    Link *link = NEW(Link);
    *link = (Link){
        .host = host, .peer = peer, .address = peer->address.host, .reported = !host->listening};
    enter_state(link, LINK_CONNECTING);
    peer->data = link;
    host->link_count++;
    outage_watch_start(&link->outage, peer, host->now);
    return link;
}

void link_destroy(Link *link)
{
    if (link)
        sodium_memzero(link, sizeof *link);
    free(link);
}

static bool queue_packet(Link *link, Channel channel, ENetPacket *packet)
{
    ENetPeer *peer = link->peer;
    // ENet rewrites both as it runs.
    peer->windowSize = ENET_WINDOW;
    enet_uint32 least = MAX(LEAST_VARIANCE_MS, peer->roundTripTime / LEAST_VARIANCE_DIVISOR);
    peer->roundTripTimeVariance = MAX(peer->roundTripTimeVariance, least);
    if (packet && enet_peer_send(peer, (enet_uint8)channel, packet) == 0)
        return true;
    enet_packet_destroy(packet);
    return false;
}

static void send_handshake(Link *link)
{
    uint8_t message[NOISE_MAX_MESSAGE];
    size_t size = handshake_write(&link->handshake, message);
    if (size == 0 || !queue_packet(link, CHANNEL_CONTROL,
                                   enet_packet_create(message, size, ENET_PACKET_FLAG_RELIABLE)))
        link_close(link, CLOSE_BAD_MESSAGE);
}

static void start_handshake(Link *link)
{
    KeyPair ephemeral;
    key_pair_generate(&ephemeral);
    handshake_start(&link->handshake, !link->host->listening,
                    (Bytes){(const uint8_t *)prologue, sizeof prologue - 1}, &link->host->keys,
                    &ephemeral);
    sodium_memzero(&ephemeral, sizeof ephemeral);
}

void link_begin(Link *link)
{
    // ENet's throttle would drop movement whenever the round trip rises. The pacer does its job.
    link->peer->packetThrottle = ENET_PEER_PACKET_THROTTLE_SCALE;
    link->peer->packetThrottleDeceleration = 0;

    enter_state(link, LINK_SHAKING);
    if (link->host->listening)
        return;
    start_handshake(link);
    send_handshake(link);
}

static void take_greeting(Link *link, Channel channel, Bytes message)
{
    if (link->greeted || channel != CHANNEL_CONTROL || message.size != sizeof link->greeting) {
        link_close(link, CLOSE_BAD_MESSAGE);
        return;
    }
    memcpy(link->greeting, message.data, message.size);
    link->greeted = true;
    ARRAY_PUSH(&link->host->greeted, link);
}

static void leave_greeted(Link *link)
{
    LinkHost *host = link->host;
    size_t kept = 0;
    ARRAY_EACH (other, &host->greeted)
        if (*other != link)
            host->greeted.items[kept++] = *other;
    host->greeted.count = kept;
}

void link_answer_greetings(LinkHost *host)
{
    while (host->greeted.count > 0 &&
           bucket_take(&host->answer_allowance, answer_rate, 1, host->now)) {
        Link *link = host->greeted.items[0];
        leave_greeted(link);
        link->answered = true;
        if (link->state != LINK_SHAKING)
            continue;
        start_handshake(link);
        if (handshake_read(&link->handshake, (Bytes){link->greeting, sizeof link->greeting}))
            send_handshake(link);
        else
            link_close(link, CLOSE_BAD_MESSAGE);
    }
}

// True if that opened the link.
static bool continue_handshake(Link *link, Channel channel, Bytes message)
{
    const LinkHost *host = link->host;
    if (channel == CHANNEL_MOTION)
        return false; // it overtook the handshake's last message
    if (host->listening && !link->answered) {
        take_greeting(link, channel, message);
        return false;
    }
    if (channel != CHANNEL_CONTROL || !handshake_read(&link->handshake, message))
        link_close(link, CLOSE_BAD_MESSAGE);
    else if (host->trust && !host->trust(host->trust_context, &link->handshake.peer))
        link_close(link, CLOSE_UNTRUSTED);
    else if (!handshake_is_done(&link->handshake))
        send_handshake(link);
    if (link->state != LINK_SHAKING || !handshake_is_done(&link->handshake))
        return false;

    link->peer_key = link->handshake.peer;
    handshake_split(&link->handshake, &link->sending.key, &link->receiving.key);
    pacer_start(&link->pacer, measured_round_trip(link->peer), host->now);
    link->reported = true;
    enter_state(link, LINK_OPEN);
    return true;
}

static size_t size_limit(Channel channel, bool to_server)
{
    if (channel == CHANNEL_MOTION)
        return LINK_MAX_UNRELIABLE;
    return to_server ? LINK_MAX_TO_SERVER : LINK_MAX_TO_CLIENT;
}

bool link_receive(Link *link, Channel channel, ENetPacket *packet, LinkEvent *event)
{
    if (link->state == LINK_SHAKING) {
        *event = (LinkEvent){.type = LINK_OPENED, .link = link};
        return continue_handshake(link, channel, (Bytes){packet->data, packet->dataLength});
    }
    if (link->state != LINK_OPEN)
        return false;
    *event = (LinkEvent){.type = LINK_PACKET, .link = link, .channel = channel};
    if (packet->dataLength <= size_limit(channel, link->host->listening) + FRAME_OVERHEAD &&
        frame_open(&link->receiving, channel, packet->data, packet->dataLength, &event->packet))
        return true;
    // ENet has acknowledged a reliable packet, so the true one will never come.
    if (channel != CHANNEL_MOTION)
        link_close(link, CLOSE_BAD_MESSAGE);
    return false;
}

// Also called for what is still queued when the peer is reset.
static void on_packet_done(ENetPacket *packet)
{
    Link *link = packet->userData;
    pacer_delivered(&link->pacer, packet->dataLength, measured_round_trip(link->peer),
                    link->host->now);
}

void link_send(Link *link, Channel channel, Bytes packet)
{
    if (link->state != LINK_OPEN)
        return;
    if (packet.size > size_limit(channel, !link->host->listening)) {
        log_error("a packet of %zu bytes is too large for channel %d", packet.size, (int)channel);
        link_close(link, CLOSE_BAD_MESSAGE);
        return;
    }
    bool reliable = channel != CHANNEL_MOTION;
    ENetPacket *frame = enet_packet_create(NULL, packet.size + FRAME_OVERHEAD,
                                           reliable ? ENET_PACKET_FLAG_RELIABLE : 0);
    if (frame)
        frame_seal(&link->sending, channel, packet, frame->data);
    // It fails if the peer has just gone, and then the reason is on its way as an event.
    if (queue_packet(link, channel, frame) && reliable) {
        frame->userData = link;
        frame->freeCallback = on_packet_done;
        pacer_sent(&link->pacer, frame->dataLength, link->host->now);
    }
}

void link_flush(Link *link)
{
    if (link->state == LINK_OPEN)
        socket_flush_peer(&link->host->socket, link->peer);
}

void link_close(Link *link, CloseReason reason)
{
    if (link->state >= LINK_CLOSING)
        return;
    link->reason = reason;
    enter_state(link, LINK_CLOSING);
    enet_peer_disconnect_later(link->peer, reason);
}

void link_end(Link *link, CloseReason reason)
{
    LinkHost *host = link->host;
    if (link->state != LINK_CLOSING)
        link->reason =
            link->state == LINK_CONNECTING && reason == CLOSE_LOST ? CLOSE_NO_ANSWER : reason;
    socket_disconnect(&host->socket, link->peer, link->reason);
    if (link->greeted && !link->answered)
        leave_greeted(link);
    link->peer->data = NULL;
    link->peer = NULL;
    enter_state(link, LINK_ENDED);
    host->link_count--;
    if (host->listening)
        admission_leave(&host->admission, link->address);
    ARRAY_PUSH(&host->ended, link);
}

void link_check_time(Link *link)
{
    const LinkHost *host = link->host;
    double age = host->now - link->state_since;
    bool heard = outage_watch_update(&link->outage, link->peer, host->timeout, host->now);
    if (link->state == LINK_SHAKING && age > shaking_seconds)
        link_end(link, host->listening ? CLOSE_TOO_SLOW : CLOSE_LOST);
    else if ((link->state == LINK_CONNECTING && age > connecting_seconds) ||
             (link->state == LINK_OPEN && !heard) ||
             (link->state == LINK_CLOSING && age > closing_seconds))
        link_end(link, CLOSE_LOST);
}

void link_excuse(Link *link, double seconds)
{
    link->state_since += seconds;
    link->outage.heard_at += seconds;
}

size_t link_queued(const Link *link)
{
    return link->pacer.queued;
}

size_t link_bulk_room(const Link *link)
{
    return link->state == LINK_OPEN ? pacer_room(&link->pacer, link->host->now) : 0;
}

const PublicKey *link_peer_key(const Link *link)
{
    return &link->peer_key;
}

uint32_t link_peer_address(const Link *link)
{
    return link->address;
}

double link_round_trip(const Link *link)
{
    return link->peer ? measured_round_trip(link->peer) : 0;
}

void link_set_owner(Link *link, void *owner)
{
    link->owner = owner;
}

void *link_owner(const Link *link)
{
    return link->owner;
}
