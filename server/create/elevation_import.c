#include "server/create/elevation_import.h"

#include "common/pool.h"
#include "server/create/viewpoint.h"
#include "server/create/voids.h"
#include "server/elevation/elevation.h"

#include <math.h>

enum {
    DETAIL_ROOM = 100,   // metres that gullies and crags are given above the data
    SPAWN_RADIUS = 2000, // metres around a centre that was asked for
};

static const float DEEPEST_TRENCH = -11500, HIGHEST_SUMMIT = 30000; // metres, on any planet
static const double NOTABLE_AREA = 1e6;                             // square metres

typedef struct {
    Creation *creation;
    const HeightGrid *grid;
    ChunkList parcels;  // to be written
    Sampler **samplers; // one for each worker
} Writing;

static bool is_possible(float height)
{
    return height > DEEPEST_TRENCH && height < HIGHEST_SUMMIT;
}

// Values that no ground has are voids that the file did not declare.
static bool scale_heights(HeightGrid *grid, float scale, Error *error)
{
    float highest = -INFINITY;
    for (size_t node = 0; node < grid_nodes(grid); node++) {
        float *height = &grid->heights[node], *sample = &grid->samples[node];
        if (!is_possible(*height) || !is_possible(*sample)) {
            *height = *sample = NAN;
            continue;
        }
        highest = MAX(highest, *height);
        *height = MAX(*height * scale, REAL_LOWEST);
        *sample *= scale;
    }
    grid->step *= scale;
    if (isinf(highest))
        return error_set(error, "the files have no heights in that area");
    int limit = REAL_HIGHEST - DETAIL_ROOM;
    return highest * scale <= (float)limit ||
           error_set(error,
                     "the land would be %.0f m high, and a world has room for %d: give a "
                     "--vertical-scale of at most %.2f",
                     (double)(highest * scale), limit, floor(100.0 * limit / highest) / 100);
}

static void mend(Creation *creation, const ElevationRequest *request, const ImportDesc *desc,
                 HeightGrid *grid)
{
    const char *stage = "finding water and filling voids";
    creation_progress(creation, stage, 0);
    double dry = waters_find(grid, desc->resolution, request->below_sea);
    if (dry > NOTABLE_AREA && request->below_sea == BELOW_SEA_AUTO)
        creation_note(creation, "%.0f square km below the sea's level stay dry; see --below-sea",
                      dry / 1e6);
    creation_progress(creation, stage, 0.4);
    voids_fill(grid);
    terraces_smooth(grid);
    creation_progress(creation, stage, 0.7);
    waters_shape(grid, desc->resolution);
}

static VoxelBox area_of(const HeightGrid *grid)
{
    float lowest = INFINITY, highest = -INFINITY;
    for (size_t node = 0; node < grid_nodes(grid); node++) {
        lowest = MIN(lowest, grid->heights[node]);
        highest = MAX(highest, grid->heights[node]);
    }
    int32_t spacing = grid->spacing, west = grid->first_x, north = grid->first_z;
    return (VoxelBox){{west * spacing, (int32_t)floorf(MAX(lowest, REAL_LOWEST)), north * spacing},
                      {(west + grid->width - 1) * spacing, (int32_t)ceilf(highest),
                       (north + grid->depth - 1) * spacing}};
}

// Adds the parcels of a level that touch the area, each 2^shift metres wide.
static void list_parcels(VoxelBox area, int level, int shift, ChunkList *parcels)
{
    for (int32_t z = floor_shift(area.min.z, shift); z <= floor_shift(area.max.z, shift); z++)
        for (int32_t x = floor_shift(area.min.x, shift); x <= floor_shift(area.max.x, shift); x++)
            ARRAY_PUSH(parcels, (ChunkPos){x, 0, z, level});
}

static void write_heights(void *context, size_t index, int worker)
{
    (void)worker;
    const Writing *writing = context;
    const HeightGrid *grid = writing->grid;
    ChunkPos pos = writing->parcels.items[index];
    HeightParcel parcel;
    for (int i = 0; i < PARCEL_AREA; i++) {
        int32_t x = pos.x * PARCEL_NODES - 1 + i % PARCEL_SIDE - grid->first_x;
        int32_t z = pos.z * PARCEL_NODES - 1 + i / PARCEL_SIDE - grid->first_z;
        size_t node =
            (size_t)CLAMP(z, 0, grid->depth - 1) * grid->width + CLAMP(x, 0, grid->width - 1);
        parcel.heights[i] = grid->heights[node];
        parcel.waters[i] = grid->waters[node];
    }
    Buffer bytes = {0};
    height_parcel_pack(&parcel, &bytes);
    creation_put(writing->creation, pos, buffer_bytes(&bytes));
    ARRAY_FREE(&bytes);
}

static void write_columns(void *context, size_t index, int worker)
{
    const Writing *writing = context;
    ChunkPos pos = writing->parcels.items[index];
    ColumnParcel parcel;
    elevation_columns(writing->samplers[worker], pos, &parcel);
    Buffer bytes = {0};
    column_parcel_pack(&parcel, &bytes);
    creation_put(writing->creation, pos, buffer_bytes(&bytes));
    ARRAY_FREE(&bytes);
}

static bool write_levels(Writing *writing, const BaseLand *base_land, const ImportDesc *desc,
                         Error *error)
{
    writing->parcels.count = 0;
    for (int level = LEVEL_COUNT - 1; level >= elevation_first_stored_level(desc); level--)
        list_parcels(desc->area, level, level + CHUNK_SHIFT, &writing->parcels);
    int workers = pool_default_threads();
    writing->samplers = NEW_ARRAY(Sampler *, workers);
    for (int i = 0; i < workers; i++)
        writing->samplers[i] = sampler_create(base_land);
    bool ok = creation_run(writing->creation, "making coarse levels", writing->parcels.count,
                           write_columns, writing, error);
    for (int i = 0; i < workers; i++)
        sampler_destroy(writing->samplers[i]);
    free(writing->samplers);
    return ok;
}

// Well within the data, so that the view is not of its edge.
static Spawn find_spawn(const ElevationRequest *request, const HeightGrid *grid,
                        const BaseLand *base_land, VoxelBox box)
{
    int32_t across = (box.max.x - box.min.x) / 8, along = (box.max.z - box.min.z) / 8;
    box = (VoxelBox){{box.min.x + across, 0, box.min.z + along},
                     {box.max.x - across, 0, box.max.z - along}};
    VoxelBox near = {{-SPAWN_RADIUS, 0, -SPAWN_RADIUS}, {SPAWN_RADIUS, 0, SPAWN_RADIUS}};
    if (!isnan(request->centre.latitude) && box_intersect(box, near, &near))
        box = near;
    Sampler *sampler = sampler_create(base_land);
    Spawn spawn = viewpoint_find(grid, sampler, box);
    sampler_destroy(sampler);
    return spawn;
}

static bool write_land(Creation *creation, const ElevationRequest *request, const HeightGrid *grid,
                       const ImportDesc *desc, Spawn *spawn, Error *error)
{
    Writing writing = {.creation = creation, .grid = grid};
    list_parcels(desc->area, 0, __builtin_ctz((uint32_t)grid->spacing) + PARCEL_SHIFT,
                 &writing.parcels);
    BaseLand *base_land = elevation_open(desc, CREATION_SEED, creation_parcels(creation), error);
    bool ok = base_land &&
              creation_run(creation, "storing heights", writing.parcels.count, write_heights,
                           &writing, error) &&
              write_levels(&writing, base_land, desc, error);
    if (ok)
        *spawn = find_spawn(request, grid, base_land, desc->area);
    base_land_destroy(base_land);
    ARRAY_FREE(&writing.parcels);
    return ok;
}

bool elevation_import(Creation *creation, const ElevationRequest *request, ElevationReader *read,
                      ImportDesc *desc, Spawn *spawn, Error *error)
{
    HeightGrid grid = {0};
    *desc = (ImportDesc){.kind = IMPORT_ELEVATION,
                         .frame.vertical_scale = request->vertical_scale,
                         .moisture = request->moisture};
    bool ok = read(creation, request, desc, &grid, error) &&
              scale_heights(&grid, (float)request->vertical_scale, error);
    if (ok) {
        mend(creation, request, desc, &grid);
        desc->spacing = grid.spacing;
        desc->area = area_of(&grid);
        ok = write_land(creation, request, &grid, desc, spawn, error);
    }
    grid_free(&grid);
    return ok;
}
