// A bad network on loopback: a UDP relay in front of a server, on a thread of its own.
//
// Each client gets a path of its own in each direction. The creator destroys the relay.
#pragma once

#include "common/bytes.h"

typedef struct Relay Relay;

typedef struct {
    uint16_t server_port;
    uint64_t seed;
    // These hold for each direction.
    double delay;            // seconds
    double loss;             // a share of the datagrams, like the next two
    double reordering;       // held back, so that later ones overtake
    double duplication;      // delivered twice
    double bytes_per_second; // zero for no limit; IP and UDP headers count
    size_t queue_bytes;      // waiting for the limit; more is dropped
    bool capture;
    // Called on the relay's thread. May change the datagram, and returns its size: zero drops it.
    size_t (*tamper)(void *context, bool to_server, uint8_t *datagram, size_t size);
    void *context;
} RelayDesc;

// A round trip of 150 ms, 5% loss each way, reordering, duplicates and 1 Mbit/s, behind the kind
// of queue that lets a careless sender build up seconds of delay.
RelayDesc relay_bad_link(uint16_t server_port, uint64_t seed);

// Aborts if there is no socket to be had.
Relay *relay_create(const RelayDesc *desc);
void relay_destroy(Relay *relay);

uint16_t relay_port(const Relay *relay);

typedef struct {
    size_t bytes;         // offered, in both directions
    size_t longest_queue; // bytes
} RelayStats;

RelayStats relay_stats(Relay *relay);
// Whether the text is among the captured bytes.
bool relay_saw(Relay *relay, const char *text);

// A UDP socket on 127.0.0.1 that does not block. It sends to `peer_port`, unless that is zero.
int loopback_socket(uint16_t peer_port);
uint16_t loopback_port(int fd);
