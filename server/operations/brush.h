// Operations that reshape or repaint the ground in a circle. They act most at its middle, and not
// at all at its rim. The ground keeps its soil, what stands on it moves with it, and water keeps
// its level, also where it runs into ground that has sunk.
#pragma once

#include "server/operations/operation.h"
#include "server/voxels/mix.h"

enum {
    BRUSH_MAX_RADIUS = 64,
    BRUSH_MAX_HEIGHT = 64,
};

typedef enum {
    BRUSH_RAISE,
    BRUSH_LOWER,
    BRUSH_SMOOTH,
    BRUSH_FLATTEN, // to the height of the centre
    BRUSH_PAINT,
} BrushKind;

typedef struct {
    BrushKind kind;
    // In the world. It finds ground that is within a radius, or 16 m, of its height.
    VoxelPos centre;
    int radius;
    int height; // by which the middle is raised or lowered
    Mix mix;    // that is painted
} Stroke;

Operation *brush_create(const Stroke *stroke);
