// Finds boxes of air and of water in a grid, so that rays can cross many entries at a time.
#pragma once

#include "client/trace/entry.h"

// Gives every open entry of a grid whose edge is 1 << shift a box, in place of the one it had.
void open_boxes_fill(Entry *grid, int shift);
