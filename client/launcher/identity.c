#include "client/launcher/identity.h"

#include "client/core/name.h"
#include "common/paths.h"
#include "common/text.h"

#include <stdlib.h>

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
    name_add_key(identity->name, &identity->keys.public_key);
}
