#include "proto/link/frame.h"

#include <endian.h>
#include <string.h>

// The channel is the nonce's top byte, so that channels can share a key and count on their own.
enum {
    COUNT_BITS = 56,
};

static uint64_t first_nonce(Channel channel)
{
    return (uint64_t)channel << COUNT_BITS;
}

void frame_seal(FrameCipher *cipher, Channel channel, Bytes packet, uint8_t *frame)
{
    uint64_t nonce = first_nonce(channel) + cipher->next[channel]++;
    uint64_t header = htole64(nonce);
    memcpy(frame, &header, FRAME_HEADER_SIZE);
    noise_encrypt(&cipher->key, nonce, (Bytes){0}, packet, frame + FRAME_HEADER_SIZE);
}

bool frame_open(FrameCipher *cipher, Channel channel, uint8_t *frame, size_t size, Bytes *packet)
{
    if (size < FRAME_OVERHEAD)
        return false;
    uint64_t header;
    memcpy(&header, frame, FRAME_HEADER_SIZE);
    uint64_t nonce = le64toh(header);
    uint64_t count = nonce - first_nonce(channel);
    bool in_order =
        channel == CHANNEL_MOTION ? count >= cipher->next[channel] : count == cipher->next[channel];
    if (nonce >> COUNT_BITS != channel || !in_order)
        return false;

    uint8_t *body = frame + FRAME_HEADER_SIZE;
    Bytes sealed = {body, size - FRAME_HEADER_SIZE};
    if (!noise_decrypt(&cipher->key, nonce, (Bytes){0}, sealed, body))
        return false;
    cipher->next[channel] = count + 1;
    *packet = (Bytes){body, size - FRAME_OVERHEAD};
    return true;
}
