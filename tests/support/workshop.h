// The terrain and the near band with real workers and no GPU. For one thread; its creator closes
// it, and must not move it.
#pragma once

#include "client/near/near_band.h"
#include "tests/support/quads.h"

typedef struct {
    QuadMemory memory;
    Slots slots;
    Workers *workers;
    Terrain *terrain;
    NearBand *band;
    Codec *codec;
} Workshop;

void workshop_open(Workshop *shop, uint32_t quad_limit);
void workshop_close(Workshop *shop);

// Waits for up to `most` results, starts up to as many chunks, and commits. False if idle.
bool workshop_step(Workshop *shop, int most);
void workshop_finish(Workshop *shop);
