#include "client/app/identity.h"

#include "common/paths.h"
#include "common/text.h"

#include <stdio.h>
#include <string.h>

void identity_name_from_login(const char *login, char name[PLAYER_NAME_SIZE])
{
    size_t length = 0;
    for (; login && *login && length < PLAYER_NAME_SIZE - 1; login++) {
        Error error;
        if (player_name_check((char[]){*login, '\0'}, &error))
            name[length++] = *login;
    }
    name[length] = '\0';
    if (length == 0)
        text_copy(name, PLAYER_NAME_SIZE, "player");
}

bool identity_load(Identity *identity, const char *name, Error *error)
{
    if (*name)
        text_copy(identity->name, sizeof identity->name, name);
    else
        identity_name_from_login(getenv("USER"), identity->name);
    char path[PATH_MAX];
    return path_for_user(USER_DATA, "identity.key", path, error) &&
           path_make_parents(path, error) && key_pair_load_or_create(path, &identity->keys, error);
}

void identity_make_guest(Identity *identity)
{
    *identity = (Identity){.name = "camera"};
    key_pair_generate(&identity->keys);
    identity_add_suffix(identity);
}

void identity_add_suffix(Identity *identity)
{
    const uint8_t *key = identity->keys.public_key.bytes;
    size_t length = strnlen(identity->name, PLAYER_NAME_SIZE - sizeof "-abcdef");
    snprintf(identity->name + length, sizeof "-abcdef", "-%02x%02x%02x", key[0], key[1], key[2]);
}
