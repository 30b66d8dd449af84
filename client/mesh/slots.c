#include "client/mesh/slots.h"

#include "common/log.h"

#include <string.h>

enum {
    GRANULE = 32,             // quads; coarser slots leave fewer slivers between them
    FIRST_CAPACITY = 1 << 19, // quads
};

void slots_free(Slots *slots)
{
    ARRAY_FREE(&slots->gaps);
}

static void remove_gap(Slots *slots, size_t index)
{
    QuadRange *gap = &slots->gaps.items[index];
    memmove(gap, gap + 1, (--slots->gaps.count - index) * sizeof *gap);
}

static size_t first_gap_after(const Slots *slots, uint32_t position)
{
    size_t low = 0, high = slots->gaps.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (slots->gaps.items[middle].first < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void join_with_next(Slots *slots, size_t index)
{
    QuadRange *gap = &slots->gaps.items[index];
    if (index + 1 < slots->gaps.count && gap->first + gap->count == gap[1].first) {
        gap->count += gap[1].count;
        remove_gap(slots, index + 1);
    }
}

static void add_gap(Slots *slots, QuadRange range)
{
    size_t index = first_gap_after(slots, range.first);
    ARRAY_RESERVE(&slots->gaps, slots->gaps.count + 1);
    QuadRange *gap = &slots->gaps.items[index];
    memmove(gap + 1, gap, (slots->gaps.count++ - index) * sizeof *gap);
    *gap = range;
    join_with_next(slots, index);
    if (index > 0)
        join_with_next(slots, index - 1);
}

static bool grow(Slots *slots)
{
    uint32_t capacity = MAX(slots->capacity + slots->capacity / 4, FIRST_CAPACITY);
    capacity = MIN(capacity, slots->store.limit);
    if (capacity == slots->capacity)
        return false;
    if (!slots->store.grow(slots->store.context, capacity)) {
        slots->store.limit = slots->capacity;
        return false;
    }
    add_gap(slots, (QuadRange){slots->capacity, capacity - slots->capacity});
    slots->capacity = capacity;
    return true;
}

QuadRange slots_take(Slots *slots, uint32_t count)
{
    if (count == 0)
        return (QuadRange){0};
    count = (count + GRANULE - 1) / GRANULE * GRANULE;
    do {
        for (size_t index = 0; index < slots->gaps.count; index++) {
            QuadRange *gap = &slots->gaps.items[index];
            if (gap->count < count)
                continue;
            QuadRange slot = {gap->first, count};
            *gap = (QuadRange){gap->first + count, gap->count - count};
            if (gap->count == 0)
                remove_gap(slots, index);
            slots->used += count;
            return slot;
        }
    } while (grow(slots));

    if (!slots->has_overflowed)
        log_warning("the land in view needs more than %zu MiB of graphics memory, so some of it is "
                    "left out; a lower quality or reach needs less",
                    slots->store.limit * sizeof(Quad) / MIB);
    slots->has_overflowed = true;
    return (QuadRange){0};
}

void slots_return(Slots *slots, QuadRange *slot)
{
    if (slot->count > 0)
        add_gap(slots, *slot);
    slots->used -= slot->count;
    *slot = (QuadRange){0};
}
