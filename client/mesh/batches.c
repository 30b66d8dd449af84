#include "client/mesh/batches.h"

#include <string.h>

enum {
    RANK_COUNT = 256,
    ROUGH_SLACK = 2, // metres: more than batch_bounds adds
    LOOK_AHEAD = 12, // batches, which have left the cache since the last frame
};

void batches_free(Batches *batches)
{
    ARRAY_FREE(&batches->cubes);
    ARRAY_FREE(batches);
}

void batches_remove(Batches *batches, BatchHandle *handle)
{
    if (!*handle)
        return;
    *batches->items[batches->count - 1].handle = *handle;
    ARRAY_SWAP_REMOVE(batches, *handle - 1);
    ARRAY_SWAP_REMOVE(&batches->cubes, *handle - 1);
    *handle = 0;
}

void batches_set(Batches *batches, BatchHandle *handle, const Batch *batch)
{
    if (batch_size(batch) == 0) {
        batches_remove(batches, handle);
        return;
    }
    if (!*handle) {
        ARRAY_RESERVE(batches, batches->count + 1);
        *handle = (BatchHandle)++batches->count;
        ARRAY_PUSH(&batches->cubes, (Int4){0});
    }
    batches->cubes.items[*handle - 1] =
        (Int4){batch->origin.x, batch->origin.y, batch->origin.z, 0} +
        (CHUNK_SIZE / 2 << batch->level);
    batches->items[*handle - 1] = *batch;
    batches->items[*handle - 1].handle = handle;
}

void draw_list_clear(DrawList *list)
{
    list->commands.count = 0;
    list->places.count = 0;
}

void draw_list_free(DrawList *list)
{
    ARRAY_FREE(&list->commands);
    ARRAY_FREE(&list->places);
    ARRAY_FREE(&list->seen);
    ARRAY_FREE(&list->sorted);
}

// A float's leading bits are its logarithm: this gives eight ranks to a doubling of distance.
static uint8_t rank_of(float squared_distance)
{
    float at_least_one = squared_distance + 1;
    uint32_t bits;
    memcpy(&bits, &at_least_one, sizeof bits);
    return (uint8_t)MIN((bits >> 21) - (127 << 2), RANK_COUNT - 1);
}

DrawPlace batch_place(const Batch *batch, const Frustum *frustum)
{
    DrawPlace place = {.origin = {(float)(batch->origin.x - frustum->anchor.x),
                                  (float)(batch->origin.y - frustum->anchor.y),
                                  (float)(batch->origin.z - frustum->anchor.z)},
                       .cell_size = (float)(1 << batch->level),
                       .wet_walls = batch->wet_walls};
    memcpy(place.floors, batch->floors, sizeof place.floors);
    return place;
}

// A bit for each way that a face within the box can look and be seen.
static unsigned faces_towards_eye(Bounds box)
{
    Float4 above = box.centre + box.half_size, below = box.half_size - box.centre;
    return float4_bits(__builtin_shufflevector(above, below, 0, 4, 1, 5) > 0) |
           float4_bits(__builtin_shufflevector(above, below, 2, 6, 3, 7) > 0) << FACE_NORTH;
}

// A bit for each of four cubes that, a little enlarged, meets the sides of the frustum.
static unsigned sight_roughly(const Int4 cubes[4], const Frustum *frustum)
{
    Int4 anchor = {frustum->anchor.x, frustum->anchor.y, frustum->anchor.z};
    Float4 eye = {frustum->fraction[0], frustum->fraction[1], frustum->fraction[2], -ROUGH_SLACK};
    const Float4 *normals = frustum->planes.sides;
    Float4 spreads = float4_abs(normals[0]) + float4_abs(normals[1]) + float4_abs(normals[2]);
    Float4 inside[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        Float4 cube = float4_from(cubes[i] - anchor) - eye;
        inside[i] =
            normals[0] * cube[0] + normals[1] * cube[1] + normals[2] * cube[2] + spreads * cube[3];
    }
    return float4_bits(
        float4_least(inside[0], inside[1], inside[2], inside[3]) + frustum->planes.margin >= 0);
}

// Lists the batches that may be in sight, and returns how many there are.
static size_t list_candidates(const Batches *batches, const Frustum *frustum, Sighting *candidates)
{
    size_t count = 0;
    uint32_t index = 0;
    for (; index + 4 <= batches->count; index += 4) {
        unsigned bits = sight_roughly(&batches->cubes.items[index], frustum);
#pragma GCC unroll 4
        for (uint32_t i = 0; i < 4; i++) {
            candidates[count].batch = index + i;
            count += bits >> i & 1;
        }
    }
    for (; index < batches->count; index++)
        candidates[count++].batch = index;
    return count;
}

void draw_list_sight(DrawList *list, const Batches *batches, const Frustum *frustum,
                     const DrawRules *rules)
{
    ARRAY_RESERVE(&list->seen, batches->count);
    const Frustum view = *frustum; // a copy can stay in registers
    Sighting *seen = list->seen.items, *next = seen;
    size_t candidates = list_candidates(batches, &view, seen);
    for (size_t i = 0; i < candidates; i++) {
        const Batch *coming = &batches->items[seen[MIN(i + LOOK_AHEAD, candidates - 1)].batch];
        __builtin_prefetch(coming);
        __builtin_prefetch(&coming->ranges[FACE_COUNT - 1]);
        uint32_t index = seen[i].batch;
        Bounds box = batch_bounds(&batches->items[index], &view);
        if (!frustum_meets(&view, box))
            continue;
        Float4 gaps = float4_max(float4_abs(box.centre) - box.half_size, float4_of(0));
        float squared_distance = float4_sum(gaps * gaps);
        unsigned faces = rules->by_facing ? faces_towards_eye(box) : ALL_FACES;
        if (squared_distance <= rules->range * rules->range)
            *next++ = (Sighting){index, rank_of(squared_distance), (uint8_t)(faces & rules->faces)};
    }
    list->seen.count = (size_t)(next - seen);
}

// Returns a copy of list->seen, nearest first.
static const Sightings *sort_sightings(DrawList *list)
{
    ARRAY_RESERVE(&list->sorted, list->seen.capacity);
    uint32_t starts[RANK_COUNT + 1] = {0};
    ARRAY_EACH (sighting, &list->seen)
        starts[sighting->rank + 1]++;
    for (int rank = 1; rank < RANK_COUNT; rank++)
        starts[rank] += starts[rank - 1];
    ARRAY_EACH (sighting, &list->seen)
        list->sorted.items[starts[sighting->rank]++] = *sighting;
    list->sorted.count = list->seen.count;
    return &list->sorted;
}

void draw_list_reserve(DrawList *list, const Batches *batches)
{
    ARRAY_RESERVE(&list->places, list->places.count + batches->count);
    ARRAY_RESERVE(&list->commands, list->commands.count + batches->count * FACE_COUNT);
}

void draw_list_add_quads(DrawList *list, uint32_t first, uint32_t count)
{
    for (uint32_t done = 0; done < count; done += COMMAND_MAX_QUADS) {
        if (list->commands.count == list->commands.capacity)
            ARRAY_RESERVE(&list->commands, list->commands.count + 1);
        list->commands.items[list->commands.count++] = (DrawCommand){
            .index_count = MIN(count - done, COMMAND_MAX_QUADS) * QUAD_INDICES,
            .instance_count = 1,
            .base_vertex = (first + done) * QUAD_VERTICES,
            .base_instance = (uint32_t)list->places.count,
        };
    }
}

DrawSpan draw_list_add(DrawList *list, const Batches *batches, const Frustum *frustum,
                       const DrawRules *rules)
{
    // Tops go first: they hide the most.
    static const Face order[FACE_COUNT] = {FACE_UP,    FACE_WEST,  FACE_EAST,
                                           FACE_NORTH, FACE_SOUTH, FACE_DOWN};
    draw_list_sight(list, batches, frustum, rules);
    const Sightings *sightings = rules->any_order ? &list->seen : sort_sightings(list);
    draw_list_reserve(list, batches);

    DrawSpan span = {.first = (uint32_t)list->commands.count};
    uint8_t close_rank = rank_of(rules->close * rules->close);
    ARRAY_EACH (sighting, sightings) {
        const Batch *batch = &batches->items[sighting->batch];
        for (int i = 0; i < FACE_COUNT; i++) {
            QuadRange range = batch->ranges[order[i]];
            if (!(sighting->faces >> order[i] & 1))
                continue;
            draw_list_add_quads(list, range.first * rules->quads_per_record,
                                range.count * rules->quads_per_record);
            span.records[batch->level] += range.count;
        }
        list->places.items[list->places.count++] = batch_place(batch, frustum);
        span.count = (uint32_t)list->commands.count - span.first;
        if (sighting->rank <= close_rank)
            span.close_count = span.count;
    }
    return span;
}
