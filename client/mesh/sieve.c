#include "client/mesh/sieve.h"

#include <string.h>

enum {
    // Room for any likely batch, so that turning round allocates nothing.
    ROOM_QUADS = 16384,
    ROOM_SPANS = 32768,
};

void sieve_free(Sieve *sieve)
{
    ARRAY_FREE(&sieve->candidates);
    ARRAY_FREE(&sieve->spans);
    coverage_free(&sieve->coverage);
}

void sieve_begin(Sieve *sieve, const SieveDesc *desc)
{
    sieve->desc = *desc;
    sieve->projector = projector_make(desc->frustum, desc->width, desc->height);
    ARRAY_RESERVE(&sieve->candidates, ROOM_QUADS);
    ARRAY_RESERVE(&sieve->spans, ROOM_SPANS);
    coverage_clear(&sieve->coverage, desc->width, desc->height);
}

// False if the box is all hidden. Otherwise it also finds where the slabs start.
static bool take_up(Sieve *sieve, Bounds bounds, float cell_size)
{
    Four centre = bounds.centre, half = bounds.half_size;
    Corners corners = {{centre[0] + half[0] * (Four){-1, 1, 1, -1}, four_of(centre[1] - half[1]),
                        centre[2] + half[2] * (Four){-1, -1, 1, 1}}};
    Projection bottom = projector_project(&sieve->projector, &corners);
    corners.along[1] += 2 * half[1];
    Projection top = projector_project(&sieve->projector, &corners);
    Four depths = four_min(bottom.depth, top.depth);
    sieve->first_slab = four_least(depths, depths, depths, depths)[0] - cell_size;
    if (!projection_is_sure(bottom) || !projection_is_sure(top))
        return true;
    Four box = four_least(four_min(bottom.x, top.x), four_min(bottom.y, top.y),
                          -four_max(bottom.x, top.x), -four_max(bottom.y, top.y)) *
               (Four){1, 1, -1, -1};
    return coverage_has_gap(&sieve->coverage, SHUFFLE(box, 0, 2, 0, 2), SHUFFLE(box, 1, 3, 1, 3));
}

static inline SiftedKind kind_of(const SieveDesc *desc, Four distances, Four heights)
{
    if (!four_all(distances > desc->rules.close))
        return SIFTED_CLOSE;
    return four_all(distances < desc->clear) || four_all(heights < 0) ? SIFTED_CLEAR
                                                                      : SIFTED_FADING;
}

static void keep(Sieve *sieve, Quad quad, SiftedKind kind)
{
    Quads *kept = &sieve->kept[kind];
    kept->items[kept->count++] = quad;
}

static inline void propose(Sieve *sieve, Quad quad, SiftedKind kind, Projection projection,
                           float cell_size)
{
    Four slabs = (projection.depth - sieve->first_slab) / cell_size;
    slabs = four_min(four_max(slabs, four_of(0)), four_of(SIEVE_SLABS - 1));
    Four ends = four_least(slabs, -slabs, slabs, -slabs);
    uint32_t *list = &sieve->starting[(int)ends[0]];
    sieve->candidates.items[sieve->candidates.count++] = (Candidate){.x = projection.x,
                                                                     .y = projection.y,
                                                                     .quad = quad,
                                                                     .kind = (uint8_t)kind,
                                                                     .last_slab = (uint8_t)-ends[1],
                                                                     .next = *list};
    *list = (uint32_t)sieve->candidates.count;
}

// What cannot be judged is kept, and hides nothing.
SPECIALISED void gather(Sieve *sieve, const Batch *batch, unsigned faces, Face face)
{
    if (!(faces >> face & 1))
        return;
    const Projector projector = sieve->projector;
    const DrawPlace place = batch_place(batch, sieve->desc.frustum);
    const Quad *first = &sieve->desc.quads[batch->ranges[face].first];
    for (const Quad *quad = first, *end = first + batch->ranges[face].count; quad < end; quad++) {
        Corners corners;
        if (!projector_place(&projector, &place, face, *quad, &corners))
            continue;
        Four distances = corners_distances(&corners);
        projector_overlap(&projector, face, place.cell_size, &corners);
        Projection projection = projector_project(&projector, &corners);
        bool is_sure = projection_is_sure(projection) && !(quad->place & QUAD_BURIED);
        if (is_sure ? !coverage_has_gap(&sieve->coverage, projection.x, projection.y)
                    : four_all(projection.depth < 0))
            continue;
        // Light, fog and the strength of textures are worked out at the corners alone.
        if (four_all(distances > sieve->desc.rules.range))
            continue;
        SiftedKind kind = kind_of(&sieve->desc, distances, corners.along[1]);
        if (is_sure)
            propose(sieve, *quad, kind, projection, place.cell_size);
        else
            keep(sieve, *quad, kind);
    }
}

// Goes through the slabs from the nearest. A candidate is judged in the slab where it starts, and
// covers its pixels once the slab where it ends is passed.
static void judge_candidates(Sieve *sieve, bool hides)
{
    Candidate *all = sieve->candidates.items;
    uint32_t ending[SIEVE_SLABS] = {0};
    for (int slab = 0; slab < SIEVE_SLABS; slab++) {
        for (uint32_t number = sieve->starting[slab], next; number; number = next) {
            Candidate *candidate = &all[number - 1];
            next = candidate->next;
            candidate->first_span = (uint32_t)sieve->spans.count;
            if (!coverage_trace(&sieve->coverage, candidate->x, candidate->y, &sieve->spans))
                continue;
            keep(sieve, candidate->quad, candidate->kind);
            candidate->span_count = (uint32_t)sieve->spans.count - candidate->first_span;
            candidate->next = ending[candidate->last_slab];
            ending[candidate->last_slab] = number;
        }
        for (uint32_t number = hides ? ending[slab] : 0; number; number = all[number - 1].next)
            coverage_fill(&sieve->coverage, &sieve->spans.items[all[number - 1].first_span],
                          all[number - 1].span_count);
    }
}

void sieve_sift(Sieve *sieve, const Batch *batch, unsigned faces, bool hides,
                Quads kept[SIFTED_KINDS])
{
    if (!take_up(sieve, batch_bounds(batch, sieve->desc.frustum), (float)(1 << batch->level)))
        return;
    sieve->kept = kept;
    for (SiftedKind kind = 0; kind < SIFTED_KINDS; kind++)
        ARRAY_RESERVE(&kept[kind], kept[kind].count + batch_size(batch));
    ARRAY_RESERVE(&sieve->candidates, batch_size(batch));
    sieve->candidates.count = sieve->spans.count = 0;
    memset(sieve->starting, 0, sizeof sieve->starting);
    gather(sieve, batch, faces, FACE_WEST);
    gather(sieve, batch, faces, FACE_EAST);
    gather(sieve, batch, faces, FACE_DOWN);
    gather(sieve, batch, faces, FACE_UP);
    gather(sieve, batch, faces, FACE_NORTH);
    gather(sieve, batch, faces, FACE_SOUTH);
    judge_candidates(sieve, hides);
}
