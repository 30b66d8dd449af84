// A QuadStore in ordinary memory, so that tests can see what would have reached the GPU.
#pragma once

#include "client/mesh/slots.h"

// All zeros is an empty one; its creator frees `quads`.
typedef struct {
    Quad *quads;
    uint32_t capacity;
    size_t written; // quads, in all
} QuadMemory;

// It aborts on a write outside the memory.
QuadStore quad_memory_store(QuadMemory *memory, uint32_t limit);
