#include "server/elevation/elevation.h"

#include "server/gen/kernel/noise.h"
#include "server/gen/tile_sampler.h"

#include <math.h>

// Only operations that IEEE 754 rounds exactly may touch a height or a material.

enum {
    HELD_ACROSS = 8, // parcels of heights that a sampler keeps, in a square
    HELD_COLUMNS = 32,
    SITE_BATCH = 256,
    SPLINE_NODES = 4,
    FIRST_STORED_LEVEL = 4, // however fine the heights are
    MAX_DETAIL = 1500,      // metres
    DEGREE = 111200,        // metres of latitude
    WARMTH_STEP = 5,        // degrees of latitude
};

static const float DETAIL_PER_RESOLUTION = 1.5F; // the data shows nothing smaller
static const float FADE_RUN = 3;                 // metres for each metre of height
static const float FADE_SHORTEST = 200;          // metres
static const float WANDER_SIZE = 2600;           // metres
static const float WANDER_FARTHEST = 450;        // metres
static const float WANDER_SHARE = 0.4F;          // of the distance from the area
static const float SHORE_HEIGHT = 16; // metres, below which the sea beyond the area is near
static const float RIDGE_PER_BEND = 0.55F;

// At the sea's level, from the equator to the pole. They are fitted to the heights at which woods
// end and snow lasts, and are not the climate's own means.
static const float warmths[90 / WARMTH_STEP + 2] = {28,    28,    28,    28,    28,  27.5F, 26,
                                                    21.5F, 17.5F, 15.2F, 12.5F, 10,  8,     6,
                                                    3,     -1.5F, -5,    -10,   -15, -15};

typedef struct {
    BaseLand base_land;
    ImportDesc desc;
    ParcelSource parcels;
    Land land;
    SiteRules rules;
    int shift; // of the spacing
} Elevation;

typedef struct {
    uint64_t key;
    HeightParcel parcel;
} HeldHeights;

typedef struct {
    uint64_t key;
    bool stored;
    ColumnParcel parcel;
} HeldColumns;

typedef struct {
    TileSampler tiles;
    const Elevation *elevation;
    Land land; // its kernel leads back here
    Buffer bytes;
    // NULL until first needed.
    HeldHeights *heights[HELD_ACROSS * HELD_ACROSS];
    HeldColumns *columns[HELD_COLUMNS];
} ElevationSampler;

static const HeightParcel *heights_at(ElevationSampler *sampler, ChunkPos pos)
{
    HeldHeights **slot =
        &sampler->heights[(pos.z & (HELD_ACROSS - 1)) * HELD_ACROSS + (pos.x & (HELD_ACROSS - 1))];
    if (*slot && (*slot)->key == chunk_key(pos))
        return &(*slot)->parcel;
    if (!*slot)
        *slot = NEW(HeldHeights);
    (*slot)->key = chunk_key(pos);
    HeightParcel *parcel = &(*slot)->parcel;
    ParcelSource source = sampler->elevation->parcels;
    if (!source.read(source.context, pos, &sampler->bytes) ||
        !height_parcel_unpack(buffer_bytes(&sampler->bytes), parcel)) {
        for (int node = 0; node < PARCEL_AREA; node++) {
            parcel->heights[node] = OPEN_SEA_BED;
            parcel->waters[node] = SEA_LEVEL;
        }
    }
    return parcel;
}

// NULL unless this is where a stored level samples one of its columns.
static const Column *stored_column(ElevationSampler *sampler, int32_t x, int32_t z)
{
    const Elevation *elevation = sampler->elevation;
    int level = x ? __builtin_ctz((uint32_t)x) + 1 : LEVEL_COUNT;
    if (level < elevation_first_stored_level(&elevation->desc) || level >= LEVEL_COUNT ||
        (z & ((1 << level) - 1)) != sample_offset(level))
        return NULL;
    VoxelPos voxel = {x, 0, z};
    ChunkPos pos = chunk_of_voxel(voxel, level);
    HeldColumns **slot = &sampler->columns[random_mix(chunk_key(pos)) % HELD_COLUMNS];
    if (!*slot)
        *slot = NEW(HeldColumns);
    HeldColumns *held = *slot;
    if (held->key != chunk_key(pos)) {
        held->key = chunk_key(pos);
        held->stored = elevation->parcels.read(elevation->parcels.context, pos, &sampler->bytes) &&
                       column_parcel_unpack(buffer_bytes(&sampler->bytes), &held->parcel);
    }
    return held->stored ? &held->parcel.columns[cell_index_of_voxel(voxel, level) / CHUNK_SIZE]
                        : NULL;
}

// What each of four nodes adds to a spline and to its two derivatives, between the middle ones.
typedef struct {
    float value[SPLINE_NODES], slope[SPLINE_NODES], bend[SPLINE_NODES];
} Weights;

static Weights weights_at(float t)
{
    float s = 1 - t;
    return (Weights){{s * s * s / 6, (t * t * (3 * t - 6) + 4) / 6, (s * s * (3 * s - 6) + 4) / 6,
                      t * t * t / 6},
                     {-s * s / 2, t * (1.5F * t - 2), s * (2 - 1.5F * s), t * t / 2},
                     {s, 3 * t - 2, 3 * s - 2, t}};
}

static float weigh(const float weights[SPLINE_NODES], const float values[SPLINE_NODES])
{
    return (weights[0] * values[0] + weights[1] * values[1]) +
           (weights[2] * values[2] + weights[3] * values[3]);
}

// From the four nodes around the site, of which `waters` is the north-western.
static void find_water(const int16_t *waters, float east, float south, Site *site)
{
    site->water = NO_WATER;
    site->wetness = 0;
    for (int corner = 0; corner < 4; corner++) {
        int node = corner / 2 * PARCEL_SIDE + corner % 2;
        float water = waters[node];
        float share = (corner % 2 ? east : 1 - east) * (corner / 2 ? south : 1 - south);
        if (water > NO_WATER && share > 0) {
            site->water = MAX(site->water, water);
            site->wetness += share;
        }
    }
}

// The place must be in the area.
static void interpolate(ElevationSampler *sampler, int32_t x, int32_t z, Site *site)
{
    const Elevation *elevation = sampler->elevation;
    int32_t node_x = floor_shift(x, elevation->shift), node_z = floor_shift(z, elevation->shift);
    const HeightParcel *parcel =
        heights_at(sampler, (ChunkPos){floor_shift(node_x, PARCEL_SHIFT), 0,
                                       floor_shift(node_z, PARCEL_SHIFT), 0});
    int first = (node_z & (PARCEL_NODES - 1)) * PARCEL_SIDE + (node_x & (PARCEL_NODES - 1));
    int32_t spacing = elevation->desc.spacing;
    float per_metre = 1 / (float)spacing;
    float east = (float)(x & (spacing - 1)) * per_metre;
    float south = (float)(z & (spacing - 1)) * per_metre;

    Weights across = weights_at(east), along = weights_at(south), rows;
    for (int row = 0; row < SPLINE_NODES; row++) {
        const float *heights = &parcel->heights[first + row * PARCEL_SIDE];
        rows.value[row] = weigh(across.value, heights);
        rows.slope[row] = weigh(across.slope, heights);
        rows.bend[row] = weigh(across.bend, heights);
    }
    site->height = weigh(along.value, rows.value);
    site->dx = weigh(along.value, rows.slope) * per_metre;
    site->dz = weigh(along.slope, rows.value) * per_metre;
    // By how much the slope changes from one of the data's own heights to the next.
    float bend = (weigh(along.value, rows.bend) + weigh(along.bend, rows.value)) * per_metre *
                 per_metre * (float)elevation->desc.resolution / elevation->rules.vertical_scale;
    site->ridge = -RIDGE_PER_BEND * bend / (1 + fabsf(bend));
    find_water(&parcel->waters[first + PARCEL_SIDE + 1], east, south, site);
}

static float fade_length(float height)
{
    return FADE_SHORTEST + FADE_RUN * fabsf(height);
}

float elevation_fade(float height, float distance, float *change)
{
    float length = fade_length(height), gone = MIN(distance / length, 1);
    *change = -6 * gone * (1 - gone) / length;
    return 1 - gone * gone * (3 - 2 * gone);
}

// The ground at the area's edge is drawn out beyond it, along lines that wander so as not to show.
static void site_beyond_area(ElevationSampler *sampler, float east, float south, Site *site)
{
    VoxelBox area = sampler->elevation->desc.area;
    float distance = sqrtf(east * east + south * south);
    if (distance < fade_length((float)MAX(area.max.y, -area.min.y))) {
        Place from = warp(sampler->land.octaves[FIELD_BENDS], (Place){.x = site->x, .z = site->z},
                          WANDER_SIZE, MIN(distance * WANDER_SHARE, WANDER_FARTHEST));
        interpolate(sampler, CLAMP((int32_t)from.x, area.min.x, area.max.x),
                    CLAMP((int32_t)from.z, area.min.z, area.max.z), site);
    }
    float change, left = elevation_fade(site->height, distance, &change);
    float fall = (site->height - OPEN_SEA_BED) * change / distance;
    site->dx = east != 0 ? fall * east : site->dx * left;
    site->dz = south != 0 ? fall * south : site->dz * left;
    site->height = OPEN_SEA_BED + (site->height - OPEN_SEA_BED) * left;
    site->ridge *= left;
    site->water = SEA_LEVEL;
    site->wetness = CLAMP(1 - site->height / SHORE_HEIGHT, 0, 1);
}

static Site site_at(ElevationSampler *sampler, int32_t x, int32_t z)
{
    const ImportDesc *desc = &sampler->elevation->desc;
    int32_t east = x - CLAMP(x, desc->area.min.x, desc->area.max.x);
    int32_t south = z - CLAMP(z, desc->area.min.z, desc->area.max.z);
    Site site = {.x = (float)x, .z = (float)z, .height = OPEN_SEA_BED};
    if (east == 0 && south == 0)
        interpolate(sampler, x, z, &site);
    else
        site_beyond_area(sampler, (float)east, (float)south, &site);

    float latitude = (float)desc->frame.latitude - site.z / DEGREE;
    float steps = MIN(fabsf(latitude), 90) / WARMTH_STEP;
    const float *warmth = &warmths[(int)steps];
    site.warmth = warmth[0] + (warmth[1] - warmth[0]) * (steps - (float)(int)steps);
    site.poleward = CLAMP(latitude / 30, -1, 1);
    return site;
}

static void real_columns(const Land *land, int count, const int32_t *x, const int32_t *z,
                         const int32_t *w, Column *columns)
{
    (void)w;
    ElevationSampler *sampler = CONTAINER_OF(land, ElevationSampler, land);
    const Elevation *elevation = sampler->elevation;
    for (int next = 0; next < count;) {
        Site sites[SITE_BATCH];
        Column dressed[SITE_BATCH];
        int places[SITE_BATCH], batch = 0;
        for (; next < count && batch < SITE_BATCH; next++) {
            const Column *stored = stored_column(sampler, x[next], z[next]);
            if (stored) {
                columns[next] = *stored;
            } else {
                sites[batch] = site_at(sampler, x[next], z[next]);
                places[batch++] = next;
            }
        }
        elevation->land.kernel->dress(land, &elevation->rules, batch, sites, dressed);
        for (int i = 0; i < batch; i++)
            columns[places[i]] = dressed[i];
    }
}

int elevation_first_stored_level(const ImportDesc *desc)
{
    return MAX(__builtin_ctz((uint32_t)desc->spacing) + 2, FIRST_STORED_LEVEL);
}

void elevation_columns(Sampler *sampler, ChunkPos pos, ColumnParcel *parcel)
{
    int32_t x[CHUNK_AREA], z[CHUNK_AREA];
    for (int i = 0; i < CHUNK_AREA; i++) {
        VoxelPos sample = column_sample(pos, i);
        x[i] = sample.x;
        z[i] = sample.z;
    }
    land_columns(&CONTAINER_OF(sampler, ElevationSampler, tiles.base)->land, CHUNK_AREA, x, z,
                 parcel->columns);
}

static Sampler *create_sampler(const BaseLand *base_land)
{
    static const Kernel real_kernel = {.columns = real_columns};
    ElevationSampler *sampler = NEW(ElevationSampler);
    sampler->elevation = CONTAINER_OF(base_land, const Elevation, base_land);
    sampler->land = sampler->elevation->land;
    sampler->land.kernel = &real_kernel;
    sampler->tiles.land = &sampler->land;
    return &sampler->tiles.base;
}

static void destroy_sampler(Sampler *base)
{
    ElevationSampler *sampler = CONTAINER_OF(base, ElevationSampler, tiles.base);
    tile_sampler_free(&sampler->tiles);
    for (size_t i = 0; i < COUNT_OF(sampler->heights); i++)
        free(sampler->heights[i]);
    for (size_t i = 0; i < COUNT_OF(sampler->columns); i++)
        free(sampler->columns[i]);
    ARRAY_FREE(&sampler->bytes);
    free(sampler);
}

static void destroy(BaseLand *base_land)
{
    free(CONTAINER_OF(base_land, Elevation, base_land));
}

static const LandKind real_elevation = {
    .destroy = destroy,
    .create_sampler = create_sampler,
    .destroy_sampler = destroy_sampler,
    .uniform = tile_sampler_uniform,
    .chunk = tile_sampler_chunk,
    .columns = tile_sampler_columns,
    .surfaces = tile_sampler_surfaces,
    .top = tile_sampler_top,
};

BaseLand *elevation_open(const ImportDesc *desc, int64_t seed, ParcelSource parcels, Error *error)
{
    bool sane = desc->spacing > 0 && desc->spacing <= MAX_SPACING &&
                (desc->spacing & (desc->spacing - 1)) == 0 && desc->resolution > 0 &&
                desc->resolution < WORLD_END_X && fabs(desc->moisture) <= 1 &&
                desc->frame.vertical_scale >= 1e-3;
    if (!sane) {
        error_set(error, "the save file is damaged (the description of its land is invalid)");
        return NULL;
    }
    Elevation *elevation = NEW(Elevation);
    elevation->base_land.kind = &real_elevation;
    elevation->desc = *desc;
    elevation->parcels = parcels;
    elevation->shift = __builtin_ctz((uint32_t)desc->spacing);
    elevation->rules =
        (SiteRules){.detail = MIN((float)desc->resolution * DETAIL_PER_RESOLUTION, MAX_DETAIL),
                    .vertical_scale = (float)desc->frame.vertical_scale,
                    .moisture = (float)desc->moisture};
    land_init_noise(&elevation->land, seed);
    elevation->land.has_own_waters = true;
    return &elevation->base_land;
}
