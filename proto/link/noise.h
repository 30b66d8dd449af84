// The Noise_XX_25519_ChaChaPoly_SHA256 handshake and its cipher, over plain bytes with no I/O.
//
//   -> e
//   <- e, ee, s, es
//   -> s, se
//
// The payloads are empty. Everything here is a value that belongs to whoever holds it.
#pragma once

#include "proto/link.h"

enum {
    NOISE_HASH_SIZE = 32,
    NOISE_TAG_SIZE = 16,
    NOISE_MESSAGE_COUNT = 3,
    NOISE_MAX_MESSAGE = 2 * LINK_KEY_SIZE + 2 * NOISE_TAG_SIZE,
};

typedef struct {
    uint8_t bytes[32];
} CipherKey;

// Writes plain.size + NOISE_TAG_SIZE bytes. A key must never see the same nonce twice.
void noise_encrypt(const CipherKey *key, uint64_t nonce, Bytes associated, Bytes plain,
                   uint8_t *sealed);
// Writes sealed.size - NOISE_TAG_SIZE bytes, which may overwrite `sealed` from its start.
bool noise_decrypt(const CipherKey *key, uint64_t nonce, Bytes associated, Bytes sealed,
                   uint8_t *plain);

typedef struct {
    bool initiator;
    int messages; // written and read so far
    KeyPair own, ephemeral;
    PublicKey peer, peer_ephemeral; // `peer` is proven once the message that carries it is read
    uint8_t hash[NOISE_HASH_SIZE], chain[NOISE_HASH_SIZE];
    CipherKey key;
    uint64_t nonce;
} Handshake;

// `ephemeral` must be new for every handshake.
void handshake_start(Handshake *handshake, bool initiator, Bytes prologue, const KeyPair *own,
                     const KeyPair *ephemeral);
bool handshake_is_done(const Handshake *handshake);
// Returns the message's size, or zero if it is not our turn or the peer's key is degenerate.
size_t handshake_write(Handshake *handshake, uint8_t message[NOISE_MAX_MESSAGE]);
// After a failure the handshake is of no further use.
bool handshake_read(Handshake *handshake, Bytes message);
// Gives the transport keys of a finished handshake, and wipes it.
void handshake_split(Handshake *handshake, CipherKey *sending, CipherKey *receiving);
