#include "server/create/minecraft/pyramid.h"

enum {
    CURVE_BITS = 16, // of each axis
    CURVE_MIDDLE = 1 << (CURVE_BITS - 1),
};

typedef struct {
    Quarter *quarters[4];
    size_t tiles_left;
} WaitingSquare;

void pyramid_init(Pyramid *pyramid)
{
    *pyramid = (Pyramid){0};
    pthread_mutex_init(&pyramid->mutex, NULL);
}

void pyramid_free(Pyramid *pyramid)
{
    MAP_EACH (slot, &pyramid->waiting) {
        WaitingSquare *square = slot->value;
        for (int i = 0; i < 4; i++)
            quarter_free(square->quarters[i]);
        free(square);
    }
    map_free(&pyramid->waiting);
    ARRAY_FREE(&pyramid->tiles);
    pthread_mutex_destroy(&pyramid->mutex);
}

static int by_place(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

void pyramid_sort(Pyramid *pyramid)
{
    if (pyramid->tiles.count == 0)
        return;
    qsort(pyramid->tiles.items, pyramid->tiles.count, sizeof(uint64_t), by_place);
    size_t kept = 1;
    ARRAY_EACH (place, &pyramid->tiles) {
        if (*place != pyramid->tiles.items[kept - 1])
            pyramid->tiles.items[kept++] = *place;
    }
    pyramid->tiles.count = kept;
}

void pyramid_add_tile(Pyramid *pyramid, int32_t x, int32_t z)
{
    if (!chunk_in_world((ChunkPos){x, 0, z, TILE_LEVEL}))
        return;
    uint64_t place = 0;
    for (int bit = 0; bit < CURVE_BITS; bit++)
        place |= (uint64_t)(((x + CURVE_MIDDLE) >> bit & 1) | ((z + CURVE_MIDDLE) >> bit & 1) << 1)
                 << 2 * bit;
    if (pyramid->tiles.count == pyramid->tiles.capacity) {
        pyramid_sort(pyramid);
        ARRAY_RESERVE(&pyramid->tiles, 2 * pyramid->tiles.count + 1);
    }
    ARRAY_PUSH(&pyramid->tiles, place);
}

ChunkPos pyramid_tile(const Pyramid *pyramid, size_t number)
{
    uint64_t place = pyramid->tiles.items[number];
    ChunkPos pos = {-CURVE_MIDDLE, 0, -CURVE_MIDDLE, TILE_LEVEL};
    for (int bit = 0; bit < CURVE_BITS; bit++) {
        pos.x += (int32_t)(place >> 2 * bit & 1) << bit;
        pos.z += (int32_t)(place >> (2 * bit + 1) & 1) << bit;
    }
    return pos;
}

// Of the square at `level` that a tile is in.
static size_t count_tiles(const Pyramid *pyramid, size_t number, int level)
{
    const uint64_t *tiles = pyramid->tiles.items;
    int shift = 2 * (level - TILE_LEVEL);
    size_t first = number, end = number;
    while (first > 0 && tiles[first - 1] >> shift == tiles[number] >> shift)
        first--;
    while (end < pyramid->tiles.count && tiles[end] >> shift == tiles[number] >> shift)
        end++;
    return end - first;
}

// Gives a finished square's quarter to its parent. Returns the parent if that completes it.
static WaitingSquare *hand_up(Pyramid *pyramid, size_t number, ChunkPos pos, Quarter *quarter)
{
    uint64_t key = chunk_key(chunk_parent(pos));
    pthread_mutex_lock(&pyramid->mutex);
    WaitingSquare *parent = map_get(&pyramid->waiting, key);
    if (!parent) {
        parent = NEW(WaitingSquare);
        parent->tiles_left = count_tiles(pyramid, number, pos.level + 1);
        map_put(&pyramid->waiting, key, parent);
    }
    parent->quarters[(pos.x & 1) | (pos.z & 1) << 1] = quarter;
    parent->tiles_left -= count_tiles(pyramid, number, pos.level);
    parent = parent->tiles_left == 0 ? map_remove(&pyramid->waiting, key) : NULL;
    pthread_mutex_unlock(&pyramid->mutex);
    return parent;
}

void pyramid_finish_tile(Pyramid *pyramid, Reducer *reducer, size_t number, Quarter *quarter)
{
    for (ChunkPos pos = pyramid_tile(pyramid, number); pos.level + 1 < LEVEL_COUNT;) {
        WaitingSquare *parent = hand_up(pyramid, number, pos, quarter);
        if (!parent)
            return;
        pos = chunk_parent(pos);
        quarter = reducer_put_quarters(reducer, pos, parent->quarters);
        free(parent);
    }
}
