// Finds the sea and the lakes in a grid, where they are only flats, and gives them beds and banks.
#pragma once

#include "server/create/height_grid.h"

// What becomes of ground that is below the sea's level.
typedef enum {
    BELOW_SEA_AUTO, // it is the sea's bed if it reaches the edge of data that has no flat sea
    BELOW_SEA_DRY,
    BELOW_SEA_FLOODED,
} BelowSea;

// Sets the grid's waters from its samples. Returns the square metres that are below the sea's
// level and stay dry.
double waters_find(HeightGrid *grid, double resolution, BelowSea below_sea);
// Once there are no voids.
void waters_shape(HeightGrid *grid, double resolution);
