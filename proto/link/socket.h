// A host's socket, with what ENet has no option for. The module defines the two functions through
// which ENet uses a socket, and the dynamic linker prefers them to the library's.
//
// - A server that listens on every address answers each peer from the one that it called. Left
//   alone, the system picks the address by its routes, and both ENet and firewalls drop an answer
//   from another.
// - What arrives is not acknowledged until the next flush, and so shares a datagram with the
//   answer.
// - ENet goes through all its places for peers in every call, so it is shown only those that have
//   been needed.
// - A host with many peers sends on a thread of its own.
#pragma once

#include "proto/link/sender.h"

#include <enet/enet.h>
#include <stdbool.h>

// Part of a host, and on its thread.
typedef struct {
    ENetHost *enet;
    ENetPeer *peers; // all of the host's
    size_t peer_count;
    struct in_addr latest;  // to which the latest datagram came
    struct in_addr *called; // by each peer; NULL for a host that is bound to one address
    Sender *sender;         // NULL until there have been many peers
    bool drained;           // socket_read has found nothing more; its caller clears it
} Socket;

void socket_start(Socket *socket, ENetHost *enet, bool listening);
// Call it before the host is destroyed.
void socket_finish(Socket *socket);

// Like enet_host_service without a wait. Positive if there is an event.
int socket_read(Socket *socket, ENetEvent *event);
// Like enet_host_flush.
void socket_flush(Socket *socket);
// The same for one peer, whatever the number of others. The sender gets it with the next flush.
void socket_flush_peer(Socket *socket, ENetPeer *peer);
// Like enet_peer_disconnect_now.
void socket_disconnect(Socket *socket, ENetPeer *peer, enet_uint32 data);

// For ENet's intercept: a place that has never been used, which ENet sees from now on. NULL if it
// sees them all.
ENetPeer *socket_show_another_peer(void);
// Likewise: the datagram just read is a call, which will get this peer's place.
void socket_note_call(const ENetPeer *peer);
