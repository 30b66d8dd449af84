// Where structures stand, and how they are drawn at each level.
//
// The map is divided into parishes and w into layers. In each layer a parish has at most one
// structure, well inside it, on the best of a few sites. Those of layer 0 have their middles at
// w = 0, and no others touch it.
//
// Like a tree, a structure lies along the diagonal on which x - w is constant, so that slices of
// both kinds show its whole blueprint. Beyond each end of that run its east and west sides close
// in.
#pragma once

#include "server/gen/blueprints.h"
#include "server/gen/generator.h"
#include "server/gen/land.h"

enum {
    PARISH_SHIFT = 11,  // parishes are 2,048 m square
    LAYER_SHIFT = 6,    // layers are 64 m thick
    STRUCTURE_RUN = 32, // metres of w on either side of its middle, at the most
    // A turned tile as wide as a parish meets the most: two in each of its layers and those nearby.
    MAX_TILE_STRUCTURES = 2 * ((1 << (PARISH_SHIFT - LAYER_SHIFT)) + 8),
};

typedef struct {
    StructureKind kind;
    VoxelPos middle; // the voxel on the middle of its floor, in the unturned slice at `w`
    int32_t w;
    int32_t run;
    uint32_t style;
} Structure;

typedef struct {
    int count;
    Structure items[MAX_TILE_STRUCTURES];
} StructureList;

typedef struct Tile Tile;

// False if the parish has none in that layer, or it would touch a keep-out zone.
bool structure_of_parish(const Land *land, const GeneratorDesc *desc, int32_t parish_x,
                         int32_t parish_z, int32_t layer, Structure *structure);
// A box of a slice that holds all that it has of the structure, from its floor up; the foundations
// go deeper.
VoxelBox structure_box(const Structure *structure, Slice slice);

// Those that show in a tile or keep trees out of it, in the same order whichever tile it is.
void structures_near_tile(const Land *land, const GeneratorDesc *desc, Slice slice, ChunkPos tile,
                          StructureList *structures);
// True if no tree may stand on this column.
bool structures_clear(const StructureList *structures, Voxel4 place);
// A height in metres that the tile's structures stay below.
int32_t structures_top(const Tile *tile);
// Adds the tile's structures to its chunk at height `chunk_y`. They only ever add to the ground.
void structures_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk);
