#include "proto/link/noise.h"

#include <endian.h>
#include <sodium.h>
#include <string.h>

// Exactly one hash long, so it is the first hash as it stands.
static const char protocol_name[NOISE_HASH_SIZE + 1] = "Noise_XX_25519_ChaChaPoly_SHA256";

enum {
    SEALED_KEY_SIZE = LINK_KEY_SIZE + NOISE_TAG_SIZE,
};

static const size_t message_sizes[NOISE_MESSAGE_COUNT] = {
    LINK_KEY_SIZE,
    LINK_KEY_SIZE + SEALED_KEY_SIZE + NOISE_TAG_SIZE,
    SEALED_KEY_SIZE + NOISE_TAG_SIZE,
};

typedef struct {
    uint8_t bytes[crypto_aead_chacha20poly1305_ietf_NPUBBYTES];
} Nonce;

static Nonce widen_nonce(uint64_t counter)
{
    Nonce nonce = {0};
    counter = htole64(counter);
    memcpy(nonce.bytes + sizeof nonce.bytes - sizeof counter, &counter, sizeof counter);
    return nonce;
}

void noise_encrypt(const CipherKey *key, uint64_t nonce, Bytes associated, Bytes plain,
                   uint8_t *sealed)
{
    Nonce wide = widen_nonce(nonce);
    crypto_aead_chacha20poly1305_ietf_encrypt(sealed, NULL, plain.data, plain.size, associated.data,
                                              associated.size, NULL, wide.bytes, key->bytes);
}

bool noise_decrypt(const CipherKey *key, uint64_t nonce, Bytes associated, Bytes sealed,
                   uint8_t *plain)
{
    Nonce wide = widen_nonce(nonce);
    return crypto_aead_chacha20poly1305_ietf_decrypt(plain, NULL, NULL, sealed.data, sealed.size,
                                                     associated.data, associated.size, wide.bytes,
                                                     key->bytes) == 0;
}

// Noise's HKDF with two outputs. `first` may be `chain`.
static void derive_two(const uint8_t *chain, const uint8_t *input, size_t size, uint8_t *first,
                       uint8_t *second)
{
    uint8_t extracted[NOISE_HASH_SIZE], block[NOISE_HASH_SIZE + 1] = {1};
    crypto_auth_hmacsha256(extracted, input, size, chain);
    crypto_auth_hmacsha256(first, block, 1, extracted);
    memcpy(block, first, NOISE_HASH_SIZE);
    block[NOISE_HASH_SIZE] = 2;
    crypto_auth_hmacsha256(second, block, sizeof block, extracted);
    sodium_memzero(extracted, sizeof extracted);
    sodium_memzero(block, sizeof block);
}

static void mix_hash(Handshake *handshake, const uint8_t *data, size_t size)
{
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    crypto_hash_sha256_update(&state, handshake->hash, NOISE_HASH_SIZE);
    crypto_hash_sha256_update(&state, data, size);
    crypto_hash_sha256_final(&state, handshake->hash);
}

static bool mix_agreement(Handshake *handshake, const KeyPair *own, const PublicKey *peer)
{
    uint8_t shared[crypto_scalarmult_BYTES];
    if (crypto_scalarmult(shared, own->secret, peer->bytes) != 0)
        return false;
    derive_two(handshake->chain, shared, sizeof shared, handshake->chain, handshake->key.bytes);
    sodium_memzero(shared, sizeof shared);
    handshake->nonce = 0;
    return true;
}

// These two are Noise's EncryptAndHash and DecryptAndHash. They step over the bytes they use.

static void put(Handshake *handshake, uint8_t **cursor, const uint8_t *plain, size_t size)
{
    Bytes hash = {handshake->hash, NOISE_HASH_SIZE};
    noise_encrypt(&handshake->key, handshake->nonce++, hash, (Bytes){plain, size}, *cursor);
    mix_hash(handshake, *cursor, size + NOISE_TAG_SIZE);
    *cursor += size + NOISE_TAG_SIZE;
}

static bool take(Handshake *handshake, const uint8_t **cursor, uint8_t *plain, size_t size)
{
    Bytes hash = {handshake->hash, NOISE_HASH_SIZE};
    Bytes sealed = {*cursor, size + NOISE_TAG_SIZE};
    if (!noise_decrypt(&handshake->key, handshake->nonce++, hash, sealed, plain))
        return false;
    mix_hash(handshake, sealed.data, sealed.size);
    *cursor += sealed.size;
    return true;
}

void handshake_start(Handshake *handshake, bool initiator, Bytes prologue, const KeyPair *own,
                     const KeyPair *ephemeral)
{
    *handshake = (Handshake){.initiator = initiator, .own = *own, .ephemeral = *ephemeral};
    memcpy(handshake->hash, protocol_name, NOISE_HASH_SIZE);
    memcpy(handshake->chain, protocol_name, NOISE_HASH_SIZE);
    mix_hash(handshake, prologue.data, prologue.size);
}

bool handshake_is_done(const Handshake *handshake)
{
    return handshake->messages == NOISE_MESSAGE_COUNT;
}

static bool is_our_turn(const Handshake *handshake)
{
    return handshake->initiator == (handshake->messages % 2 == 0);
}

size_t handshake_write(Handshake *handshake, uint8_t message[NOISE_MAX_MESSAGE])
{
    if (handshake_is_done(handshake) || !is_our_turn(handshake))
        return 0;
    int index = handshake->messages++;
    uint8_t *cursor = message;
    if (index < 2) {
        memcpy(cursor, handshake->ephemeral.public_key.bytes, LINK_KEY_SIZE);
        mix_hash(handshake, cursor, LINK_KEY_SIZE);
        cursor += LINK_KEY_SIZE;
    }
    if (index == 0) {
        mix_hash(handshake, cursor, 0); // the payload, with no key yet
        return message_sizes[index];
    }
    if (index == 1 && !mix_agreement(handshake, &handshake->ephemeral, &handshake->peer_ephemeral))
        return 0;
    put(handshake, &cursor, handshake->own.public_key.bytes, LINK_KEY_SIZE);
    if (!mix_agreement(handshake, &handshake->own, &handshake->peer_ephemeral))
        return 0;
    put(handshake, &cursor, cursor, 0);
    return message_sizes[index];
}

bool handshake_read(Handshake *handshake, Bytes message)
{
    if (handshake_is_done(handshake) || is_our_turn(handshake))
        return false;
    int index = handshake->messages;
    if (message.size != message_sizes[index])
        return false;
    const uint8_t *cursor = message.data;
    if (index < 2) {
        memcpy(handshake->peer_ephemeral.bytes, cursor, LINK_KEY_SIZE);
        mix_hash(handshake, cursor, LINK_KEY_SIZE);
        cursor += LINK_KEY_SIZE;
    }
    if (index == 1 && !mix_agreement(handshake, &handshake->ephemeral, &handshake->peer_ephemeral))
        return false;
    uint8_t payload[1];
    if (index == 0)
        mix_hash(handshake, cursor, 0);
    else if (!take(handshake, &cursor, handshake->peer.bytes, LINK_KEY_SIZE) ||
             !mix_agreement(handshake, &handshake->ephemeral, &handshake->peer) ||
             !take(handshake, &cursor, payload, 0))
        return false;
    handshake->messages++;
    return true;
}

void handshake_split(Handshake *handshake, CipherKey *sending, CipherKey *receiving)
{
    CipherKey *first = handshake->initiator ? sending : receiving;
    CipherKey *second = handshake->initiator ? receiving : sending;
    derive_two(handshake->chain, handshake->hash, 0, first->bytes, second->bytes);
    sodium_memzero(handshake, sizeof *handshake);
}
