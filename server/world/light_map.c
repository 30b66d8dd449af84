#include "server/world/light_map.h"

#include "server/world/light_merge.h"

#include <string.h>
#include <xxhash.h>

enum {
    // A square of the finest level cannot be split, and the widest make the globe's picture.
    FINEST_LIGHTS = 1024,
    USUAL_LIGHTS = 256,
    SURFACE_LIGHTS = 64, // for a stack with more lamps than that, such as a field of lava
    FIRST_GLOBE_LEVEL = 12,
    GLOBE_GRAIN = 11, // about a pixel of it

    // What a step may spend, in stacks without lamps, and what a chunk with some costs.
    STEP_COST = 4096,
    LIT_CHUNK_COST = 64,
};

static void free_squares(Map *squares)
{
    MAP_EACH (slot, squares)
        free(slot->value);
    map_free(squares);
}

void light_map_free(LightMap *map)
{
    free_squares(&map->squares);
    free_squares(&map->fresh);
    ARRAY_FREE(&map->stacks);
    overlay_release(map->root);
    overlay_release(map->next_root);
    *map = (LightMap){0};
}

const LightSquare *light_map_square(const LightMap *map, ChunkPos square)
{
    return map_get(&map->squares, square_key(square));
}

bool light_map_before_step(LightMap *map, Overlay *overlay)
{
    if (!map->next_root && map->puts != overlay->puts) {
        map->next_root = overlay_snapshot(overlay, CHUNK_ROOT);
        map->next_puts = overlay->puts;
        map->listed = map->done = false;
    }
    return map->next_root != NULL;
}

// Adds the stacks whose lamps the edits between two snapshots may have lit or hidden, to a set.
static void list_changes(LightMap *map, const OverlayNode *old, const OverlayNode *node,
                         ChunkPos square, Map *listed)
{
    if (node == old || !node)
        return;
    for (int quarter = 0; square.level > 0 && quarter < 4; quarter++)
        list_changes(map, old ? old->quarters[quarter] : NULL, node->quarters[quarter],
                     square_quarter(square, quarter), listed);
    if (square.level > 0)
        return;
    if (!map->root) { // all stacks are new, so each comes up by itself
        ARRAY_PUSH(&map->stacks, square);
        return;
    }
    for (int i = 0; i < 9; i++) {
        ChunkPos stack = {square.x + i % 3 - 1, 0, square.z + i / 3 - 1, 0};
        if (!map_get(listed, square_key(stack))) {
            map_put(listed, square_key(stack), map);
            ARRAY_PUSH(&map->stacks, stack);
        }
    }
}

// Notes a square's new lights. False if it has them already.
static bool renew(LightMap *map, ChunkPos pos, const Lights *lights, int grain)
{
    const LightSquare *old = light_map_square(map, pos);
    size_t size = lights->count * sizeof(Light);
    uint64_t hash = size ? XXH3_64bits_withSeed(lights->items, size, (uint64_t)grain) | 1 : 0;
    if (hash == (old ? old->hash : 0))
        return false;
    LightSquare *square = memory_zeroed(1, sizeof *square + size);
    *square = (LightSquare){hash, grain, lights->count};
    if (size)
        memcpy(square->lights, lights->items, size);
    map_put(&map->fresh, square_key(pos), square);
    return true;
}

// Appends the newest lights of the squares of `level` within one, and returns their coarsest grain.
static int gather(const LightMap *map, ChunkPos pos, int level, Lights *lights)
{
    int grain = 0;
    if (pos.level > level) {
        for (int quarter = 0; quarter < 4; quarter++) {
            int found = gather(map, square_quarter(pos, quarter), level, lights);
            grain = MAX(grain, found);
        }
        return grain;
    }
    const LightSquare *square = map_get(&map->fresh, square_key(pos));
    square = square ? square : light_map_square(map, pos);
    for (size_t i = 0; square && i < square->count; i++)
        ARRAY_PUSH(lights, square->lights[i]);
    return square ? square->grain : 0;
}

static bool merge_square(LightMap *map, ChunkPos pos, Lights *lights)
{
    bool finest = pos.level == LIGHT_FINEST_LEVEL;
    lights->count = 0;
    int grain = gather(map, pos, finest ? 0 : pos.level - 1, lights);
    if (finest)
        lights_count_crowd(lights);
    size_t limit = finest                          ? FINEST_LIGHTS
                   : pos.level < FIRST_GLOBE_LEVEL ? USUAL_LIGHTS
                                                   : SQUARE_MAX_LIGHTS;
    grain = lights_merge(lights, pos.level == ROOT_LEVEL ? MAX(grain, GLOBE_GRAIN) : grain, limit);
    return renew(map, pos, lights, grain);
}

// `fresh` holds stacks alone at first.
static void merge_upwards(LightMap *map, Lights *lights)
{
    ChunkList changed = {0};
    MAP_EACH (slot, &map->fresh)
        ARRAY_PUSH(&changed, chunk_of_key(slot->key));
    for (int level = LIGHT_FINEST_LEVEL; level <= ROOT_LEVEL; level++) {
        Map seen = {0};
        size_t kept = 0;
        ARRAY_EACH (below, &changed) {
            ChunkPos pos =
                level < ROOT_LEVEL ? chunk_of_voxel(chunk_origin(*below), level) : CHUNK_ROOT;
            if (map_get(&seen, square_key(pos)))
                continue;
            map_put(&seen, square_key(pos), map);
            if (merge_square(map, pos, lights))
                changed.items[kept++] = pos;
        }
        changed.count = kept;
        map_free(&seen);
    }
    ARRAY_FREE(&changed);
}

void light_map_step(LightMap *map, LampFinder *finder)
{
    if (!map->listed) {
        Map listed = {0};
        list_changes(map, map->root, map->next_root, CHUNK_ROOT, &listed);
        map_free(&listed);
        map->listed = true;
    }
    Lights lights = {0};
    for (int cost = 0; cost < STEP_COST && map->stacks.count > 0;) {
        ChunkPos stack = map->stacks.items[--map->stacks.count];
        cost += 1 + LIT_CHUNK_COST * lamps_find(finder, map->next_root, stack, &lights);
        size_t limit = lights.count <= USUAL_LIGHTS ? USUAL_LIGHTS : SURFACE_LIGHTS;
        int grain = lights_merge(&lights, 0, limit);
        renew(map, stack, &lights, grain);
    }
    map->done = map->stacks.count == 0;
    if (map->done)
        merge_upwards(map, &lights);
    ARRAY_FREE(&lights);
}

void light_map_after_step(LightMap *map)
{
    if (!map->done)
        return;
    MAP_EACH (slot, &map->fresh) {
        LightSquare *square = slot->value;
        free(map_remove(&map->squares, slot->key));
        if (square->count > 0)
            map_put(&map->squares, slot->key, square);
        else
            free(square);
    }
    map->changes += map->fresh.count > 0;
    map_free(&map->fresh);
    ARRAY_FREE(&map->stacks);
    overlay_release(map->root);
    map->root = map->next_root;
    map->puts = map->next_puts;
    map->next_root = NULL;
}
