// The key pairs that identify servers and players: making, keeping and writing them down.
#pragma once

#include "proto/link.h"

enum {
    PUBLIC_KEY_TEXT_SIZE = 2 * LINK_KEY_SIZE + 1, // hexadecimal, with the NUL
};

void key_pair_generate(KeyPair *keys);
// Makes a missing file, whole or not at all, for its owner alone. A damaged one is left as it is.
bool key_pair_load_or_create(const char *path, KeyPair *keys, Error *error);

bool public_key_equal(const PublicKey *a, const PublicKey *b);
void public_key_format(const PublicKey *key, char text[PUBLIC_KEY_TEXT_SIZE]);
bool public_key_parse(const char *text, PublicKey *key);
