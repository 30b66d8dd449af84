// Land that was imported: what describes it, and how a kind of land reaches its data.
//
// The data is a set of parcels, each some bytes under a position. What the position and the bytes
// mean is the kind's own business.
#pragma once

#include "common/bytes.h"
#include "common/error.h"
#include "common/geo.h"
#include "server/land/base_land.h"

enum {
    PARCEL_MAX_SIZE = 4 * MIB, // before it is compressed
};

typedef enum {
    IMPORT_NONE, // the land is generated
    IMPORT_ELEVATION,
    IMPORT_VOXELS,
    IMPORT_KIND_COUNT,
} ImportKind;

// All that imported land depends on, besides its parcels and the world's seed. It is stored with
// the world.
typedef struct {
    ImportKind kind;
    VoxelBox area;  // around the imported data
    int32_t end_y;  // of the world: WORLD_END_Y, unless the land needs more
    int64_t digest; // of all parcels
    int64_t parcel_count;

    // Of elevation only.
    GeoFrame frame;
    int32_t spacing;   // metres between stored heights, a power of two
    double resolution; // metres between the heights that they were made from
    double moisture;   // of the climate, from -1 in a desert to 1
} ImportDesc;

// Any thread may read. It outlives the base land that it is given to.
typedef struct {
    // Replaces the buffer's contents. False if there is no such parcel, or if it is damaged, which
    // is logged.
    bool (*read)(void *context, ChunkPos pos, Buffer *content);
    void *context;
} ParcelSource;

// How each kind makes its base land. It need not set the fingerprint.
typedef BaseLand *ImportOpener(const ImportDesc *desc, int64_t seed, ParcelSource parcels,
                               Error *error);
