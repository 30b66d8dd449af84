#include "server/state/roster.h"

#include <ctype.h>
#include <strings.h>
#include <xxhash.h>

uint64_t name_hash(const char *name)
{
    char folded[PLAYER_NAME_SIZE] = {0};
    for (size_t i = 0; i < sizeof folded && name[i]; i++)
        folded[i] = (char)tolower((unsigned char)name[i]);
    return XXH3_64bits(folded, sizeof folded);
}

// The key of a name's record, or a free one. Records are never removed, so names whose hashes
// collide can simply take the following keys.
static uint64_t key_of(const Roster *roster, const char *name)
{
    for (uint64_t key = name_hash(name);; key++) {
        const PlayerRecord *record = map_get(&roster->records, key);
        if (!record || strcasecmp(record->name, name) == 0)
            return key;
    }
}

void roster_free(Roster *roster)
{
    MAP_EACH (slot, &roster->records)
        free(slot->value);
    map_free(&roster->records);
}

PlayerRecord *roster_find(const Roster *roster, const char *name)
{
    return map_get(&roster->records, key_of(roster, name));
}

PlayerRecord *roster_put(Roster *roster, const PlayerRecord *player)
{
    PlayerRecord *record = roster_find(roster, player->name);
    if (!record) {
        record = NEW(PlayerRecord);
        map_put(&roster->records, key_of(roster, player->name), record);
    }
    *record = *player;
    return record;
}
