#include "client/mesh/sieve.h"

#include <string.h>

enum {
    FIRST_SLICE_QUADS = 128, // small, because until it is drawn the driver's threads are idle
    SLICE_QUADS = 4096,
    ROOM_QUADS = 4 * SLICE_QUADS,
    TOP_BIT = 31,
};

static void siftings_free(Siftings *siftings)
{
    ARRAY_FREE(&siftings->quads);
    draw_list_free(&siftings->list);
}

// Room for any likely slice, so that turning round allocates nothing.
static void siftings_reserve(Siftings *siftings, size_t batches)
{
    ARRAY_RESERVE(&siftings->quads, ROOM_QUADS);
    ARRAY_RESERVE(&siftings->list.commands, batches);
    ARRAY_RESERVE(&siftings->list.places, batches);
}

void sieve_free(Sieve *sieve)
{
    siftings_free(&sieve->close);
    siftings_free(&sieve->far);
    coverage_free(&sieve->coverage);
    draw_list_free(&sieve->batches);
}

// Unsigned, so that each bit halves a stretch of the axis.
static uint32_t coordinate(VoxelPos voxel, int axis)
{
    return (uint32_t)(axis == 0 ? voxel.x : axis == 1 ? voxel.y : voxel.z) + (1U << TOP_BIT);
}

static VoxelPos origin_of(const Sieve *sieve, const Sighting *sighting)
{
    return sieve->desc.batches->items[sighting->batch].origin;
}

static bool same_chunk(const Sieve *sieve, const Sighting *first, const Sighting *second)
{
    VoxelPos a = origin_of(sieve, first), b = origin_of(sieve, second);
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

// The bits in which some origins differ along an axis.
static uint32_t differences(const Sieve *sieve, const Sighting *sightings, size_t count, int axis)
{
    uint32_t bits = 0;
    for (size_t i = 1; i < count; i++)
        bits |= coordinate(origin_of(sieve, &sightings[0]), axis) ^
                coordinate(origin_of(sieve, &sightings[i]), axis);
    return bits;
}

// Orders chunks so that none is behind a later one. The plane at the highest bit in which their
// origins differ cuts through none of them, and nothing on the eye's side of it is behind the rest.
static void order_outwards(const Sieve *sieve, Sighting *sightings, size_t count)
{
    uint32_t widest = 0;
    int axis = 0;
    for (int candidate = 0; candidate < 3; candidate++) {
        uint32_t bits = differences(sieve, sightings, count, candidate);
        axis = bits > widest ? candidate : axis;
        widest = MAX(widest, bits);
    }
    if (!widest)
        return;
    uint32_t bit = 1U << (TOP_BIT - __builtin_clz(widest));
    uint32_t plane = (coordinate(origin_of(sieve, sightings), axis) | bit) & -bit;
    bool eye_is_below = coordinate(sieve->desc.frustum->anchor, axis) < plane;
    size_t nearer = 0;
    for (size_t i = 0; i < count; i++) {
        Sighting sighting = sightings[i];
        if ((coordinate(origin_of(sieve, &sighting), axis) < plane) == eye_is_below) {
            sightings[i] = sightings[nearer];
            sightings[nearer++] = sighting;
        }
    }
    order_outwards(sieve, sightings, nearer);
    order_outwards(sieve, sightings + nearer, count - nearer);
}

void sieve_begin(Sieve *sieve, const SieveDesc *desc)
{
    sieve->desc = *desc;
    sieve->lens = lens_make(desc->frustum, desc->width, desc->height);
    sieve->sifted = 0;
    memset(sieve->records, 0, sizeof sieve->records);
    siftings_reserve(&sieve->close, desc->batches->count);
    siftings_reserve(&sieve->far, desc->batches->count);
    coverage_clear(&sieve->coverage, desc->width, desc->height);
    draw_list_sight(&sieve->batches, desc->batches, desc->frustum, &desc->rules);
    order_outwards(sieve, sieve->batches.seen.items, sieve->batches.seen.count);
}

static bool may_see_box(const Sieve *sieve, Bounds bounds)
{
    Four centre = bounds.centre, half = bounds.half_size;
    Corners corners = {{centre[0] + half[0] * (Four){-1, 1, 1, -1}, four_of(centre[1] - half[1]),
                        centre[2] + half[2] * (Four){-1, -1, 1, 1}}};
    Outline bottom = lens_project(&sieve->lens, &corners);
    corners.along[1] += 2 * half[1];
    Outline top = lens_project(&sieve->lens, &corners);
    if (!outline_is_sure(bottom) || !outline_is_sure(top))
        return true;
    Four box = four_least(four_min(bottom.x, top.x), four_min(bottom.y, top.y),
                          -four_max(bottom.x, top.x), -four_max(bottom.y, top.y)) *
               (Four){1, 1, -1, -1};
    return coverage_has_gap(&sieve->coverage, SHUFFLE(box, 0, 2, 0, 2), SHUFFLE(box, 1, 3, 1, 3));
}

// What cannot be judged is kept, and hides nothing.
SPECIALISED bool may_see_quad(Sieve *sieve, const Lens *lens, Face face, float cell_size,
                              Corners corners)
{
    lens_overlap(lens, face, cell_size, &corners);
    Outline outline = lens_project(lens, &corners);
    if (!outline_is_sure(outline))
        return !four_all(outline.depth < 0);
    return coverage_add(&sieve->coverage, outline.x, outline.y);
}

SPECIALISED void sift_face(Sieve *sieve, const Sighting *sighting, DrawPlace place, Face face)
{
    if (!(sighting->faces >> face & 1))
        return;
    const Lens lens = sieve->lens;
    QuadRange range = sieve->desc.batches->items[sighting->batch].ranges[face];
    ARRAY_RESERVE(&sieve->close.quads, sieve->close.quads.count + range.count);
    ARRAY_RESERVE(&sieve->far.quads, sieve->far.quads.count + range.count);
    for (uint32_t i = range.first; i < range.first + range.count; i++) {
        Quad quad = sieve->desc.quads[i];
        Corners corners;
        if (!lens_place(&lens, &place, face, quad, &corners) ||
            !(quad.place & QUAD_BURIED ||
              may_see_quad(sieve, &lens, face, place.cell_size, corners)))
            continue;
        bool is_far = four_all(corners_distances(&corners) > sieve->desc.rules.close);
        Siftings *kept = is_far ? &sieve->far : &sieve->close;
        kept->quads.items[kept->quads.count++] = quad;
    }
}

// Returns how many quads there are from `first` on.
static size_t add_commands(Siftings *siftings, size_t first, DrawPlace place)
{
    size_t count = siftings->quads.count - first;
    if (count > 0) {
        draw_list_add_quads(&siftings->list, (uint32_t)first, (uint32_t)count);
        ARRAY_PUSH(&siftings->list.places, place);
    }
    return count;
}

static void sift_batch(Sieve *sieve, const Sighting *sighting)
{
    const Batch *batch = &sieve->desc.batches->items[sighting->batch];
    if (!may_see_box(sieve, batch_bounds(batch, sieve->desc.frustum)))
        return;
    DrawPlace place = batch_place(batch, sieve->desc.frustum);
    size_t first_close = sieve->close.quads.count, first_far = sieve->far.quads.count;
    sift_face(sieve, sighting, place, FACE_UP);
    sift_face(sieve, sighting, place, FACE_WEST);
    sift_face(sieve, sighting, place, FACE_EAST);
    sift_face(sieve, sighting, place, FACE_NORTH);
    sift_face(sieve, sighting, place, FACE_SOUTH);
    sift_face(sieve, sighting, place, FACE_DOWN);
    sieve->records[batch->level] += add_commands(&sieve->close, first_close, place) +
                                    add_commands(&sieve->far, first_far, place);
}

bool sieve_next(Sieve *sieve)
{
    const Sighting *seen = sieve->batches.seen.items;
    size_t wanted = sieve->sifted == 0 ? FIRST_SLICE_QUADS : SLICE_QUADS;
    sieve->close.quads.count = sieve->far.quads.count = 0;
    draw_list_clear(&sieve->close.list);
    draw_list_clear(&sieve->far.list);
    for (size_t *at = &sieve->sifted; *at < sieve->batches.seen.count &&
                                      sieve->close.quads.count + sieve->far.quads.count < wanted;
         ++*at) {
        // A chunk may have two batches, and then neither is known to be the nearer.
        if (*at > 0 && !same_chunk(sieve, &seen[*at - 1], &seen[*at]))
            coverage_end_layer(&sieve->coverage);
        sift_batch(sieve, &seen[*at]);
    }
    return sieve->close.quads.count + sieve->far.quads.count > 0;
}
