#include "server/gen/rivers.h"

#include "common/memory.h"

#include <math.h>

enum {
    NOWHERE = -1,
    RIVER_CATCHMENT = 4,  // districts that must drain through one for it to have a river
    MAX_STEP_COST = 255,  // of leading water across one district
    SPRING_JITTER = 1400, // metres by which a river may miss the middle of its district
};

static const float OPEN_SEA = -0.12F;      // an `inland` below which no hill or range rises
static const float ICE_LATITUDE = 0.74F;   // as a share of the way to the pole; no rivers beyond
static const float WIDTH_PER_ROOT = 5.0F;  // metres of half width, by the root of the catchment
static const float MAX_HALF_WIDTH = 70.0F; // metres

typedef struct {
    int32_t outlet;    // the district that it drains into, or NOWHERE
    int32_t queued;    // the next district in its queue
    int32_t catchment; // districts that drain through it, itself included
    bool reached;
    bool fed; // a river flows into it
} District;

typedef struct {
    const Land *land;
    const Outline *outlines;
    District *districts;
    ARRAY(int32_t) drained;            // all but the ocean's districts, each after its outlet
    int32_t queues[MAX_STEP_COST + 1]; // by cost from the ocean, modulo their number
    int waiting;
} Planner;

static uint64_t district_lot(const Planner *planner, int32_t district)
{
    return land_lot(planner->land, LOT_DISTRICT, district, 0);
}

// Water goes round ranges if it can, and chance makes it wander and gather in the plains.
static int step_cost(const Planner *planner, int32_t district, bool diagonal)
{
    int chance = (int)(district_lot(planner, district) >> 61);
    int cost = 3 + chance * chance + (int)(planner->outlines[district].uplift * 110);
    return diagonal ? cost * 3 / 2 : cost;
}

static void enqueue(Planner *planner, int32_t district, int cost)
{
    int32_t *queue = &planner->queues[cost % COUNT_OF(planner->queues)];
    planner->districts[district].queued = *queue;
    planner->districts[district].reached = true;
    *queue = district;
    planner->waiting++;
}

// The ocean costs nothing to cross, so all of it is reached before any land or lake is left.
static void reach_neighbours(Planner *planner, int32_t district, int cost)
{
    int x = district % DISTRICTS_X, z = district / DISTRICTS_X;
    for (int near_z = MAX(z - 1, 0); near_z <= MIN(z + 1, DISTRICTS_Z - 1); near_z++) {
        for (int near_x = MAX(x - 1, 0); near_x <= MIN(x + 1, DISTRICTS_X - 1); near_x++) {
            int32_t near = near_z * DISTRICTS_X + near_x;
            if (planner->districts[near].reached)
                continue;
            if (cost == 0 && planner->outlines[near].inland < OPEN_SEA) {
                enqueue(planner, near, 0);
                continue;
            }
            planner->districts[near].outlet = district;
            ARRAY_PUSH(&planner->drained, near);
            enqueue(planner, near, cost + step_cost(planner, near, near_x != x && near_z != z));
        }
    }
}

// Spreads inland from the date line, cheapest first. A district drains to where it was reached
// from.
static void find_outlets(Planner *planner)
{
    for (size_t i = 0; i < COUNT_OF(planner->queues); i++)
        planner->queues[i] = NOWHERE;
    enqueue(planner, DISTRICT_COUNT / 2, 0);
    enqueue(planner, DISTRICT_COUNT / 2 - 1, 0);
    for (int cost = 0; planner->waiting > 0; cost++) {
        int32_t *queue = &planner->queues[cost % COUNT_OF(planner->queues)];
        while (*queue != NOWHERE) {
            int32_t district = *queue;
            *queue = planner->districts[district].queued;
            planner->waiting--;
            reach_neighbours(planner, district, cost);
        }
    }
}

static void river_point(const Planner *planner, int32_t district, float *x, float *z)
{
    Random random = {district_lot(planner, district)};
    int32_t west = WORLD_MIN_X + district % DISTRICTS_X * DISTRICT_SIZE;
    int32_t north = WORLD_MIN_Z + district / DISTRICTS_X * DISTRICT_SIZE;
    int32_t low = DISTRICT_SIZE / 2 - SPRING_JITTER, high = DISTRICT_SIZE / 2 + SPRING_JITTER;
    *x = (float)(west + random_between(&random, low, high));
    *z = (float)(north + random_between(&random, low, high));
}

static bool is_frozen(int32_t district)
{
    int rows_from_equator = abs(district / DISTRICTS_X - DISTRICTS_Z / 2);
    return (float)rows_from_equator * 2 > ICE_LATITUDE * DISTRICTS_Z;
}

// From the sources down. A river that would run under the ice is left out altogether.
static void gather_water(Planner *planner)
{
    ARRAY_EACH (index, &planner->drained) {
        District *district = &planner->districts[*index];
        const District *outlet = &planner->districts[district->outlet];
        bool outlet_flows = outlet->outlet == NOWHERE || outlet->catchment > 0;
        district->catchment = outlet_flows && !is_frozen(*index);
    }
    for (size_t i = planner->drained.count; i-- > 0;) {
        const District *district = &planner->districts[planner->drained.items[i]];
        District *outlet = &planner->districts[district->outlet];
        outlet->catchment += district->catchment;
        outlet->fed |= district->catchment >= RIVER_CATCHMENT;
    }
}

static float half_width(const District *district)
{
    return fminf(WIDTH_PER_ROOT * sqrtf((float)district->catchment), MAX_HALF_WIDTH);
}

static Reach reach_from(const Planner *planner, int32_t index)
{
    const District *district = &planner->districts[index];
    Reach reach = {.width = half_width(district)};
    river_point(planner, index, &reach.x, &reach.z);
    river_point(planner, district->outlet, &reach.run_x, &reach.run_z);
    reach.run_x -= reach.x;
    reach.run_z -= reach.z;
    reach.rise = district->fed ? 0 : VALLEY_WIDTH / 2.0F;
    return reach;
}

static int district_along(float metres, int32_t world_min, int count)
{
    int district = floor_shift((int32_t)metres - world_min, DISTRICT_SHIFT);
    return CLAMP(district, 0, count - 1);
}

// Steps first[d] on for each district d that the reach shapes, and lists it there if there is a
// list.
static void file_reach(Rivers *rivers, uint32_t index)
{
    const Reach *reach = &rivers->reaches[index];
    float west = reach->x + MIN(reach->run_x, 0) - VALLEY_WIDTH;
    float east = reach->x + MAX(reach->run_x, 0) + VALLEY_WIDTH;
    float north = reach->z + MIN(reach->run_z, 0) - VALLEY_WIDTH;
    float south = reach->z + MAX(reach->run_z, 0) + VALLEY_WIDTH;
    int last_x = district_along(east, WORLD_MIN_X, DISTRICTS_X);
    int last_z = district_along(south, WORLD_MIN_Z, DISTRICTS_Z);
    for (int z = district_along(north, WORLD_MIN_Z, DISTRICTS_Z); z <= last_z; z++) {
        for (int x = district_along(west, WORLD_MIN_X, DISTRICTS_X); x <= last_x; x++) {
            uint32_t *first = &rivers->first[z * DISTRICTS_X + x];
            if (rivers->nearby)
                rivers->nearby[--*first] = index;
            else
                ++*first;
        }
    }
}

// A counting sort: count, sum to where each district's list ends, then fill each from its end.
static void index_reaches(Rivers *rivers)
{
    rivers->first = NEW_ARRAY(uint32_t, DISTRICT_COUNT + 1);
    for (uint32_t i = 0; i < rivers->reach_count; i++)
        file_reach(rivers, i);
    for (int district = 1; district <= DISTRICT_COUNT; district++)
        rivers->first[district] += rivers->first[district - 1];
    rivers->nearby = NEW_ARRAY(uint32_t, rivers->first[DISTRICT_COUNT] + 1);
    for (uint32_t i = 0; i < rivers->reach_count; i++)
        file_reach(rivers, i);
}

Rivers rivers_plan(const Land *land, const Outline *outlines)
{
    Planner planner = {land, outlines, .districts = NEW_ARRAY(District, DISTRICT_COUNT)};
    for (int i = 0; i < DISTRICT_COUNT; i++)
        planner.districts[i].outlet = NOWHERE;
    find_outlets(&planner);
    gather_water(&planner);

    ARRAY(Reach) reaches = {0};
    ARRAY_EACH (index, &planner.drained)
        if (planner.districts[*index].catchment >= RIVER_CATCHMENT)
            ARRAY_PUSH(&reaches, reach_from(&planner, *index));
    ARRAY_FREE(&planner.drained);
    free(planner.districts);

    Rivers rivers = {.reaches = reaches.items, .reach_count = (uint32_t)reaches.count};
    index_reaches(&rivers);
    return rivers;
}

void rivers_free(Rivers *rivers)
{
    free(rivers->reaches);
    free(rivers->first);
    free(rivers->nearby);
}
