// Which voxels around the eye are solid, as a 3D texture that wraps round. The land's shader reads
// ambient occlusion from it, so an edit changes one texel and no face but its own seven.
//
// For the thread whose context is current. All zeros has no texture yet. Its creator closes it,
// and must not move it.
#pragma once

#include "client/near/near_band.h"
#include "client/render/driver.h"

enum {
    OCCUPANCY_MAX_CHUNKS = 8, // along an edge
};

typedef struct {
    uint64_t key; // of the chunk that it shows
    bool current;
    bool all_empty, all_solid;
} OccupancyBrick;

typedef struct {
    Driver *driver;
    GLuint texture;
    int chunks; // along an edge
    OccupancyBrick bricks[OCCUPANCY_MAX_CHUNKS][OCCUPANCY_MAX_CHUNKS][OCCUPANCY_MAX_CHUNKS];
    uint8_t staging[CHUNK_VOLUME];
} Occupancy;

// Makes it, or makes it again, just wide enough to cover `range` metres around any eye.
void occupancy_shape(Occupancy *occupancy, Driver *driver, double range);
void occupancy_close(Occupancy *occupancy);
NearBandListener occupancy_listener(Occupancy *occupancy);

// Brings the chunks within `range` metres of the eye up to date, `most` of them at most.
void occupancy_follow(Occupancy *occupancy, const NearBand *band, Point eye, double range,
                      int most);
