#include "proto/link/outage.h"

#include "common/util.h"

enum {
    PROBE_MS = 200, // between pings to a silent peer
};

// A quiet link is pinged every half second, so a silence can be that much older than its outage.
// It also outlasts it, by the wait for a probe and the probe's round trip.
static const double silence_margin_seconds = 1.5;
static const double probe_after_seconds = 1;

// The list's node is a command's first member.
#define UNACKNOWLEDGED_EACH(command, peer)                                                  \
    for (ENetOutgoingCommand *command = (void *)(peer)->sentReliableCommands.sentinel.next; \
         (void *)command != &(peer)->sentReliableCommands.sentinel;                         \
         command = (void *)command->outgoingCommandList.next)

void outage_watch_start(OutageWatch *watch, ENetPeer *peer, double now)
{
    *watch = (OutageWatch){.heard_at = now};
    enet_peer_timeout(peer, 0, UINT32_MAX, UINT32_MAX);
}

static void resend_within(ENetPeer *peer, ENetOutgoingCommand *command, enet_uint32 milliseconds)
{
    command->roundTripTimeout = MIN(command->roundTripTimeout, milliseconds);
    peer->nextTimeout = peer->host->serviceTime;
}

// One ping is repeated at a steady pace. Data goes on backing off, to spare a congested path.
static void probe(ENetPeer *peer)
{
    UNACKNOWLEDGED_EACH (command, peer) {
        if ((command->command.header.command & ENET_PROTOCOL_COMMAND_MASK) ==
            ENET_PROTOCOL_COMMAND_PING) {
            resend_within(peer, command, PROBE_MS);
            return;
        }
    }
    enet_peer_ping(peer);
}

static void recover(const OutageWatch *watch, ENetPeer *peer)
{
    peer->roundTripTime = watch->round_trip_ms;
    peer->roundTripTimeVariance = watch->variance_ms;
    UNACKNOWLEDGED_EACH (command, peer)
        resend_within(peer, command, watch->round_trip_ms + 4 * watch->variance_ms);
}

bool outage_watch_update(OutageWatch *watch, ENetPeer *peer, double timeout, double now)
{
    if (peer->lastReceiveTime != watch->acknowledged_at) {
        if (watch->probing)
            recover(watch, peer);
        *watch = (OutageWatch){.heard_at = now,
                               .acknowledged_at = peer->lastReceiveTime,
                               .round_trip_ms = peer->roundTripTime,
                               .variance_ms = peer->roundTripTimeVariance};
    }
    double silence = now - watch->heard_at;
    // Before the first acknowledgement there is no round trip to judge by.
    watch->probing =
        watch->acknowledged_at && silence > probe_after_seconds + 2 * watch->round_trip_ms / 1000.0;
    if (watch->probing)
        probe(peer);
    return silence <= timeout + silence_margin_seconds;
}
