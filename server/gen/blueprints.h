// The shapes of structures, as functions from a voxel to its material.
#pragma once

#include "common/coords.h"
#include "common/material.h"

typedef enum {
    STRUCTURE_TOWER,
    STRUCTURE_LIGHTHOUSE,
    STRUCTURE_RUIN,
    STRUCTURE_STONE_CIRCLE,
    STRUCTURE_PYRAMID,
    STRUCTURE_TEMPLE,
    STRUCTURE_KIND_COUNT,
} StructureKind;

typedef struct {
    // The voxel is counted from the middle of the structure's floor. Below the floor are its
    // foundations, which go down without end. `style` is random bits that vary the design.
    Material (*material_at)(VoxelPos voxel, uint32_t style);
    int32_t reach;    // metres from the middle to the farthest voxel along x or z
    int32_t height;   // metres that it stays below
    int32_t footing;  // the radius in metres within which no ground may be above the floor
    int32_t max_tilt; // metres by which the ground may vary there
    int last_level;   // the coarsest at which it is still over half a cell wide
} Blueprint;

extern const Blueprint blueprints[STRUCTURE_KIND_COUNT];
