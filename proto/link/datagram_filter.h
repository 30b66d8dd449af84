// Looks at a datagram before ENet does, to keep from it what would make it waste memory or time.
#pragma once

#include "common/bytes.h"

#include <enet/enet.h>

typedef enum {
    DATAGRAM_BAD,
    DATAGRAM_CONNECT, // asks for a new connection
    DATAGRAM_TRAFFIC,
} DatagramKind;

// With a `server`, data is also bad if it is far ahead of what its peer has delivered.
DatagramKind datagram_classify(Bytes datagram, const ENetHost *server);
