#include "server/create/minecraft/arrival.h"

#include <math.h>

// What a place's score loses, against one point for each metre of height.
enum {
    COST_OF_WATER = 100000,
    COST_OF_COVER = 10000, // leaves overhead
    COST_OF_ROOF = 60,     // anything that is not soil
    COST_OF_STEP = 4,      // up to a neighbour, for each metre
    COST_OF_TREE = 3,      // over a neighbour
    METRES_PER_COST = 8,   // from the middle
};

static bool is_better(Arrival a, Arrival b)
{
    if (a.found != b.found || a.is_worlds_own != b.is_worlds_own)
        return a.found > b.found || a.is_worlds_own > b.is_worlds_own;
    Point first = a.spawn.position, second = b.spawn.position;
    return a.score != b.score    ? a.score > b.score
           : first.x != second.x ? first.x < second.x
                                 : first.z < second.z;
}

void arrival_merge(Arrival *best, Arrival other)
{
    if (is_better(other, *best))
        *best = other;
}

static bool has_room(const Plot *plot, int column, int32_t y)
{
    return plot_voxel(plot, column, y) == MATERIAL_AIR &&
           plot_voxel(plot, column, y + 1) == MATERIAL_AIR;
}

// Rises out of whatever is there, and then falls to the floor or the water.
static Point stand(const Plot *plot, AnvilPos pos, int column, int32_t y)
{
    y = CLAMP(y, WORLD_MIN_Y, WORLD_END_Y);
    while (!has_room(plot, column, y))
        y++;
    while (has_room(plot, column, y - 1))
        y--;
    int32_t x = pos.x * ANVIL_SIZE + column % ANVIL_SIZE,
            z = pos.z * ANVIL_SIZE + column / ANVIL_SIZE;
    return (Point){x + 0.5, y, z + 0.5};
}

static double score_column(const Plot *plot, int column)
{
    static const int neighbours[] = {1, -1, ANVIL_SIZE, -ANVIL_SIZE};
    Surface here = plot->surfaces[column];
    double score = here.height;
    if (here.from_above == MATERIAL_WATER || here.material == MATERIAL_LAVA)
        score -= COST_OF_WATER;
    else if (here.from_above != here.material)
        score -= COST_OF_COVER;
    if (material_info(here.material)->group != MATERIAL_GROUP_GROUND)
        score -= COST_OF_ROOF;
    for (size_t i = 0; i < COUNT_OF(neighbours); i++) {
        for (int steps = 1; steps <= 3; steps++) {
            Surface near = plot->surfaces[column + neighbours[i] * steps];
            score -= (steps == 1 ? abs(near.height - here.height) * COST_OF_STEP : 0) +
                     (material_is_plant(near.from_above) ? COST_OF_TREE : 0);
        }
    }
    return score;
}

void arrival_consider(Arrival *best, const ArrivalWish *wish, AnvilPos pos, const Plot *plot)
{
    VoxelPos own = wish->spawn;
    int mask = ANVIL_SIZE - 1;
    if (wish->has_spawn && floor_shift(own.x, ANVIL_SHIFT) == pos.x &&
        floor_shift(own.z, ANVIL_SHIFT) == pos.z) {
        Point feet = stand(plot, pos, (own.z & mask) * ANVIL_SIZE + (own.x & mask), own.y);
        arrival_merge(best, (Arrival){true, true, 0, {feet, wish->yaw}});
    }
    static const int offsets[] = {3, 6, 9, 12}; // all with three neighbours each way
    for (size_t i = 0; i < COUNT_OF(offsets) * COUNT_OF(offsets); i++) {
        int column = offsets[i / COUNT_OF(offsets)] * ANVIL_SIZE + offsets[i % COUNT_OF(offsets)];
        Point feet = stand(plot, pos, column, plot->chunk->top - ANVIL_SEA_LEVEL);
        double east = wish->middle.x - feet.x, north = feet.z - wish->middle.z;
        double score =
            score_column(plot, column) - sqrt(east * east + north * north) / METRES_PER_COST;
        float yaw = (float)fmod(round(atan2(east, north) * 180 / M_PI) + 360, 360);
        arrival_merge(best, (Arrival){true, false, score, {feet, yaw}});
    }
}
