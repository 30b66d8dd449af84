// Mends what a grid's data lacks: heights in its voids, and those between its steps.
#pragma once

#include "server/create/height_grid.h"

// A void takes the shape of the ground around it. One that reaches the grid's edge, or is
// kilometres wide, sinks into the sea. The grid must have some data, and its waters found.
void voids_fill(HeightGrid *grid);

// Turns the terraces of data with few values into slopes, moving nothing by more than half a step.
void terraces_smooth(HeightGrid *grid);
