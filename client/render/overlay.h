// A shape that a tool shows over the world. Plain data.
#pragma once

#include "common/chunk.h"

typedef enum {
    OVERLAY_BOX,    // its edges, fainter where land hides them, and a tint on the land inside
    OVERLAY_CIRCLE, // on the land in the box, as wide as that is
    OVERLAY_GHOST,  // translucent cells, and the box's edges
} OverlayKind;

typedef struct {
    OverlayKind kind;
    VoxelBox box;
    uint32_t colour; // 0xRRGGBBAA in sRGB
    unsigned lit;    // of a box: a bit for each Face that is filled in
    // A ghost's: a chunk's materials, from the box's lowest corner, and their size in metres.
    const Material *cells;
    VoxelPos cell_size;
} Overlay;
