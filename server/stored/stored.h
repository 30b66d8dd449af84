// The kind of base land whose chunks, of every level, lie in the world file. Around them is open
// sea.
#pragma once

#include "server/land/imported.h"

ImportOpener stored_open;
