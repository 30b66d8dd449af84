// Finds where a world begins: an open hillside that looks over water towards mountains.
#pragma once

#include "server/gen/generator.h"
#include "server/gen/land.h"

Spawn spawn_find(const Land *land);
