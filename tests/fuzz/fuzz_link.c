// What a stranger can send before any message: datagrams, handshakes and frames.
#include "proto/link/datagram_filter.h"
#include "proto/link/frame.h"
#include "tests/fuzz/fuzz.h"

#include <sodium.h>
#include <string.h>

// For each message of one handshake: its reader just before it, and the true message.
static Handshake readers[NOISE_MESSAGE_COUNT];
static uint8_t messages[NOISE_MESSAGE_COUNT][NOISE_MAX_MESSAGE];
static size_t sizes[NOISE_MESSAGE_COUNT];

static const FrameCipher first_cipher = {.key = {{1}}};
static uint8_t true_frame[8 + FRAME_OVERHEAD];

// The same in every run, so that a corpus keeps its meaning.
static KeyPair fixed_keys(int number)
{
    KeyPair keys = {.secret = {[1] = (uint8_t)number}};
    crypto_scalarmult_base(keys.public_key.bytes, keys.secret);
    return keys;
}

static void seed_datagram(void)
{
    struct ENET_PACKED {
        uint16_t peer;
        ENetProtocolPing ping;
        ENetProtocolSendFragment fragment;
    } datagram = {.ping.header.command = ENET_PROTOCOL_COMMAND_PING,
                  .fragment = {.header.command = ENET_PROTOCOL_COMMAND_SEND_FRAGMENT,
                               .fragmentCount = htonl(2),
                               .totalLength = htonl(2000)}};
    fuzz_add_seed((Bytes){(const uint8_t *)&datagram, sizeof datagram});
}

void fuzz_start(void)
{
    FUZZ_REQUIRE(sodium_init() >= 0);
    Handshake sides[2];
    for (int i = 0; i < 2; i++) {
        KeyPair own = fixed_keys(i + 1), ephemeral = fixed_keys(i + 3);
        handshake_start(&sides[i], i == 0, (Bytes){0}, &own, &ephemeral);
    }
    for (int i = 0; i < NOISE_MESSAGE_COUNT; i++) {
        sizes[i] = handshake_write(&sides[i % 2], messages[i]);
        readers[i] = sides[1 - i % 2];
        FUZZ_REQUIRE(handshake_read(&sides[1 - i % 2], (Bytes){messages[i], sizes[i]}));
        fuzz_add_seed((Bytes){messages[i], sizes[i]});
    }
    FrameCipher cipher = first_cipher;
    frame_seal(&cipher, CHANNEL_MOTION, (Bytes){messages[0], 8}, true_frame);
    fuzz_add_seed((Bytes){true_frame, sizeof true_frame});
    seed_datagram();
}

void fuzz_one(Bytes input)
{
    static ENetChannel channels[CHANNEL_COUNT];
    static ENetPeer peers[2] = {{.channels = channels, .channelCount = CHANNEL_COUNT}};
    static ENetHost server = {.peers = peers, .peerCount = COUNT_OF(peers)};
    datagram_classify(input, &server);

    for (int i = 0; i < NOISE_MESSAGE_COUNT; i++) {
        Handshake reader = readers[i];
        if (!handshake_read(&reader, input))
            continue;
        // Anybody may start a handshake. The rest cannot be forged.
        FUZZ_REQUIRE(i == 0 || bytes_equal(input, (Bytes){messages[i], sizes[i]}));
        uint8_t answer[NOISE_MAX_MESSAGE];
        handshake_write(&reader, answer);
    }

    for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
        FrameCipher cipher = first_cipher;
        Blob *frame = blob_create(input);
        if (frame_open(&cipher, channel, frame->data, frame->size, &(Bytes){0}))
            FUZZ_REQUIRE(channel == CHANNEL_MOTION &&
                         bytes_equal(input, (Bytes){true_frame, sizeof true_frame}));
        blob_release(frame);
    }
}
