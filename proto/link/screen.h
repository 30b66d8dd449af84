// Looks at a datagram before ENet does, to keep from it what would make it waste memory.
#pragma once

#include "common/bytes.h"

typedef enum {
    DATAGRAM_BAD,
    DATAGRAM_CALL, // asks for a new connection
    DATAGRAM_TRAFFIC,
} DatagramKind;

DatagramKind screen_datagram(Bytes datagram);
