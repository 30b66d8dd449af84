// What a lens can see of the world: what lies in its frame, and not behind the land.
//
// Land is taken to be solid below its surface, so what it hides is kept as a skyline: the steepest
// slope up to it in each direction on the map, and within each distance.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "common/lens.h"
#include "server/world/heights.h"

typedef struct Sight Sight;

// In metres.
typedef struct {
    Point min, max;
} Bounds;

Sight *sight_create(const Lens *lens, Point eye);
void sight_destroy(Sight *sight);

typedef enum {
    FRAME_OUTSIDE,
    FRAME_MARGIN,
    FRAME_PICTURE,
    FRAME_MIDDLE,
    FRAME_PARTS,
} FramePart;

// The innermost part of the frame that the bounds reach.
FramePart sight_part(const Sight *sight, Bounds bounds);

// Add all the land and finish, before asking what it hides.
void sight_add_land(Sight *sight, ChunkPos pos, const Heights *heights);
void sight_finish(Sight *sight);
bool sight_hidden(const Sight *sight, Bounds bounds);

// A chunk's layers from `low` up to `high` cells above its floor.
Bounds bounds_of_layers(ChunkPos pos, int low, int high);
