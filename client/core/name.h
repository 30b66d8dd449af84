// Names for players who have not chosen one.
#pragma once

#include "common/player.h"
#include "proto/keys.h"

// Ends the name with a few digits of the key, which sets it apart and stays the same next time. A
// guest's name must have them.
void name_add_key(char name[PLAYER_NAME_SIZE], const PublicKey *key);
