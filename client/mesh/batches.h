// What there is to draw in one pass, packed so that a frame can cull and sort it quickly, and the
// indirect draw commands that come of it.
//
// Plain data for one thread. All zeros is empty; its creator frees it.
#pragma once

#include "client/mesh/frustum.h"
#include "client/mesh/quad.h"
#include "common/memory.h"

enum {
    COMMAND_MAX_QUADS = 16384, // what 16-bit indices can reach
    QUAD_VERTICES = 4,
    QUAD_INDICES = 6,
};

// A batch's place in its list plus one, which the list keeps up to date; zero if it is not in it.
typedef uint32_t BatchHandle;

// One chunk's quads.
typedef struct {
    VoxelPos origin;
    uint8_t level;
    uint8_t low, high; // cells between which it all lies
    uint8_t wet_walls; // a bit for each face
    uint8_t floors[4]; // cells below which the west, east, north and south walls are hidden
    QuadRange ranges[FACE_COUNT];
    BatchHandle *handle;
} Batch;

static inline uint32_t batch_size(const Batch *batch)
{
    uint32_t quads = 0;
    for (Face face = 0; face < FACE_COUNT; face++)
        quads += batch->ranges[face].count;
    return quads;
}

// Others read it as an ARRAY.
typedef struct {
    Batch *items;
    size_t count, capacity;
    // The middle of each one's chunk, and half its width. A frame goes through these, which are a
    // fifth of the memory, and looks only at the batches that may be in sight.
    ARRAY(Int4) cubes;
} Batches;

void batches_free(Batches *batches);

// Adds or replaces a batch, or removes it if it has no quads.
void batches_set(Batches *batches, BatchHandle *handle, const Batch *batch);
void batches_remove(Batches *batches, BatchHandle *handle);

// As glMultiDrawElementsIndirect reads it.
typedef struct {
    uint32_t index_count, instance_count, first_index, base_vertex, base_instance;
} DrawCommand;

// What the vertex shader knows of a batch: one instanced attribute each.
typedef struct {
    float origin[3]; // whole metres from the frustum's anchor, so that they are exact
    float cell_size;
    uint8_t floors[4];
    uint32_t wet_walls;
} DrawPlace;

DrawPlace batch_place(const Batch *batch, const Frustum *frustum);

// A box that holds all of a batch, with a metre to spare: plants lean, and quads overlap a little.
static inline Bounds batch_bounds(const Batch *batch, const Frustum *frustum)
{
    VoxelPos origin = batch->origin, anchor = frustum->anchor;
    Int4 corner = {origin.x - anchor.x, origin.y - anchor.y, origin.z - anchor.z};
    Int4 middle = {CHUNK_SIZE, batch->low + batch->high, CHUNK_SIZE};
    Int4 size = {CHUNK_SIZE, batch->high - batch->low, CHUNK_SIZE};
    Float4 fraction = {frustum->fraction[0], frustum->fraction[1], frustum->fraction[2]};
    float half_cell = (float)(1 << batch->level) / 2;
    return (Bounds){float4_from(corner) + float4_from(middle) * half_cell - fraction,
                    float4_from(size) * half_cell + (Float4){1, 1, 1}};
}

typedef struct {
    unsigned faces; // a bit for each range to draw
    bool by_facing; // ranges[face] looks that way, and is left out if the eye is behind it all
    bool any_order; // it is not seen from the eye, so nothing is gained by sorting
    int quads_per_record; // that the vertex shader makes
    float range;          // metres beyond which a batch is left out
    float close;          // metres within which a batch counts as close
} DrawRules;

// A pass's commands, nearest first unless its rules allow any order.
typedef struct {
    uint32_t first, count;
    uint32_t close_count;
    size_t records[LEVEL_COUNT];
} DrawSpan;

typedef struct {
    uint32_t batch;
    uint8_t rank;  // grows with the distance
    uint8_t faces; // a bit for each range to draw
} Sighting;

typedef ARRAY(Sighting) Sightings;

// A frame's commands. It keeps its memory from one frame to the next.
typedef struct {
    ARRAY(DrawCommand) commands;
    ARRAY(DrawPlace) places;
    Sightings seen, sorted;
} DrawList;

void draw_list_clear(DrawList *list);
void draw_list_free(DrawList *list);
// Culls and sorts the batches, and adds their commands.
DrawSpan draw_list_add(DrawList *list, const Batches *batches, const Frustum *frustum,
                       const DrawRules *rules);

// The steps of that, for those who choose the quads themselves.
// Leaves the batches that the rules would draw in list->seen, in no order.
void draw_list_sight(DrawList *list, const Batches *batches, const Frustum *frustum,
                     const DrawRules *rules);
// Makes room to add all of them, so that turning round allocates nothing.
void draw_list_reserve(DrawList *list, const Batches *batches);
// Adds commands for some quads, which lie at the place that is pushed next.
void draw_list_add_quads(DrawList *list, uint32_t first, uint32_t count);
