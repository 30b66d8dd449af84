// The game's loop. Each frame, input.c reads the events, game/play.c acts on the world, and
// screens/ draws over it. Main thread only.
#pragma once

#include "client/launcher/launch.h"

// Opens the window, and plays until the player quits.
bool loop_run(Launch *launch, Error *error);
