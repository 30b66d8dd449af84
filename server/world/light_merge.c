#include "server/world/light_merge.h"

#include "common/random.h"

#include <math.h>

enum {
    UNIT_SHIFT = 3,
    COARSEST_GRAIN = 21, // which leaves a cube for each octant of the world
};

_Static_assert(1 << UNIT_SHIFT == LIGHT_UNITS, "a metre is 2^UNIT_SHIFT units");

typedef struct {
    uint64_t key;
    Light light;
} Keyed;

// Where lights overlap, the client paints the later over the earlier. A hash favours no colour.
static uint64_t key_of(const Light *light, int grain)
{
    uint64_t key = light->colour;
    for (int axis = 0; axis < 3; axis++)
        key = random_mix(key << 1) + (uint32_t)floor_shift(light->place[axis], grain + UNIT_SHIFT);
    return random_mix(key);
}

static int compare_keys(const void *a, const void *b)
{
    uint64_t left = ((const Keyed *)a)->key, right = ((const Keyed *)b)->key;
    return (left > right) - (left < right);
}

// Returns the number of distinct keys.
static size_t sort_by_cube(Keyed *keyed, size_t count, int grain)
{
    for (size_t i = 0; i < count; i++)
        keyed[i].key = key_of(&keyed[i].light, grain);
    qsort(keyed, count, sizeof *keyed, compare_keys);
    size_t distinct = 1;
    for (size_t i = 1; i < count; i++)
        distinct += keyed[i].key != keyed[i - 1].key;
    return distinct;
}

// The sums are whole numbers, so the order does not matter.
static Light sum_of(const Keyed *group, size_t count)
{
    Light sum = group->light;
    int64_t power = 0, crowd = 0, moment[3] = {0};
    for (const Keyed *each = group; each < group + count; each++) {
        power += each->light.power;
        crowd += (int64_t)each->light.crowd * each->light.power;
        for (int axis = 0; axis < 3; axis++)
            moment[axis] += (int64_t)each->light.place[axis] * each->light.power;
    }
    if (power == 0)
        return sum;
    for (int axis = 0; axis < 3; axis++)
        sum.place[axis] = (int32_t)(moment[axis] / power);
    sum.crowd = (uint32_t)((crowd + power / 2) / power);
    sum.power = (uint32_t)MIN(power, UINT32_MAX);
    return sum;
}

int lights_merge(Lights *lights, int grain, size_t limit)
{
    size_t count = lights->count;
    if (count == 0)
        return 0;
    Keyed *keyed = NEW_ARRAY(Keyed, count);
    for (size_t i = 0; i < count; i++)
        keyed[i].light = lights->items[i];
    while (sort_by_cube(keyed, count, grain) > limit && grain < COARSEST_GRAIN)
        grain++;
    lights->count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && keyed[end].key == keyed[first].key)
            end++;
        lights->items[lights->count++] = sum_of(&keyed[first], end - first);
    }
    free(keyed);
    return grain;
}

void lights_count_crowd(Lights *lights)
{
    double lamps = 0;
    ARRAY_EACH (light, lights)
        lamps += (double)light->power / LIGHT_LAMP_POWER;
    uint32_t crowd = (uint32_t)lround(LIGHT_CROWD_STEPS * log2(MAX(lamps, 1)));
    ARRAY_EACH (light, lights)
        light->crowd = crowd;
}
