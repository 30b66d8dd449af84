// Who the player is to a server: a key pair, kept in the user's data folder, and a name.
#pragma once

#include "common/player.h"
#include "proto/keys.h"

typedef struct {
    KeyPair keys;
    char name[PLAYER_NAME_SIZE];
} Identity;

// The player's own keys, made on first use. An empty name stands for the login name.
bool identity_load(Identity *identity, const char *name, Error *error);
// New keys that are not kept, under a name that nobody else has.
void identity_make_guest(Identity *identity);
// Sets the name apart with a few digits of the key.
void identity_add_suffix(Identity *identity);

// What can be kept of a login name; "player" if that is nothing.
void identity_name_from_login(const char *login, char name[PLAYER_NAME_SIZE]);
