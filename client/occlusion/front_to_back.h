// Puts chunks of any levels in an order in which none is behind a later one. Plain functions.
#pragma once

#include "client/mesh/batches.h"

// The batches' chunks must not overlap, unless they are the same; those end up side by side.
void sort_front_to_back(Sighting *sightings, size_t count, const Batches *batches, VoxelPos eye);
