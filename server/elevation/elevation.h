// Real elevation as a base land. Stored heights are interpolated by a cubic B-spline, and then get
// the generator's gullies, ground cover and trees. docs/lands.md describes it.
#pragma once

#include "server/elevation/parcel.h"
#include "server/land/imported.h"

enum {
    MAX_SPACING = 512,  // metres between nodes
    OPEN_SEA_BED = -40, // metres
};

ImportOpener elevation_open;

// The finest level that has parcels of columns. They are only a short cut: without one, the same
// columns are worked out from the heights.
int elevation_first_stored_level(const ImportDesc *desc);
// The sampler must be of real elevation.
void elevation_columns(Sampler *sampler, ChunkPos pos, ColumnParcel *parcel);

// Where the data ends, the ground eases down to the bed of the open sea. This is the share of its
// height above that which is left `distance` metres on, and `change` gets the share's derivative.
float elevation_fade(float height, float distance, float *change);
