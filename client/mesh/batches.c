#include "client/mesh/batches.h"

#include <string.h>

enum {
    RANK_COUNT = 256,
};

// Metres that a batch may reach beyond its cells: plants lean, and quads overlap a little.
#define BOUNDS_MARGIN 1.0F

void batches_remove(Batches *batches, BatchHandle *handle)
{
    if (!*handle)
        return;
    *batches->items[batches->count - 1].handle = *handle;
    ARRAY_SWAP_REMOVE(batches, *handle - 1);
    *handle = 0;
}

void batches_set(Batches *batches, BatchHandle *handle, const Batch *batch)
{
    uint32_t quads = 0;
    for (Face face = 0; face < FACE_COUNT; face++)
        quads += batch->ranges[face].count;
    if (quads == 0) {
        batches_remove(batches, handle);
        return;
    }
    if (!*handle) {
        ARRAY_RESERVE(batches, batches->count + 1);
        *handle = (BatchHandle)++batches->count;
    }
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

static DrawPlace place_of(const Batch *batch, const Frustum *frustum)
{
    DrawPlace place = {.origin = {(float)(batch->origin.x - frustum->anchor.x),
                                  (float)(batch->origin.y - frustum->anchor.y),
                                  (float)(batch->origin.z - frustum->anchor.z)},
                       .cell_size = (float)(1 << batch->level),
                       .wet_walls = batch->wet_walls};
    memcpy(place.floors, batch->floors, sizeof place.floors);
    return place;
}

static bool sight(const Batch *batch, const Frustum *frustum, const DrawRules *rules,
                  Sighting *sighting)
{
    DrawPlace place = place_of(batch, frustum);
    float half_cell = place.cell_size / 2;
    float half_width = CHUNK_SIZE * half_cell;
    float centre[3] = {
        place.origin[0] + half_width - frustum->fraction[0],
        place.origin[1] + (float)(batch->low + batch->high) * half_cell - frustum->fraction[1],
        place.origin[2] + half_width - frustum->fraction[2],
    };
    float half_size[3] = {half_width + BOUNDS_MARGIN,
                          (float)(batch->high - batch->low) * half_cell + BOUNDS_MARGIN,
                          half_width + BOUNDS_MARGIN};
    if (!frustum_meets_box(frustum, centre, half_size))
        return false;

    float squared_distance = 0;
    unsigned faces = 0;
    for (int axis = 0; axis < 3; axis++) {
        float gap = fabsf(centre[axis]) - half_size[axis];
        squared_distance += gap > 0 ? gap * gap : 0;
        faces |= (unsigned)(centre[axis] + half_size[axis] > 0) << 2 * axis;
        faces |= (unsigned)(centre[axis] - half_size[axis] < 0) << (2 * axis + 1);
    }
    sighting->bounds = (Pillar){centre[0], centre[2], half_size[0], centre[1] - half_size[1],
                                centre[1] + half_size[1]};
    sighting->rank = rank_of(squared_distance);
    sighting->faces = (uint8_t)(rules->faces & (rules->by_facing ? faces : ALL_FACES));
    return squared_distance <= rules->range * rules->range;
}

// Leaves the batches within the frustum in list->seen.
static void find_sightings(DrawList *list, const Batches *batches, const Frustum *frustum,
                           const DrawRules *rules)
{
    ARRAY_RESERVE(&list->seen, batches->count);
    size_t count = 0;
    for (uint32_t index = 0; index < batches->count; index++) {
        list->seen.items[count].batch = index;
        count += sight(&batches->items[index], frustum, rules, &list->seen.items[count]);
    }
    list->seen.count = count;
}

static PlacedCores placed_cores(const Batches *batches, const Sighting *sighting)
{
    const Batch *batch = &batches->items[sighting->batch];
    float cell = (float)(1 << batch->level);
    Pillar bounds = sighting->bounds;
    return (PlacedCores){batch->cores, bounds.x, bounds.z,
                         bounds.bottom + BOUNDS_MARGIN - (float)batch->low * cell, cell};
}

static bool is_hidden(const Batches *batches, const Sighting *sighting, const Skyline *skyline)
{
    // The cores come with the mesh, and after an edit the frontier is ahead of that.
    const Batch *batch = &batches->items[sighting->batch];
    return skyline_hides(skyline, sighting->bounds) ||
           (batch->cores && !batch->is_frontier &&
            cores_hidden(placed_cores(batches, sighting), sighting->bounds.bottom, BOUNDS_MARGIN,
                         skyline));
}

static void drop_hidden(DrawList *list, const Batches *batches, const Frustum *frustum,
                        const DrawRules *rules)
{
    if (rules->draws_skyline) {
        skyline_begin(rules->skyline, frustum);
        ARRAY_EACH (sighting, &list->seen)
            if (batches->items[sighting->batch].cores)
                cores_draw(placed_cores(batches, sighting), rules->skyline);
        skyline_finish(rules->skyline);
    }
    size_t kept = 0;
    ARRAY_EACH (sighting, &list->seen)
        if (!is_hidden(batches, sighting, rules->skyline))
            list->seen.items[kept++] = *sighting;
    list->seen.count = kept;
}

// Copies list->seen to list->sorted, nearest first.
static void sort_sightings(DrawList *list)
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
}

static void add_commands(DrawList *list, uint32_t first, uint32_t count)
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
    find_sightings(list, batches, frustum, rules);
    if (rules->skyline)
        drop_hidden(list, batches, frustum, rules);
    sort_sightings(list);
    // Room for all of them, so that turning round allocates nothing.
    ARRAY_RESERVE(&list->places, list->places.count + batches->count);
    ARRAY_RESERVE(&list->commands, list->commands.count + batches->count * FACE_COUNT);

    DrawSpan span = {.first = (uint32_t)list->commands.count};
    uint8_t close_rank = rank_of(rules->close * rules->close);
    ARRAY_EACH (sighting, &list->sorted) {
        const Batch *batch = &batches->items[sighting->batch];
        for (int i = 0; i < FACE_COUNT; i++) {
            QuadRange range = batch->ranges[order[i]];
            if (!(sighting->faces >> order[i] & 1))
                continue;
            add_commands(list, range.first * rules->quads_per_record,
                         range.count * rules->quads_per_record);
            span.records[batch->level] += range.count;
        }
        list->places.items[list->places.count++] = place_of(batch, frustum);
        span.count = (uint32_t)list->commands.count - span.first;
        if (sighting->rank <= close_rank)
            span.close_count = span.count;
    }
    return span;
}
