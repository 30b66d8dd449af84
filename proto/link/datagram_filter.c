#include "proto/link/datagram_filter.h"

#include "proto/link/frame.h"

#include <string.h>

enum {
    LEAST_FRAGMENT = ENET_PROTOCOL_MINIMUM_MTU / 2,
    FARTHEST_AHEAD = 512, // reliable commands
};

// Zero for the commands that no link sends. Among them are unreliable fragments, which ENet counts
// against a peer for ever once it discards them.
static const uint8_t command_sizes[ENET_PROTOCOL_COMMAND_MASK + 1] = {
    [ENET_PROTOCOL_COMMAND_ACKNOWLEDGE] = sizeof(ENetProtocolAcknowledge),
    [ENET_PROTOCOL_COMMAND_CONNECT] = sizeof(ENetProtocolConnect),
    [ENET_PROTOCOL_COMMAND_VERIFY_CONNECT] = sizeof(ENetProtocolVerifyConnect),
    [ENET_PROTOCOL_COMMAND_DISCONNECT] = sizeof(ENetProtocolDisconnect),
    [ENET_PROTOCOL_COMMAND_PING] = sizeof(ENetProtocolPing),
    [ENET_PROTOCOL_COMMAND_SEND_RELIABLE] = sizeof(ENetProtocolSendReliable),
    [ENET_PROTOCOL_COMMAND_SEND_UNRELIABLE] = sizeof(ENetProtocolSendUnreliable),
    [ENET_PROTOCOL_COMMAND_SEND_FRAGMENT] = sizeof(ENetProtocolSendFragment),
    [ENET_PROTOCOL_COMMAND_BANDWIDTH_LIMIT] = sizeof(ENetProtocolBandwidthLimit),
    [ENET_PROTOCOL_COMMAND_THROTTLE_CONFIGURE] = sizeof(ENetProtocolThrottleConfigure),
};

// ENet bounds a peer's waiting data but not its bookkeeping: it would keep any number of empty
// packets, and a bit for each of a million fragments announced for a packet of one byte.
static bool carries_sound_data(const ENetProtocol *command, size_t *size)
{
    switch (command->header.command & ENET_PROTOCOL_COMMAND_MASK) {
    case ENET_PROTOCOL_COMMAND_SEND_RELIABLE:
        *size = ENET_NET_TO_HOST_16(command->sendReliable.dataLength);
        return *size >= FRAME_HEADER_SIZE;
    case ENET_PROTOCOL_COMMAND_SEND_UNRELIABLE:
        *size = ENET_NET_TO_HOST_16(command->sendUnreliable.dataLength);
        return *size >= FRAME_HEADER_SIZE;
    case ENET_PROTOCOL_COMMAND_SEND_FRAGMENT: {
        uint32_t fragments = ENET_NET_TO_HOST_32(command->sendFragment.fragmentCount);
        uint32_t total = ENET_NET_TO_HOST_32(command->sendFragment.totalLength);
        *size = ENET_NET_TO_HOST_16(command->sendFragment.dataLength);
        return fragments > 0 && fragments <= total / LEAST_FRAGMENT;
    }
    default:
        *size = 0;
        return true;
    }
}

// ENet keeps what comes early in a sorted list, and walks it for each arrival. What is dropped here
// goes unacknowledged, and so is sent again when its turn is nearer.
static bool is_too_early(const ENetProtocolCommandHeader *header, const ENetPeer *peer)
{
    if (!peer || header->channelID >= peer->channelCount)
        return false;
    int16_t ahead = (int16_t)(ENET_NET_TO_HOST_16(header->reliableSequenceNumber) -
                              peer->channels[header->channelID].incomingReliableSequenceNumber);
    int kind = header->command & ENET_PROTOCOL_COMMAND_MASK;
    if (kind == ENET_PROTOCOL_COMMAND_SEND_UNRELIABLE)
        return ahead > 0;
    return (kind == ENET_PROTOCOL_COMMAND_SEND_RELIABLE ||
            kind == ENET_PROTOCOL_COMMAND_SEND_FRAGMENT) &&
           ahead > FARTHEST_AHEAD;
}

DatagramKind datagram_classify(Bytes datagram, const ENetHost *server)
{
    uint16_t word;
    if (datagram.size < sizeof word)
        return DATAGRAM_BAD;
    memcpy(&word, datagram.data, sizeof word);
    word = ENET_NET_TO_HOST_16(word);
    size_t at =
        word & ENET_PROTOCOL_HEADER_FLAG_SENT_TIME ? sizeof(ENetProtocolHeader) : sizeof word;
    if (word & ENET_PROTOCOL_HEADER_FLAG_COMPRESSED || at >= datagram.size)
        return DATAGRAM_BAD;

    size_t peer_id = word & ENET_PROTOCOL_MAXIMUM_PEER_ID;
    const ENetPeer *peer = server && peer_id < server->peerCount ? &server->peers[peer_id] : NULL;
    bool from_stranger = peer_id == ENET_PROTOCOL_MAXIMUM_PEER_ID;
    if (from_stranger &&
        (datagram.data[at] & ENET_PROTOCOL_COMMAND_MASK) != ENET_PROTOCOL_COMMAND_CONNECT)
        return DATAGRAM_BAD;
    while (at < datagram.size) {
        size_t size = command_sizes[datagram.data[at] & ENET_PROTOCOL_COMMAND_MASK], data_size;
        if (size == 0 || size > datagram.size - at)
            return DATAGRAM_BAD;
        ENetProtocol command = {0};
        memcpy(&command, datagram.data + at, size);
        if (!carries_sound_data(&command, &data_size) || is_too_early(&command.header, peer))
            return DATAGRAM_BAD;
        at += size + data_size;
    }
    if (at != datagram.size)
        return DATAGRAM_BAD;
    return from_stranger ? DATAGRAM_CONNECT : DATAGRAM_TRAFFIC;
}
