#include "common/player.h"

#include <string.h>
#include <strings.h>

const char *const role_names[ROLE_COUNT + 1] = {"visitor", "builder", "operator", NULL};

bool role_from_name(const char *name, Role *role)
{
    for (Role candidate = 0; candidate < ROLE_COUNT; candidate++) {
        if (strcasecmp(role_names[candidate], name) == 0) {
            *role = candidate;
            return true;
        }
    }
    return false;
}

bool player_name_check(const char *name, Error *error)
{
    size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
    if (length == 0 || length >= PLAYER_NAME_SIZE || name[length] != '\0')
        return error_set(error, "a name is 1 to %d letters (A to Z), digits, '_' or '-'",
                         PLAYER_NAME_SIZE - 1);
    return true;
}
