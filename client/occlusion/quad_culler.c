#include "client/occlusion/quad_culler.h"

#include <string.h>

enum {
    // Room for any likely batch, so that turning round allocates nothing.
    ROOM_QUADS = 16384,
    ROOM_SPANS = 32768,
};

void quad_culler_free(QuadCuller *culler)
{
    ARRAY_FREE(&culler->candidates);
    ARRAY_FREE(&culler->shortlist);
    ARRAY_FREE(&culler->spans);
    coverage_free(&culler->coverage);
}

void quad_culler_begin(QuadCuller *culler, const QuadCullerDesc *desc, const QuadPainter *painter,
                       Canvas *canvas, PixelBox box)
{
    culler->desc = *desc;
    culler->painter = *painter;
    culler->canvas = canvas;
    culler->pixels_painted = 0;
    culler->projector = projector_make(desc->frustum, desc->width, desc->height);
    ARRAY_RESERVE(&culler->candidates, ROOM_QUADS);
    ARRAY_RESERVE(&culler->shortlist, ROOM_QUADS);
    ARRAY_RESERVE(&culler->spans, ROOM_SPANS);
    coverage_clear(&culler->coverage, box);
}

// False if the box is all hidden. Otherwise it also finds where the slabs start.
static bool take_up(QuadCuller *culler, Bounds bounds, float cell_size)
{
    Float4 centre = bounds.centre, half = bounds.half_size;
    Corners corners = {{centre[0] + half[0] * (Float4){-1, 1, 1, -1},
                        float4_of(centre[1] - half[1]),
                        centre[2] + half[2] * (Float4){-1, -1, 1, 1}}};
    Projection bottom = projector_project(&culler->projector, &corners);
    corners.along[1] += 2 * half[1];
    Projection top = projector_project(&culler->projector, &corners);
    Float4 depths = float4_min(bottom.depth, top.depth);
    culler->first_slab = float4_least(depths, depths, depths, depths)[0] - cell_size;
    if (!projection_is_sure(bottom) || !projection_is_sure(top))
        return true;
    Float4 box = float4_least(float4_min(bottom.x, top.x), float4_min(bottom.y, top.y),
                              -float4_max(bottom.x, top.x), -float4_max(bottom.y, top.y)) *
                 (Float4){1, 1, -1, -1};
    return coverage_has_gap(&culler->coverage, SHUFFLE(box, 0, 2, 0, 2), SHUFFLE(box, 1, 3, 1, 3));
}

static inline bool can_paint(const QuadCuller *culler, Quad quad, KeptKind kind, Float4 distances,
                             Float4 heights)
{
    if (!culler->painter.shade)
        return false;
    if (kind == KEPT_FAR) // there are no clouds below the horizon
        return float4_all(distances < culler->desc.clear) || float4_all(heights < 0);
    Float4 size = span_in_cells(quad_size(quad)) * culler->place.cell_size;
    return culler->painter.does_close && float4_all((size == 0) | (size == 1));
}

static void keep(QuadCuller *culler, Quad quad, KeptKind kind)
{
    Quads *kept = &culler->kept[kind];
    kept->items[kept->count++] = quad;
    culler->shown++;
}

static void paint(QuadCuller *culler, const Candidate *candidate)
{
    const Span *spans = &culler->spans.items[candidate->first_span];
    canvas_prefetch(culler->canvas, spans, candidate->span_count);
    QuadLook look;
    culler->painter.shade(culler->painter.context, &culler->place, candidate->quad,
                          candidate->kind == KEPT_CLOSE, &look);
    QuadSeen seen = {&culler->projector,          &culler->place, candidate->quad,
                     candidate->projection.depth, spans,          candidate->span_count};
    culler->pixels_painted += canvas_paint(culler->canvas, &culler->coverage, &seen, &look);
    culler->shown++;
}

static inline void propose(QuadCuller *culler, Quad quad, KeptKind kind, bool painted,
                           Projection projection)
{
    Float4 slabs = (projection.depth - culler->first_slab) / culler->place.cell_size;
    slabs = float4_min(float4_max(slabs, float4_of(0)), float4_of(CULL_SLABS - 1));
    Float4 ends = float4_least(slabs, -slabs, slabs, -slabs);
    uint32_t *list = &culler->starting[(int)ends[0]];
    culler->candidates.items[culler->candidates.count++] =
        (Candidate){.projection = projection,
                    .quad = quad,
                    .kind = (uint8_t)kind,
                    .last_slab = (uint8_t)-ends[1],
                    .painted = painted,
                    .next = *list};
    *list = (uint32_t)culler->candidates.count;
}

// Lists those of a face's quads that may show. Most are hidden, which this finds four at a time.
SPECIALISED void shortlist(QuadCuller *culler, QuadRange range, Face face)
{
    const Projector projector = culler->projector;
    const DrawPlace place = culler->place;
    const Quad *quads = &culler->desc.quads[range.first];
    Quad *next = culler->shortlist.items;
    for (uint32_t done = 0, last = range.count - 1; done < range.count; done += 4) {
        const Quad *four[] = {&quads[done], &quads[MIN(done + 1, last)],
                              &quads[MIN(done + 2, last)], &quads[MIN(done + 3, last)]};
        RoughBoxes boxes =
            projector_bound(&projector, &place, face,
                            (Int4){four[0]->place, four[1]->place, four[2]->place, four[3]->place},
                            (Int4){four[0]->look, four[1]->look, four[2]->look, four[3]->look});
        unsigned shown = float4_bits(~boxes.sure) |
                         coverage_gaps(&culler->coverage, boxes.x - boxes.half_width,
                                       boxes.y - boxes.half_height, boxes.x + boxes.half_width,
                                       boxes.y + boxes.half_height);
#pragma GCC unroll 4
        for (uint32_t lane = 0; lane < 4; lane++) {
            *next = *four[lane];
            next += shown >> lane & (done + lane <= last);
        }
    }
    culler->shortlist.count = (size_t)(next - culler->shortlist.items);
}

// What cannot be judged is kept, and hides nothing.
SPECIALISED void gather(QuadCuller *culler, const Batch *batch, unsigned faces, Face face)
{
    if (!(faces >> face & 1))
        return;
    shortlist(culler, batch->ranges[face], face);
    const Projector projector = culler->projector;
    const DrawPlace place = culler->place;
    ARRAY_EACH (listed, &culler->shortlist) {
        Quad quad = *listed;
        Corners corners;
        if (!cut_wall(&place, face, &quad) ||
            !projector_place(&projector, &place, face, quad, &corners))
            continue;
        Float4 distances = corners_distances(&corners);
        projector_overlap(&projector, face, place.cell_size, &corners);
        Projection projection = projector_project(&projector, &corners);
        // Light, fog and the strength of textures are worked out at the corners alone.
        if (float4_all(projection.depth < 0) || float4_all(distances > culler->desc.rules.range))
            continue;
        KeptKind kind = float4_all(distances > culler->desc.rules.close) ? KEPT_FAR : KEPT_CLOSE;
        if (projection_is_sure(projection) && !(quad.place & QUAD_BURIED))
            propose(culler, quad, kind, can_paint(culler, quad, kind, distances, corners.along[1]),
                    projection);
        else
            keep(culler, quad, kind);
    }
}

// Goes through the slabs from the nearest. A candidate is judged in the slab where it starts, and
// covers its pixels once the slab where it ends is passed.
static void judge_candidates(QuadCuller *culler, bool hides)
{
    Candidate *all = culler->candidates.items;
    uint32_t ending[CULL_SLABS] = {0};
    for (int slab = 0; slab < CULL_SLABS; slab++) {
        for (uint32_t number = culler->starting[slab], next; number; number = next) {
            Candidate *candidate = &all[number - 1];
            next = candidate->next;
            candidate->first_span = (uint32_t)culler->spans.count;
            if (!coverage_scan(&culler->coverage, candidate->projection.x, candidate->projection.y,
                               candidate->painted ? DRAWN_BY_US : DRAWN_BY_DRIVER, &culler->spans))
                continue;
            candidate->span_count = (uint32_t)culler->spans.count - candidate->first_span;
            if (candidate->painted)
                paint(culler, candidate);
            else
                keep(culler, candidate->quad, candidate->kind);
            candidate->next = ending[candidate->last_slab];
            ending[candidate->last_slab] = number;
        }
        for (uint32_t number = hides ? ending[slab] : 0; number; number = all[number - 1].next)
            coverage_fill(&culler->coverage, &culler->spans.items[all[number - 1].first_span],
                          all[number - 1].span_count);
    }
}

size_t quad_culler_cull(QuadCuller *culler, const Batch *batch, unsigned faces, bool hides,
                        Quads kept[KEPT_KINDS])
{
    if (!take_up(culler, batch_bounds(batch, culler->desc.frustum), (float)(1 << batch->level)))
        return 0;
    culler->place = batch_place(batch, culler->desc.frustum);
    culler->shown = 0;
    culler->kept = kept;
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++)
        ARRAY_RESERVE(&kept[kind], kept[kind].count + batch_size(batch));
    ARRAY_RESERVE(&culler->shortlist, batch_size(batch) + 1);
    ARRAY_RESERVE(&culler->candidates, batch_size(batch));
    culler->candidates.count = culler->spans.count = 0;
    memset(culler->starting, 0, sizeof culler->starting);
    gather(culler, batch, faces, FACE_WEST);
    gather(culler, batch, faces, FACE_EAST);
    gather(culler, batch, faces, FACE_DOWN);
    gather(culler, batch, faces, FACE_UP);
    gather(culler, batch, faces, FACE_NORTH);
    gather(culler, batch, faces, FACE_SOUTH);
    judge_candidates(culler, hides);
    return culler->shown;
}
