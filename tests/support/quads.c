#include "tests/support/quads.h"

#include <string.h>

static bool grow(void *context, uint32_t capacity)
{
    QuadMemory *memory = context;
    memory->quads = memory_resize(memory->quads, capacity, sizeof(Quad));
    memory->capacity = capacity;
    return true;
}

static void write_quads(void *context, uint32_t first, const Quad *quads, uint32_t count)
{
    QuadMemory *memory = context;
    if ((uint64_t)first + count > memory->capacity)
        abort();
    memcpy(&memory->quads[first], quads, count * sizeof(Quad));
    memory->written += count;
}

QuadStore quad_memory_store(QuadMemory *memory, uint32_t limit)
{
    return (QuadStore){grow, write_quads, memory, limit};
}
