#include "client/core/name.h"

#include <stdio.h>
#include <string.h>

void name_add_key(char name[PLAYER_NAME_SIZE], const PublicKey *key)
{
    size_t length = strnlen(name, PLAYER_NAME_SIZE - sizeof "-abcdef");
    snprintf(name + length, sizeof "-abcdef", "-%02x%02x%02x", key->bytes[0], key->bytes[1],
             key->bytes[2]);
}
