#include "common/map.h"

#include "common/memory.h"
#include "common/random.h"

enum {
    FIRST_CAPACITY = 16,
};

static size_t home_of(const Map *map, uint64_t key)
{
    return (size_t)random_mix(key) & (map->capacity - 1);
}

// The slot that holds the key, or the free one where it belongs.
static MapSlot *probe(const Map *map, uint64_t key)
{
    size_t index = home_of(map, key);
    while (map->slots[index].value && map->slots[index].key != key)
        index = (index + 1) & (map->capacity - 1);
    return &map->slots[index];
}

static void grow(Map *map)
{
    Map old = *map;
    map->capacity = MAX(old.capacity * 2, FIRST_CAPACITY);
    map->slots = NEW_ARRAY(MapSlot, map->capacity);
    MAP_EACH (slot, &old)
        *probe(map, slot->key) = *slot;
    free(old.slots);
}

void map_free(Map *map)
{
    free(map->slots);
    *map = (Map){0};
}

void *map_get(const Map *map, uint64_t key)
{
    return map->count ? probe(map, key)->value : NULL;
}

void map_put(Map *map, uint64_t key, void *value)
{
    if ((map->count + 1) * 3 > map->capacity * 2)
        grow(map);
    MapSlot *slot = probe(map, key);
    map->count += slot->value == NULL;
    *slot = (MapSlot){key, value};
}

void *map_remove(Map *map, uint64_t key)
{
    MapSlot *found = map->count ? probe(map, key) : NULL;
    if (!found || !found->value)
        return NULL;
    void *removed = found->value;

    // Entries that probed past the gap move back into it, so lookups need no tombstones.
    size_t mask = map->capacity - 1;
    size_t gap = (size_t)(found - map->slots);
    for (size_t i = (gap + 1) & mask; map->slots[i].value; i = (i + 1) & mask) {
        if (((i - home_of(map, map->slots[i].key)) & mask) >= ((i - gap) & mask)) {
            map->slots[gap] = map->slots[i];
            gap = i;
        }
    }
    map->slots[gap].value = NULL;
    map->count--;
    return removed;
}

const MapSlot *map_next(const Map *map, const MapSlot *previous)
{
    for (size_t i = previous ? (size_t)(previous - map->slots) + 1 : 0; i < map->capacity; i++)
        if (map->slots[i].value)
            return &map->slots[i];
    return NULL;
}
