#include "server/gen/spawn.h"

#include "server/gen/structures.h"
#include "server/gen/trees.h"

#include <math.h>
#include <stdlib.h>

// The search narrows in three steps: regions with a range by the sea, open ground in them, and then
// the view from there.
enum {
    REGION_TRIES = 12000,
    REGION_COUNT = 20,
    SEARCH_X = WORLD_END_X / 4 * 3,         // metres either side of the middle of the map
    SEARCH_NEAR_Z = WORLD_END_Z / 100 * 37, // the temperate latitudes
    SEARCH_FAR_Z = WORLD_END_Z / 100 * 51,

    SPOT_TRIES = 128,
    SPOTS_PER_REGION = 8,
    REGION_RADIUS = 7000, // metres
    POLISH_ROUNDS = 3,

    BEARING_COUNT = 24,
    RAY_SAMPLES = 32,
    VIEW_HALF_WIDTH = 3,    // bearings either side of the gaze
    LANDMARK_NEAREST = 450, // metres, which is clear of the zone around the spawn
    EYE_HEIGHT = 2,         // metres
    TREE_HEIGHT = 16,       // metres
    GLADE_RADIUS = 40,      // metres without trees or pits around the spawn
};

// Metres from the eye: close together near it, and again where the mountains should be.
static const int32_t ray_distances[RAY_SAMPLES] = {
    12,   30,   60,   110,  180,  280,  400,   560,   760,   1000,  1300,
    1600, 1950, 2300, 2700, 3100, 3500, 3900,  4300,  4750,  5200,  5700,
    6200, 6800, 7400, 8100, 8900, 9800, 10800, 12000, 13400, 15000,
};

typedef struct {
    int32_t x, z, height;
    int bearing;
    float score;
} Spot;

// What is seen along one bearing. Angles are tangents.
typedef struct {
    float mountain;                     // how high the highest mountain stands
    float snow, water, woods, landmark; // how much of the picture's height each takes
    float blocked;                      // how high the foreground stands; negative if it falls away
} Sight;

// Bearings go clockwise from north. The sines are a table, as libraries differ in their last bits.
static void step_towards(int bearing, int32_t distance, int32_t *x, int32_t *z)
{
    static const float sines[] = {0, 0.2588F, 0.5F, 0.7071F, 0.866F, 0.9659F, 1};
    int quarter = BEARING_COUNT / 4, within = bearing % quarter;
    int32_t east = (int32_t)(sines[within] * (float)distance);
    int32_t north = (int32_t)(sines[quarter - within] * (float)distance);
    for (int turn = 0; turn < bearing / quarter; turn++) {
        int32_t was_east = east;
        east = north;
        north = -was_east;
    }
    *x += east;
    *z -= north;
}

static int32_t skyline_of(const Column *column)
{
    return MAX(column->height, SEA_LEVEL) + (column_is_wooded(column) ? TREE_HEIGHT : 0);
}

static Sight look(const Land *land, const Spot *spot, int bearing)
{
    int32_t x[RAY_SAMPLES], z[RAY_SAMPLES];
    for (int i = 0; i < RAY_SAMPLES; i++) {
        x[i] = spot->x;
        z[i] = spot->z;
        step_towards(bearing, ray_distances[i], &x[i], &z[i]);
    }
    Column columns[RAY_SAMPLES];
    land_columns(land, RAY_SAMPLES, x, z, columns);

    Sight sight = {0};
    float skyline = -0.5F;
    for (int i = 0; i < RAY_SAMPLES; i++) {
        const Column *column = &columns[i];
        float angle =
            (float)(skyline_of(column) - spot->height - EYE_HEIGHT) / (float)ray_distances[i];
        float shown = MAX(angle - skyline, 0);
        skyline += shown;
        if (ray_distances[i] < 1000)
            sight.blocked = skyline;
        if (shown > 0 && column->height > 800 && ray_distances[i] >= 3000)
            sight.mountain = angle;
        sight.snow += column->biome == BIOME_ICE ? shown : 0;
        sight.water += column->biome == BIOME_SEA ? shown : 0;
        sight.woods += column_is_wooded(column) && ray_distances[i] > 250 ? shown : 0;
    }
    return sight;
}

static bool can_see(const Land *land, const Spot *spot, VoxelPos target)
{
    enum {
        STEPS = 16
    };
    int32_t x[STEPS], z[STEPS];
    for (int i = 0; i < STEPS; i++) {
        x[i] = spot->x + (target.x - spot->x) * (i + 1) / (STEPS + 1);
        z[i] = spot->z + (target.z - spot->z) * (i + 1) / (STEPS + 1);
    }
    Column columns[STEPS];
    land_columns(land, STEPS, x, z, columns);
    for (int i = 0; i < STEPS; i++)
        if (skyline_of(&columns[i]) >
            spot->height + (target.y - spot->height) * (i + 1) / (STEPS + 1))
            return false;
    return true;
}

static int bearing_to(const Spot *spot, VoxelPos target)
{
    int best = 0;
    int32_t farthest = 0;
    for (int bearing = 0; bearing < BEARING_COUNT; bearing++) {
        int32_t x = 0, z = 0;
        step_towards(bearing, 1000, &x, &z);
        int32_t ahead = x * (target.x - spot->x) + z * (target.z - spot->z);
        best = ahead > farthest ? bearing : best;
        farthest = MAX(farthest, ahead);
    }
    return best;
}

// A structure at a walk's distance gives a newcomer somewhere to go.
static void spot_landmarks(const Land *land, const Spot *spot, Sight sights[BEARING_COUNT])
{
    static const GeneratorDesc no_zones;
    CellPos home = cell_of_voxel((VoxelPos){spot->x, 0, spot->z}, PARISH_SHIFT);
    for (int i = 0; i < 9; i++) {
        Structure structure;
        if (!structure_of_parish(land, &no_zones, home.x + i % 3 - 1, home.z + i / 3 - 1,
                                 &structure))
            continue;
        VoxelPos target = structure.middle;
        int32_t height = blueprints[structure.kind].height;
        int32_t east = target.x - spot->x, south = target.z - spot->z;
        float distance = sqrtf((float)(east * east + south * south));
        target.y += height / 3;
        if (distance > LANDMARK_NEAREST && can_see(land, spot, target))
            sights[bearing_to(spot, target)].landmark = (float)height / distance;
    }
}

// From 0 towards 1, and half-way there at `half`.
static float enough(float amount, float half)
{
    return amount / (amount + half);
}

static float rate_view(const Sight sights[BEARING_COUNT], int gaze)
{
    Sight sum = {0};
    for (int offset = -VIEW_HALF_WIDTH; offset <= VIEW_HALF_WIDTH; offset++) {
        const Sight *sight = &sights[(gaze + offset + BEARING_COUNT) % BEARING_COUNT];
        float weight = (float)(VIEW_HALF_WIDTH + 1 - abs(offset)) /
                       ((VIEW_HALF_WIDTH + 1) * (VIEW_HALF_WIDTH + 1));
        sum.mountain += weight * sight->mountain;
        sum.snow += weight * sight->snow;
        sum.water += weight * sight->water;
        sum.woods += weight * sight->woods;
        sum.landmark += abs(offset) < VIEW_HALF_WIDTH ? sight->landmark : 0;
        sum.blocked += weight * MAX(sight->blocked + 0.15F, 0);
    }
    return (0.001F + enough(sum.mountain, 1.5F)) * (0.8F + enough(sum.landmark, 0.04F)) *
           (0.05F + enough(sum.water, 0.03F)) * (0.4F + enough(sum.snow, 0.02F)) *
           (0.6F + enough(sum.woods, 0.03F)) * (1 - enough(sum.blocked, 0.08F));
}

static void rate_spot(const Land *land, Spot *spot)
{
    Sight sights[BEARING_COUNT];
    for (int bearing = 0; bearing < BEARING_COUNT; bearing++)
        sights[bearing] = look(land, spot, bearing);
    spot_landmarks(land, spot, sights);
    for (int gaze = 0; gaze < BEARING_COUNT; gaze++) {
        float score = rate_view(sights, gaze);
        if (score > spot->score) {
            spot->score = score;
            spot->bearing = gaze;
        }
    }
}

static bool is_meadow(const Column *column)
{
    return material_info(column->material)->pattern == PATTERN_TURF && column->tree_chance <= 2;
}

// True if the ground is fit to stand on and no tree stands near.
static bool is_glade(const Land *land, const Spot *spot)
{
    int32_t x[BEARING_COUNT], z[BEARING_COUNT];
    for (int i = 0; i < BEARING_COUNT; i++) {
        x[i] = spot->x;
        z[i] = spot->z;
        step_towards(i, i % 2 ? 4 : GLADE_RADIUS, &x[i], &z[i]);
    }
    Column columns[BEARING_COUNT];
    land_columns(land, BEARING_COUNT, x, z, columns);
    for (int i = 0; i < BEARING_COUNT; i++) {
        int32_t rise = columns[i].height - spot->height;
        if (column_is_wooded(&columns[i]) || (i % 2 && (rise > 1 || rise < -2)))
            return false;
    }
    return !trees_stand_near(land, spot->x, spot->z, GLADE_RADIUS / 3);
}

// Rates a few glades around a place, and keeps in `best` the best that it has seen.
static void scout(const Land *land, Spot around, int32_t radius, Random *random, Spot *best)
{
    int32_t x[SPOT_TRIES], z[SPOT_TRIES];
    for (int i = 0; i < SPOT_TRIES; i++) {
        x[i] = around.x + random_between(random, -radius, radius);
        z[i] = around.z + random_between(random, -radius, radius);
    }
    Column columns[SPOT_TRIES];
    land_columns(land, SPOT_TRIES, x, z, columns);
    for (int i = 0, rated = 0; i < SPOT_TRIES && rated < SPOTS_PER_REGION; i++) {
        Spot spot = {x[i], z[i], columns[i].height, 0, 0};
        if (spot.height < 50 || spot.height > 420 || !is_meadow(&columns[i]) ||
            !is_glade(land, &spot))
            continue;
        rate_spot(land, &spot);
        rated++;
        if (spot.score > best->score)
            *best = spot;
    }
}

// The places where a range comes closest to rising straight from the sea, best first.
static void find_regions(const Land *land, Random *random, Spot regions[REGION_COUNT])
{
    enum {
        BATCH = 400
    };
    int32_t x[BATCH], z[BATCH];
    Outline outlines[BATCH];
    for (int tried = 0; tried < REGION_TRIES; tried += BATCH) {
        for (int i = 0; i < BATCH; i++) {
            x[i] = random_between(random, -SEARCH_X, SEARCH_X);
            z[i] = random_between(random, SEARCH_NEAR_Z, SEARCH_FAR_Z) * (i % 2 ? 1 : -1);
        }
        land->kernel->outlines(land, BATCH, x, z, outlines);
        for (int i = 0; i < BATCH; i++) {
            float score = outlines[i].uplift * (1 - enough(fabsf(outlines[i].inland), 0.15F));
            int place = REGION_COUNT;
            for (; place > 0 && score > regions[place - 1].score; place--)
                if (place < REGION_COUNT)
                    regions[place] = regions[place - 1];
            if (place < REGION_COUNT)
                regions[place] = (Spot){.x = x[i], .z = z[i], .score = score};
        }
    }
}

Spawn spawn_find(const Land *land)
{
    Random random = {land_lot(land, LOT_SPAWN, 0, 0)};
    Spot regions[REGION_COUNT] = {0}, best = {0};
    find_regions(land, &random, regions);
    for (int i = 0; i < REGION_COUNT; i++)
        scout(land, regions[i], REGION_RADIUS, &random, &best);
    // A third of the map is land, so some meadow turns up even if no range meets the sea.
    while (best.score == 0)
        scout(land, (Spot){0}, SEARCH_FAR_Z, &random, &best);
    for (int round = 0; round < 3 * POLISH_ROUNDS; round++)
        scout(land, best, REGION_RADIUS / 3 >> round / POLISH_ROUNDS * 2, &random, &best);
    return (Spawn){{best.x + 0.5, best.height, best.z + 0.5},
                   (float)best.bearing * (360.0F / BEARING_COUNT)};
}
