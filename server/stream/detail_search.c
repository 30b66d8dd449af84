#include "server/stream/detail_search.h"

#include "server/stream/sight.h"

#include <math.h>

// At `high` a ring's cells span 8 px at most. A build's must span under 2 px from corner to corner.
#define BUILD_SHARPNESS (4 * M_SQRT2)

// In a lens, cells are as large in the picture as the rings' are without it. A strong one takes in
// little land and can afford better: these many pixels over its magnification, down to the finest.
#define LENS_PIXELS 96.0
#define LENS_FINEST_PIXELS 3.0
// When the budget runs out, the middle of the frame is a level finer than the rest.
#define MIDDLE_WEIGHT 2.0
#define MARGIN_WEIGHT 0.5 // it is a level coarser than the picture

enum {
    SPLIT_CHUNKS = 7,  // that a split adds
    SURFACE_SLACK = 2, // cells by which finer levels may stray from a level's surface
    SEA_SIGHT = 32,    // metres of water through which the bed shows from above
};

typedef struct {
    ChunkPos pos;
    double error; // over what is allowed: it is split if this is above one
} Candidate;

typedef struct Pass Pass;

struct Pass {
    DetailSearch *search;
    double (*judge)(Pass *pass, ChunkPos pos, double distance); // returns the error
    ARRAY(Candidate) heap;                                      // the largest error is first

    // For a lens.
    double magnification;
    Sight *sight;
    Probes *probes;
};

static void heap_push(Pass *pass, Candidate candidate)
{
    ARRAY_PUSH(&pass->heap, candidate);
    Candidate *heap = pass->heap.items;
    size_t place = pass->heap.count - 1;
    for (; place > 0 && heap[(place - 1) / 2].error < candidate.error; place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = candidate;
}

static Candidate heap_pop(Pass *pass)
{
    Candidate *heap = pass->heap.items;
    Candidate first = heap[0];
    size_t count = --pass->heap.count;
    size_t place = 0;
    for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && heap[child + 1].error > heap[child].error;
        if (heap[child].error <= heap[count].error)
            break;
        heap[place] = heap[child];
    }
    heap[place] = heap[count];
    return first;
}

// Within this distance the rings split a chunk by themselves.
static double ring_distance(const View *view, int level)
{
    if (level >= view->levels)
        return INFINITY;
    return level > 0 ? view->radius[level - 1] : 0;
}

static void note_unknown(DetailSearch *search, ChunkPos pos)
{
    search->unfinished = true;
    // Waiting for edits that came after the sync could last for ever.
    search->behind |= world_revision(search->slice, pos) <= search->awaited;
}

static double judge_builds(Pass *pass, ChunkPos pos, double distance)
{
    DetailSearch *search = pass->search;
    if (pos.level == 0)
        return 0;
    EditError error = world_edit_error(search->slice, pos);
    if (!error.settled)
        note_unknown(search, pos);
    if (error.metres == 0)
        return 0;
    int cell = 1 << pos.level;
    return BUILD_SHARPNESS * MIN(error.metres, cell - 1) / cell *
           ring_distance(search->view, pos.level) / distance;
}

// The layers of a chunk in which finer levels may have their surface. False if there are none.
static bool find_surface(const Pass *pass, ChunkPos pos, const Heights *heights, Bounds *surface)
{
    if (heights->highest == 0) {
        const Heights *below = probes_peek(pass->probes, chunk_neighbour(pos, FACE_DOWN));
        if (!below || below->highest < CHUNK_SIZE - SURFACE_SLACK)
            return false;
    } else if (heights->lowest == CHUNK_SIZE) {
        const Heights *above = probes_peek(pass->probes, chunk_neighbour(pos, FACE_UP));
        if (!above || above->lowest > SURFACE_SLACK)
            return false;
    }
    // The top cell of a column may be all but empty.
    *surface = bounds_of_layers(pos, MAX(heights->lowest - 1 - SURFACE_SLACK, 0),
                                MIN(heights->highest + SURFACE_SLACK, CHUNK_SIZE));
    return surface->max.y > SEA_LEVEL - SEA_SIGHT || pass->search->eye.y < SEA_LEVEL;
}

static double land_error(const Pass *pass, int level, double distance)
{
    double size = REFERENCE_PIXELS_PER_RADIAN * (1 << level); // in pixels, from a metre away
    double ring_pixels = size / ring_distance(pass->search->view, level);
    double allowed = MIN(ring_pixels, MAX(LENS_PIXELS / pass->magnification, LENS_FINEST_PIXELS));
    return size * pass->magnification / distance / allowed;
}

static double judge_in_lens(Pass *pass, ChunkPos pos, double distance)
{
    DetailSearch *search = pass->search;
    Bounds seen = bounds_of_layers(pos, 0, CHUNK_SIZE);
    bool framed = sight_part(pass->sight, seen) != FRAME_OUTSIDE;
    if (distance < ring_distance(search->view, pos.level))
        return framed ? INFINITY : 0;

    // Every chunk is asked about. It is to be sent in any case, and is built most cheaply along
    // with the rest of its column; and one that is fine enough may still hide others.
    const Probe *probe = probes_ask(pass->probes, pos);
    if (!framed || sight_hidden(pass->sight, seen))
        return 0;
    if (!probe->known) {
        search->unfinished = search->behind = true;
        return 0;
    }
    if (probe->revision != world_revision(search->slice, pos))
        note_unknown(search, pos);
    if (pos.level == 0)
        return 0;

    // What is built may be anywhere in its chunk, and may have vanished at this level.
    double error = pass->magnification * judge_builds(pass, pos, distance);
    if (error == 0 &&
        (!find_surface(pass, pos, &probe->heights, &seen) || sight_hidden(pass->sight, seen)))
        return 0;
    error = MAX(error, land_error(pass, pos.level, distance));
    switch (sight_part(pass->sight, seen)) {
    case FRAME_MIDDLE:
        return error > 1 ? error * MIDDLE_WEIGHT : error;
    case FRAME_PICTURE:
        return error;
    case FRAME_MARGIN:
        return error * MARGIN_WEIGHT;
    default:
        return 0;
    }
}

static void split(Pass *pass, ChunkPos parent);

static void consider(Pass *pass, ChunkPos pos)
{
    DetailSearch *search = pass->search;
    if (!chunk_touches_world(pos) ||
        chunk_map_distance(pos, search->eye) >= view_reach(search->view))
        return;
    search->visited++;
    double distance = chunk_distance(pos, search->eye);
    bool within_ring = distance < ring_distance(search->view, pos.level);
    if (!within_ring && search->earlier && map_get(search->earlier, chunk_key(pos)))
        distance = MAX(distance - VIEW_HYSTERESIS * chunk_width(pos.level - 1),
                       ring_distance(search->view, pos.level));
    double error = pass->judge(pass, pos, MAX(distance, 1));
    if (error > 1 && within_ring)
        split(pass, pos); // which costs nothing
    else if (error > 1)
        heap_push(pass, (Candidate){pos, error});
}

static void split(Pass *pass, ChunkPos parent)
{
    if (parent.level < ROOT_LEVEL)
        map_put(pass->search->splits, chunk_key(parent), pass->search->splits);
    for (int octant = 0; octant < 8; octant++)
        consider(pass, chunk_child(parent, octant));
}

static size_t run(Pass *pass, size_t budget_chunks)
{
    size_t added = 0;
    split(pass, CHUNK_ROOT);
    while (pass->heap.count > 0) {
        ChunkPos pos = heap_pop(pass).pos;
        size_t cost = map_get(pass->search->splits, chunk_key(pos)) ? 0 : SPLIT_CHUNKS;
        if (added + cost > budget_chunks)
            break;
        added += cost;
        split(pass, pos);
    }
    ARRAY_FREE(&pass->heap);
    return added;
}

size_t detail_search_builds(DetailSearch *search, size_t budget_chunks)
{
    return budget_chunks ? run(&(Pass){search, .judge = judge_builds}, budget_chunks) : 0;
}

// Only land as it was generated is sure to be solid below its surface.
static bool hides_what_is_behind(const WorldSlice *slice, ChunkPos pos, const Probe *probe)
{
    return probe->known && probe->heights.highest > 0 &&
           probe->revision == world_revision(slice, pos) &&
           world_edit_error(slice, pos.level ? pos : chunk_parent(pos)).metres == 0;
}

size_t detail_search_lens(DetailSearch *search, const Lens *lens, size_t budget_chunks,
                          Probes *probes)
{
    Pass pass = {search, judge_in_lens, .magnification = lens_magnification(lens),
                 .sight = sight_create(lens, search->eye), .probes = probes};
    MAP_EACH (slot, &probes->probes) {
        const Probe *probe = slot->value;
        if (hides_what_is_behind(search->slice, chunk_of_key(slot->key), probe))
            sight_add_land(pass.sight, chunk_of_key(slot->key), &probe->heights);
    }
    sight_finish(pass.sight);
    search->visited += probes->probes.count;

    probes_begin_round(probes);
    size_t added = run(&pass, budget_chunks);
    probes_end_round(probes);
    sight_destroy(pass.sight);
    return added;
}
