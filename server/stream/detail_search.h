// One search for the chunks to split beyond a view's rings, largest error first, up to a budget.
// Only detail.c uses it.
#pragma once

#include "common/lens.h"
#include "server/stream/probes.h"

typedef struct {
    WorldSlice *slice;
    const View *view;
    Point eye;
    const Map *earlier; // the splits that give way by the hysteresis, or NULL
    uint64_t awaited;   // the revision of the last edit that a sync waits for

    // Results, which both searches add to.
    Map *splits;
    size_t visited;  // chunks that were judged
    bool unfinished; // something was not known, so it must be searched again
    bool behind;     // and a sync must wait for that
} DetailSearch;

// Each returns the chunks that it has added to the cut.
size_t detail_search_builds(DetailSearch *search, size_t budget_chunks);
// It begins a round of the probes.
size_t detail_search_lens(DetailSearch *search, const Lens *lens, size_t budget_chunks,
                          Probes *probes);
