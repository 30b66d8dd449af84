// Writes stored voxels into a new world, and reduces them to every coarser level.
//
// The rules are those for edits, in server/world: all the land is taken for something that was
// built in empty air. Each square that is written gives a quarter of the square above it.
#pragma once

#include "server/create/creation.h"
#include "server/stored/square.h"

// The voxels of a level-0 square. Below its rows is stone, and above them air. Large: keep it off
// the stack.
typedef struct {
    int first_row, end_row;
    Material rows[SQUARE_ROWS][CHUNK_VOLUME];
    SquareIndex index; // the caller sets the surfaces
} VoxelSquare;

// Summaries of 16 by 16 columns of cells. NULL stands for open sea. Any thread may take one over.
typedef struct Quarter Quarter;

// One thread's working memory. Its creator destroys it.
typedef struct Reducer Reducer;

Reducer *reducer_create(Creation *creation);
void reducer_destroy(Reducer *reducer);

// Both write the square at `pos`, whose y is ignored. The caller owns the result.
Quarter *reducer_put_voxels(Reducer *reducer, ChunkPos pos, VoxelSquare *square);
// It frees the quarters, which are in the order NW, NE, SW, SE. The result is NULL if they all are,
// and at the coarsest level.
Quarter *reducer_put_quarters(Reducer *reducer, ChunkPos pos, Quarter *quarters[4]);
void quarter_free(Quarter *quarter);
