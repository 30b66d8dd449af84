// Hands out slots in the one growing buffer of quads. It reaches the GPU only through a QuadStore.
//
// For one thread. Its creator frees it.
#pragma once

#include "client/mesh/quad.h"
#include "common/memory.h"

typedef struct {
    // Keeps the contents. False if there is no memory for it.
    bool (*grow)(void *context, uint32_t capacity);
    void (*write)(void *context, uint32_t first, const Quad *quads, uint32_t count);
    void *context;
    uint32_t limit; // the most quads that it may be asked to hold
} QuadStore;

// Set `store` and leave the rest zero.
typedef struct {
    QuadStore store;
    uint32_t capacity;
    uint32_t used;
    ARRAY(QuadRange) gaps; // in order, and never touching
    bool has_overflowed;
} Slots;

void slots_free(Slots *slots);

// A slot of at least `count` quads, or an empty one if that would pass the store's limit.
QuadRange slots_take(Slots *slots, uint32_t count);
// Leaves the slot empty. Accepts an empty one.
void slots_return(Slots *slots, QuadRange *slot);

static inline void slots_write(Slots *slots, uint32_t first, const Quad *quads, uint32_t count)
{
    if (count > 0)
        slots->store.write(slots->store.context, first, quads, count);
}
