// How stored voxels lie in parcels, as docs/save-format.md describes. Plain data and pure
// functions.
//
// A square is all the chunks of one level above one another, and a row is one of them. Each square
// that was imported has an index, and a parcel for each row that is not all one material. Any other
// square is open sea.
#pragma once

#include "server/land/imported.h"

enum {
    SQUARE_FIRST_ROW = -32,
    SQUARE_END_ROW = 64,
    SQUARE_ROWS = SQUARE_END_ROW - SQUARE_FIRST_ROW,
    SQUARE_INDEX_ROW = SQUARE_END_ROW, // the y of the index's parcel
    ROW_IS_STORED = 0xFF,              // in an index, where a material would be

    STORED_SEA_BED = -32,  // the top face of the open sea's sand
    STORED_SEA_ROCK = -36, // and of the stone under that
};

// It is stored as it lies in memory. Coarse levels have only `rows`.
typedef struct {
    uint8_t rows[SQUARE_ROWS];
    // The surface of each column.
    uint8_t height_low[CHUNK_AREA], height_high[CHUNK_AREA];
    Material material[CHUNK_AREA], from_above[CHUNK_AREA];
} SquareIndex;

static inline ChunkPos square_index_pos(ChunkPos pos)
{
    return (ChunkPos){pos.x, SQUARE_INDEX_ROW, pos.z, pos.level};
}

static inline size_t square_index_size(int level)
{
    return level == 0 ? sizeof(SquareIndex) : SQUARE_ROWS;
}

// A row's parcel is the start of a Chunk: level 0 has no shapes.
static inline size_t square_row_size(int level)
{
    return level == 0 ? CHUNK_VOLUME : sizeof(Chunk);
}

static inline Surface square_surface(const SquareIndex *index, int column)
{
    return (Surface){(int16_t)(index->height_high[column] << 8 | index->height_low[column]),
                     index->material[column], index->from_above[column]};
}

static inline void square_set_surface(SquareIndex *index, int column, Surface surface)
{
    index->height_low[column] = (uint8_t)surface.height;
    index->height_high[column] = (uint8_t)(surface.height >> 8);
    index->material[column] = surface.material;
    index->from_above[column] = surface.from_above;
}

static inline Material open_sea_voxel(int32_t y)
{
    return y >= SEA_LEVEL         ? MATERIAL_AIR
           : y >= STORED_SEA_BED  ? MATERIAL_WATER
           : y >= STORED_SEA_ROCK ? MATERIAL_SAND
                                  : MATERIAL_STONE;
}
