// Many bots in one thread that walk, fly and edit, to put a server under load.
#pragma once

#include "client/core/client.h"

typedef struct {
    ClientDesc client; // each bot gets a key of its own, and this name with a number
    int count;
    double seconds;
    double ramp;   // seconds over which they call; negative for a hundred a second
    double spread; // metres: the width of the square around the spawn that they scatter over
    double churn;  // seconds after which a bot, on average, leaves or teleports; zero for never
    int slices;    // they share out among this many, at w = 0, 1, 2 and so on
} SwarmDesc;

// Appends a JSON summary. False, with the first cause, if a bot could not join or was dropped.
bool swarm_run(const SwarmDesc *desc, Buffer *summary, Error *error);
