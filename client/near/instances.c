#include "client/near/instances.h"

void instances_free(Instances *instances, Slots *slots)
{
    slots_return(slots, &instances->slot);
    ARRAY_FREE(&instances->quads);
    ARRAY_FREE(&instances->keys);
    map_free(&instances->places);
    *instances = (Instances){0};
}

static void mark_dirty(Instances *instances, size_t place)
{
    bool clean = instances->dirty_end == 0;
    instances->dirty_first = (uint32_t)(clean ? place : MIN(instances->dirty_first, place));
    instances->dirty_end = (uint32_t)MAX(instances->dirty_end, place + 1);
}

static void set_place(Instances *instances, size_t place)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a Map's values are pointers
    map_put(&instances->places, instances->keys.items[place], (void *)(uintptr_t)(place + 1));
}

// A key's place plus one, or zero. Most chunks are never edited, and never pay for the map.
static size_t look_up(Instances *instances, uint16_t key)
{
    for (size_t place = instances->places.count; place < instances->keys.count; place++)
        set_place(instances, place);
    return (uintptr_t)map_get(&instances->places, key);
}

void instances_append(Instances *instances, uint16_t key, Quad quad)
{
    size_t place = instances->quads.count;
    if (place == instances->quads.capacity || place == instances->keys.capacity) {
        ARRAY_RESERVE(&instances->quads, place + 1);
        ARRAY_RESERVE(&instances->keys, place + 1);
    }
    instances->quads.items[instances->quads.count++] = quad;
    instances->keys.items[instances->keys.count++] = key;
    mark_dirty(instances, place);
}

void instances_put(Instances *instances, uint16_t key, Quad quad)
{
    size_t found = look_up(instances, key);
    if (found) {
        instances->quads.items[found - 1] = quad;
        mark_dirty(instances, found - 1);
    } else {
        instances_append(instances, key, quad);
    }
}

void instances_remove(Instances *instances, uint16_t key)
{
    size_t found = look_up(instances, key);
    if (!found)
        return;
    size_t place = found - 1;
    map_remove(&instances->places, key);
    ARRAY_SWAP_REMOVE(&instances->quads, place);
    ARRAY_SWAP_REMOVE(&instances->keys, place);
    if (place < instances->keys.count) {
        set_place(instances, place);
        mark_dirty(instances, place);
    }
}

const Quad *instances_find(Instances *instances, uint16_t key)
{
    size_t found = look_up(instances, key);
    return found ? &instances->quads.items[found - 1] : NULL;
}

bool instances_upload(Instances *instances, Slots *slots, QuadRange *range)
{
    uint32_t count = (uint32_t)instances->quads.count;
    uint32_t first = instances->dirty_first;
    uint32_t end = MIN(instances->dirty_end, count);
    if (count > instances->slot.count) {
        uint32_t wanted = MAX(count, instances->slot.count + instances->slot.count / 2);
        slots_return(slots, &instances->slot);
        instances->slot = slots_take(slots, wanted);
        if (instances->slot.count == 0)
            return false;
        first = 0;
        end = count;
    }
    if (first < end)
        slots_write(slots, instances->slot.first + first, &instances->quads.items[first],
                    end - first);
    instances->dirty_first = instances->dirty_end = 0;
    *range = (QuadRange){instances->slot.first, count};
    return true;
}
