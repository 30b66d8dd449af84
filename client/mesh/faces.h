// Finds the faces of a chunk that look one way, and which of them merge, for all cells at once.
//
// Faces first join into runs: upwards for sides, and southwards for tops and bottoms. A run that
// is just like the one before it in its row then continues that one's quad. Plain data.
#pragma once

#include "client/mesh/columns.h"

typedef enum {
    SUBSTANCE_DRY_SOLID, // in a chunk without water, which saves work
    SUBSTANCE_SOLID,
    SUBSTANCE_WATER,
} Substance;

// It must start as all zeros. A run is marked by one cell: a side's highest, or else the northmost.
typedef struct {
    Masks shown;
    Masks wet;         // it faces water; only for SUBSTANCE_SOLID
    Masks joined;      // it is in one run with the face below, or to the north
    Masks continues;   // its run adds to the quad of the run before
    Masks begins;      // its run begins a quad,
    Masks begins_wall; // or, for a top or a bottom, one on the border
} Faces;

// False if there are none, and then the masks mean nothing.
bool faces_find(Faces *faces, const Columns *columns, Substance substance, Face face);

static inline bool face_is_level(Face face)
{
    return face == FACE_DOWN || face == FACE_UP;
}

// From a column to the one that a side looks at.
static inline int side_step_out(Face face)
{
    return (face / 2 == 0 ? 1 : CHUNK_SIZE) * (face & 1 ? 1 : -1);
}

// From a column to the next in a row of such sides.
static inline int side_step_along(Face face)
{
    return face / 2 == 0 ? CHUNK_SIZE : 1;
}

// The first of the row whose sides are on the border.
static inline int side_border_column(Face face)
{
    return FIRST_COLUMN + (face & 1 ? (CHUNK_SIZE - 1) * side_step_out(face) : 0);
}
