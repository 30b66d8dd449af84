// What there is to draw in one pass, packed so that a frame can cull and sort it quickly, and the
// indirect draw commands that come of it.
//
// Plain data for one thread. All zeros is empty; its creator frees it.
#pragma once

#include "client/mesh/cores.h"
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
    bool is_frontier;
    uint8_t wet_walls; // a bit for each face
    uint8_t floors[4]; // cells below which the west, east, north and south walls are hidden
    QuadRange ranges[FACE_COUNT];
    const Core *cores; // CORE_COUNT of them, row by row; NULL if it hides nothing
    BatchHandle *handle;
} Batch;

typedef ARRAY(Batch) Batches;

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

typedef struct {
    unsigned faces; // a bit for each range to draw
    bool by_facing; // ranges[face] looks that way, and is left out if the eye is behind it all
    int quads_per_record; // that the vertex shader makes
    float range;          // metres beyond which a batch is left out
    float close;          // metres within which a batch counts as close
    Skyline *skyline;     // leaves out what it hides; may be NULL
    bool draws_skyline;   // from these batches' cores, first
} DrawRules;

// A pass's commands, nearest first.
typedef struct {
    uint32_t first, count;
    uint32_t close_count;
    size_t records[LEVEL_COUNT];
} DrawSpan;

typedef struct {
    uint32_t batch;
    Pillar bounds;
    uint8_t rank;  // grows with the distance
    uint8_t faces; // a bit for each range to draw
} Sighting;

// A frame's commands. It keeps its memory from one frame to the next.
typedef struct {
    ARRAY(DrawCommand) commands;
    ARRAY(DrawPlace) places;
    ARRAY(Sighting) seen, sorted;
} DrawList;

void draw_list_clear(DrawList *list);
void draw_list_free(DrawList *list);
DrawSpan draw_list_add(DrawList *list, const Batches *batches, const Frustum *frustum,
                       const DrawRules *rules);
