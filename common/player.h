// What both ends know about a player: the name's rules and the roles.
#pragma once

#include "common/error.h"

enum {
    PLAYER_NAME_SIZE = 33, // with the NUL
    PLAYER_KEY_SIZE = 32,  // an X25519 public key
};

typedef enum {
    ROLE_VISITOR,  // looks, moves and chats
    ROLE_BUILDER,  // also edits, within the server's limits
    ROLE_OPERATOR, // also teleports and administers, without limits
    ROLE_COUNT,
} Role;

// Indexed by Role, and ending in NULL.
extern const char *const role_names[ROLE_COUNT + 1];

bool role_from_name(const char *name, Role *role);

// Names are ASCII, so that "the same name in another case" means one thing everywhere and no name
// can pass for another by borrowing letters from another script.
bool player_name_check(const char *name, Error *error);
