// Where structures stand, and how they are drawn at each level. Each parish of the map has at most
// one, well inside it, on the best of a few sites.
#pragma once

#include "server/gen/blueprints.h"
#include "server/gen/generator.h"
#include "server/gen/land.h"

enum {
    PARISH_SHIFT = 11, // parishes are 2,048 m square
};

typedef struct {
    StructureKind kind;
    VoxelPos middle; // the voxel on the middle of its floor
    uint32_t style;
} Structure;

typedef struct Tile Tile;

// False if the parish has none, or it would touch a keep-out zone.
bool structure_of_parish(const Land *land, const GeneratorDesc *desc, int32_t parish_x,
                         int32_t parish_z, Structure *structure);
// The structure that shows in a tile or keeps trees out of it, if there is one.
bool structure_near_tile(const Land *land, const GeneratorDesc *desc, ChunkPos tile,
                         Structure *structure);

// From its floor up; the foundations go deeper.
VoxelBox structure_box(const Structure *structure);
// True if no tree may stand on this column.
bool structure_clears(const Structure *structure, int32_t x, int32_t z);

// Adds the tile's structure to its chunk at height `chunk_y`. It only ever adds to the ground.
void structure_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);
