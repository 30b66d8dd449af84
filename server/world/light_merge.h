// Shortens a list of lights by merging neighbours of one colour, and keeps their power and its
// centre. Pure functions.
#pragma once

#include "proto/lights.h"

// Merges those that share a cube of 2^grain m, with the least grain from `grain` up that leaves at
// most `limit`, and returns that grain. The order is scrambled, but depends on the result alone.
int lights_merge(Lights *lights, int grain, size_t limit);
// Gives each light the crowd that all of them make.
void lights_count_crowd(Lights *lights);
