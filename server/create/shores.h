// Rounds off shores, which the data has as the corners and sides of its squares.
#pragma once

#include "server/create/height_grid.h"

// The grid has its waters, and no voids. Shores move by about half the resolution at the most.
void shores_round(HeightGrid *grid, double resolution);
