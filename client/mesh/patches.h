// The rectangles that faces.h marks: finds how far each reaches, and writes them as quads. Plain
// data.
#pragma once

#include "client/mesh/faces.h"
#include "client/mesh/slope_map.h"
#include "common/memory.h"

typedef ARRAY(Quad) Quads;

enum {
    PATCH_BLOCK = 32, // are written at a time
    // A cell has one face that looks each way. The rest keeps the arrays in different cache sets.
    PATCH_ROOM = CHUNK_VOLUME + 13 * PATCH_BLOCK,
    // A place is a cell's index plus this, so that its high bits are the index of its column.
    FIRST_PLACE = FIRST_COLUMN * CHUNK_SIZE,
};

typedef struct {
    Substance substance;
    Face face;
    bool wall; // those on the border, rather than those within
} PatchKind;

// Those of one kind, a field at a time.
typedef struct {
    PatchKind kind;
    size_t count;
    uint16_t places[PATCH_ROOM]; // of the cell that marks each
    uint8_t widths[PATCH_ROOM];  // in runs
    uint8_t lengths[PATCH_ROOM]; // of each run, in cells
    uint8_t floors[PATCH_ROOM];  // sixteenths of a side's lowest cell that are hidden all along it
    Material materials[PATCH_ROOM];
    uint8_t shapes[PATCH_ROOM];

    // Working lists.
    uint16_t columns[PATCH_ROOM];
    uint64_t widening[PATCH_ROOM], lengthening[PATCH_ROOM];
} Patches;

// Takes their marks off the faces. The walls must be taken before those within.
void patches_find(Patches *patches, PatchKind kind, Faces *faces, const Chunk *chunk);
void patches_append_quads(const Patches *patches, const Faces *faces, const SlopeMap *slope_map,
                          Quads *quads);

static inline bool masks_have_place(const uint32_t *masks, size_t place)
{
    return masks[place / CHUNK_SIZE] >> place % CHUNK_SIZE & 1;
}
