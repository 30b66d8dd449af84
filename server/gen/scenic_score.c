#include "server/gen/scenic_score.h"

#include "server/gen/structures.h"
#include "server/gen/trees.h"

#include <math.h>
#include <stdlib.h>

enum {
    RAY_SAMPLES = 32,
    VIEW_HALF_WIDTH = 3, // bearings either side of the gaze

    // In metres.
    EYE_HEIGHT = 2,
    TREE_HEIGHT = 16,
    OPEN_WATER = -10,       // ponds and rivers are shallower
    LANDMARK_NEAREST = 450, // clear of the zone around the spawn
    MIDDLE_DISTANCE = 250,  // nearer woods only hide the view
    FOREGROUND = 1000,
    MOUNTAIN_NEAREST = 3000,
    MOUNTAIN_HEIGHT = 700,
};

// Metres from the eye: close together near it, and again where the mountains should be.
static const int32_t ray_distances[RAY_SAMPLES] = {
    3,    12,   35,   85,   170,  280,  400,   560,   760,   1000,  1300,
    1600, 1950, 2300, 2700, 3100, 3500, 3900,  4300,  4750,  5200,  5700,
    6200, 6800, 7400, 8100, 8900, 9800, 10800, 12000, 13400, 15000,
};

// What is seen along one bearing. Angles are tangents.
typedef struct {
    float mountain, snow, water, woods, landmark; // how much of the picture's height each takes
    float blocked; // how high the foreground stands; negative if it falls away
} Sight;

// The sines are a table, as libraries differ in their last bits.
void bearing_step(int bearing, int32_t distance, int32_t *x, int32_t *z)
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
        bearing_step(bearing, ray_distances[i], &x[i], &z[i]);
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
        if (ray_distances[i] < FOREGROUND)
            sight.blocked = skyline;
        if (column->height > MOUNTAIN_HEIGHT && ray_distances[i] >= MOUNTAIN_NEAREST)
            sight.mountain += shown;
        sight.snow += column->biome == BIOME_ICE ? shown : 0;
        sight.water += column->height < OPEN_WATER ? shown : 0;
        sight.woods += column_is_wooded(column) && ray_distances[i] > MIDDLE_DISTANCE ? shown : 0;
    }
    // One step up just ahead is below the eye, yet fills much of the picture.
    sight.blocked += columns[0].height > spot->height ? 0.5F : 0;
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
        bearing_step(bearing, 1000, &x, &z);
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
        if (!structure_of_parish(land, &no_zones, home.x + i % 3 - 1, home.z + i / 3 - 1, 0,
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

// A product, so that a view needs some of everything. Each first term is what counts without any.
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
    return (0.001F + enough(sum.mountain, 0.3F)) * (1.5F + enough(sum.landmark, 0.05F)) *
           (0.01F + enough(sum.water, 0.03F)) * (0.4F + enough(sum.snow, 0.02F)) *
           (0.6F + enough(sum.woods, 0.03F)) * (1 - enough(sum.blocked, 0.08F));
}

// A world begins in the morning, when a gaze to the north-west meets lit slopes.
static float sunlight(int gaze)
{
    int turn = (gaze + BEARING_COUNT / 8) % BEARING_COUNT;
    return 1 - (float)MIN(turn, BEARING_COUNT - turn) * (0.7F / BEARING_COUNT);
}

void scenic_score_rate(const Land *land, Spot *spot)
{
    Sight sights[BEARING_COUNT];
    for (int bearing = 0; bearing < BEARING_COUNT; bearing++)
        sights[bearing] = look(land, spot, bearing);
    spot_landmarks(land, spot, sights);
    for (int gaze = 0; gaze < BEARING_COUNT; gaze++) {
        float score = rate_view(sights, gaze) * sunlight(gaze);
        if (score > spot->score) {
            spot->score = score;
            spot->bearing = gaze;
        }
    }
}
