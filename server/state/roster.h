// Everyone who has ever joined, by name, whatever the letter case. It mirrors the save's table.
#pragma once

#include "common/map.h"
#include "server/store/store.h"

// All zeros is an empty roster. It owns its records, which stay where they are.
typedef struct {
    Map records;
} Roster;

// Of a player's name, whatever its case.
uint64_t name_hash(const char *name);

void roster_free(Roster *roster);

// NULL if nobody has used the name.
PlayerRecord *roster_find(const Roster *roster, const char *name);
// Adds a copy, or overwrites the record of that name.
PlayerRecord *roster_put(Roster *roster, const PlayerRecord *player);
