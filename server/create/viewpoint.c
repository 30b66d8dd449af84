#include "server/create/viewpoint.h"

#include "common/random.h"
#include "server/gen/scenic_score.h"

#include <math.h>

enum {
    TRIES = 3000,
    EYE_HEIGHT = 2,    // metres
    NEAREST = 40,      // metres
    FARTHEST = 30000,  // metres
    VIEW_BEARINGS = 5, // that a window shows at once
    CLEARING = 24,     // metres without woods
    HEADROOM = 32,     // metres without a stray tree
};

static const float STRIDE = 1.12F;         // from one distance along a ray to the next
static const float ANGLE_WORTH = 80;       // of a radian of far ground, against one sample of it
static const float FULL_WORTH_FROM = 1500; // metres
static const float FULL_WORTH_TO = 4000;   // metres, which is as far as the lowest preset sees
static const float MAX_TILT = 0.25F;

// Not a number beyond the data. Water counts by its surface.
static float height_at(const HeightGrid *grid, int32_t x, int32_t z)
{
    int shift = __builtin_ctz((uint32_t)grid->spacing);
    x = floor_shift(x + grid->spacing / 2, shift) - grid->first_x;
    z = floor_shift(z + grid->spacing / 2, shift) - grid->first_z;
    if (x < 0 || x >= grid->width || z < 0 || z >= grid->depth)
        return NAN;
    size_t node = (size_t)z * grid->width + x;
    return isnan(grid->samples[node]) ? NAN : MAX(grid->heights[node], grid->waters[node]);
}

// Ground counts by how much of the picture it fills, unless it is near, and by its depth.
static float rate_ray(const HeightGrid *grid, VoxelPos eye, int bearing)
{
    float horizon = -MAX_TILT, score = 0, distance = NEAREST;
    while (distance < FARTHEST) {
        int32_t x = eye.x, z = eye.z;
        bearing_step(bearing, (int32_t)distance, &x, &z);
        float rise = (height_at(grid, x, z) - (float)eye.y) / distance;
        if (rise > horizon && horizon < MAX_TILT) {
            float worth = MIN(distance / FULL_WORTH_FROM, 1);
            worth *= distance > FULL_WORTH_TO ? 0.7F : worth;
            score += worth * (1 + (MIN(rise, MAX_TILT) - horizon) * ANGLE_WORTH);
            horizon = rise;
        }
        distance *= STRIDE;
    }
    return score;
}

static void rate(const HeightGrid *grid, Spot *spot)
{
    float rays[BEARING_COUNT];
    for (int i = 0; i < BEARING_COUNT; i++)
        rays[i] = rate_ray(grid, (VoxelPos){spot->x, spot->height + EYE_HEIGHT, spot->z}, i);
    for (int bearing = 0; bearing < BEARING_COUNT; bearing++) {
        float score = 1;
        for (int i = -VIEW_BEARINGS / 2; i <= VIEW_BEARINGS / 2; i++)
            score += rays[(bearing + i + BEARING_COUNT) % BEARING_COUNT];
        if (score > spot->score) {
            spot->score = score;
            spot->bearing = bearing;
        }
    }
}

// From 1 for a level clearing down to nearly 0 for water.
static float footing_of(Sampler *sampler, Spot *spot)
{
    Surface here = sampler_surface(sampler, spot->x, spot->z);
    spot->height = here.height;
    if (here.from_above == MATERIAL_WATER)
        return 1e-6F;
    float footing = here.from_above == here.material ? 1 : 0.01F;
    for (int bearing = 0; bearing < BEARING_COUNT; bearing += BEARING_COUNT / 6) {
        int32_t x = spot->x, z = spot->z;
        bearing_step(bearing, CLEARING, &x, &z);
        Surface near = sampler_surface(sampler, x, z);
        if (material_is_plant(near.from_above) ||
            (float)(near.height - here.height) > MAX_TILT * CLEARING)
            footing *= 0.3F;
    }
    return footing;
}

// Lone trees do not show in a surface.
static bool is_view_blocked(Sampler *sampler, const Spot *spot)
{
    for (int turn = -2; turn <= 2; turn++) {
        for (int32_t distance = 0; distance <= NEAREST; distance += 3) {
            VoxelPos voxel = {spot->x, spot->height + 2 * EYE_HEIGHT, spot->z};
            bearing_step((spot->bearing + turn + BEARING_COUNT) % BEARING_COUNT, distance, &voxel.x,
                         &voxel.z);
            if (sampler_voxel(sampler, voxel) != MATERIAL_AIR)
                return true;
        }
    }
    return false;
}

Spawn viewpoint_find(const HeightGrid *grid, Sampler *sampler, VoxelBox box)
{
    Random random = {0};
    Spot best = {0};
    for (int i = 0; i < TRIES; i++) {
        Spot spot = {.x = random_between(&random, box.min.x, box.max.x),
                     .z = random_between(&random, box.min.z, box.max.z)};
        float footing = footing_of(sampler, &spot);
        rate(grid, &spot);
        spot.score *= footing;
        if (spot.score > best.score && is_view_blocked(sampler, &spot))
            spot.score /= 2;
        if (spot.score > best.score)
            best = spot;
    }
    // On whatever is there after all: a tree, or the water of a world that has nothing else.
    VoxelPos feet = {best.x, best.height, best.z};
    for (VoxelPos voxel = feet; voxel.y < feet.y + HEADROOM; voxel.y++)
        if (sampler_voxel(sampler, voxel) != MATERIAL_AIR)
            feet.y = voxel.y + 1;
    return (Spawn){{feet.x + 0.5, feet.y, feet.z + 0.5},
                   (float)best.bearing * (360.0F / BEARING_COUNT)};
}
