// The sampler of any base land that is made of columns with trees on them. It keeps recent tiles.
#pragma once

#include "server/gen/tile.h"

enum {
    // The tiles are a square, so that neighbours of one level never displace each other.
    TILES_ACROSS = 8,
};

// All zeros, but for the land and the description, which it borrows.
typedef struct {
    Sampler base;
    const Land *land;
    const GeneratorDesc *desc;                // NULL for land without structures
    Tile *tiles[TILES_ACROSS * TILES_ACROSS]; // NULL until first needed
    Tile partial;
} TileSampler;

void tile_sampler_free(TileSampler *sampler);

// For a LandKind.
bool tile_sampler_uniform(Sampler *base, ChunkPos pos, Material *material);
void tile_sampler_chunk(Sampler *base, ChunkPos pos, Chunk *chunk);
void tile_sampler_columns(Sampler *base, ChunkPos pos, const ColumnSet *columns, Chunk *chunk);
int32_t tile_sampler_top(Sampler *base, int32_t x, int32_t z);
void tile_sampler_surfaces(Sampler *base, int count, const int32_t *x, const int32_t *z,
                           Surface *surfaces);
