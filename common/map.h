// A hash map from 64-bit keys to pointers. It owns neither, and belongs to one thread at a time.
#pragma once

#include "common/util.h"

typedef struct {
    uint64_t key;
    void *value; // NULL in a free slot
} MapSlot;

// All zeros is an empty map.
typedef struct {
    MapSlot *slots;
    size_t capacity; // zero or a power of two
    size_t count;
} Map;

void map_free(Map *map);

// NULL if the key is absent.
void *map_get(const Map *map, uint64_t key);
// Adds or replaces. The value must not be NULL.
void map_put(Map *map, uint64_t key, void *value);
// Returns what was removed, or NULL.
void *map_remove(Map *map, uint64_t key);

// The first used slot after `previous` (NULL to start), or NULL at the end.
const MapSlot *map_next(const Map *map, const MapSlot *previous);

// Declares `slot` for each entry, in no order. The body must not add or remove keys.
#define MAP_EACH(slot, map) \
    for (const MapSlot *slot = map_next(map, NULL); slot; slot = map_next(map, slot))
