// Makes a server that listens on every address answer each peer from the one that it called.
//
// Left alone, the system picks the address by its routes, and both ENet and firewalls drop an
// answer from another. ENet has no option for this, so the module defines the two functions through
// which ENet uses its socket, and the dynamic linker prefers them to the library's.
#pragma once

#include <enet/enet.h>

// Its creator destroys it, before the host. It belongs to the host's thread.
typedef struct ReplyAddresses ReplyAddresses;

// NULL, which the others accept, for a host that is bound to one address.
ReplyAddresses *reply_addresses_create(ENetHost *host);
void reply_addresses_destroy(ReplyAddresses *replies);

// The datagram that the host has just received is a call, which will get this peer's place.
void reply_addresses_note_call(ReplyAddresses *replies, const ENetPeer *peer);
