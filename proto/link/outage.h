// Carries a link through a time in which its peer acknowledges nothing.
//
// ENet alone would not: it doubles the wait before each resend, so its first try after an outage
// can come as late again, and it takes the stale acknowledgements that follow for the round trip.
#pragma once

#include <enet/enet.h>
#include <stdbool.h>

// Part of a link, and on its thread. It holds nothing to free.
typedef struct {
    double heard_at;                        // when an acknowledgement was last noticed
    enet_uint32 acknowledged_at;            // that acknowledgement, by ENet's clock
    enet_uint32 round_trip_ms, variance_ms; // as they were then
    bool probing;
} OutageWatch;

// Takes the decision that the peer is lost away from ENet.
void outage_watch_start(OutageWatch *watch, ENetPeer *peer, double now);
// Call it several times a second, after reading the socket. False once the peer has been silent for
// longer than an outage of `timeout` seconds could explain.
bool outage_watch_update(OutageWatch *watch, ENetPeer *peer, double timeout, double now);
