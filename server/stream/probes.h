// The heights of the chunks that a lens has asked about, fetched from the world a few at a time.
//
// It belongs to the tick thread. Its owner frees it, before the world.
#pragma once

#include "common/map.h"
#include "server/world/world.h"

typedef struct {
    Heights heights;
    bool known;        // it has been fetched
    uint64_t revision; // of the chunk then
    unsigned round;    // in which it was last asked about
} Probe;

// All zeros but for the slice is an empty set.
typedef struct {
    WorldSlice *slice;
    Map probes; // by chunk key
    unsigned round;
    ChunkList queue;       // to be fetched
    size_t fetched;        // of the queue
    ARRAY(Order *) orders; // for the queue from its start; NULL once fetched
} Probes;

void probes_free(Probes *probes);

// A round of questions replaces whatever the last one left to fetch.
void probes_begin_round(Probes *probes);
// What is known of a chunk, which is queued if that is nothing or is out of date.
const Probe *probes_ask(Probes *probes, ChunkPos pos);
void probes_end_round(Probes *probes);
// NULL if the chunk has never been fetched.
const Heights *probes_peek(const Probes *probes, ChunkPos pos);
// Drops what this round has not asked about.
void probes_forget_others(Probes *probes);

// What is known stands until it has been fetched again from the new slice.
void probes_change_slice(Probes *probes, WorldSlice *slice);

// Takes in what is built and orders more, `window` at a time. True once the queue is all fetched.
bool probes_fetch(Probes *probes, size_t window);
