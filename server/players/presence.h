// Tells players where the others are: often for those nearby, and seldom for the rest.
#pragma once

#include "server/state/session.h"

// Does a round if one is due. Its cost follows the number of players who are near each other.
void presence_update(Server *server);
