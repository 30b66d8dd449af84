// Seals and opens the packets of an open link: a nonce, the ciphertext and a tag.
#pragma once

#include "proto/link/noise.h"

enum {
    FRAME_HEADER_SIZE = 8,
    FRAME_OVERHEAD = FRAME_HEADER_SIZE + NOISE_TAG_SIZE,
};

// One direction of a link. The counts start at zero.
typedef struct {
    CipherKey key;
    uint64_t next[CHANNEL_COUNT];
} FrameCipher;

// Writes packet.size + FRAME_OVERHEAD bytes.
void frame_seal(FrameCipher *cipher, Channel channel, Bytes packet, uint8_t *frame);
// Decrypts in place. False, with the cipher unchanged, if the frame is altered, cut short, replayed
// or from another channel, or if a reliable channel has skipped one.
bool frame_open(FrameCipher *cipher, Channel channel, uint8_t *frame, size_t size, Bytes *packet);
