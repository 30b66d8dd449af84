// Which voxels around the eye are solid, as a 3D texture that wraps round. The land's shader reads
// ambient occlusion from it, so an edit changes one texel and no face but its own seven.
//
// For the thread whose context is current. Its creator closes it, and must not move it.
#pragma once

#include "client/near/band.h"
#include "client/render/driver.h"

enum {
    OCCUPANCY_CHUNKS = 8,                                          // along an edge
    OCCUPANCY_RANGE = (OCCUPANCY_CHUNKS - 1) * CHUNK_SIZE / 2 - 1, // metres that it always covers
};

typedef struct {
    uint64_t key; // of the chunk that it shows
    bool current;
    bool all_empty, all_solid;
} OccupancyBrick;

typedef struct {
    Driver *driver;
    GLuint texture;
    OccupancyBrick bricks[OCCUPANCY_CHUNKS][OCCUPANCY_CHUNKS][OCCUPANCY_CHUNKS];
    uint8_t staging[CHUNK_VOLUME];
} Occupancy;

void occupancy_open(Occupancy *occupancy, Driver *driver);
void occupancy_close(Occupancy *occupancy);
BandListener occupancy_listener(Occupancy *occupancy);

// Brings the chunks within `range` metres of the eye up to date, `most` of them at most.
void occupancy_follow(Occupancy *occupancy, const Band *band, Point eye, double range, int most);
