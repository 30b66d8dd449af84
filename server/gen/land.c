#include "server/gen/land.h"

#include "common/memory.h"
#include "server/gen/rivers.h"

#include <math.h>
#include <string.h>

static const float LAND_SHARE = 0.34F; // of the map, for every seed

// The widest code path that the processor has, unless FARFIELD_SIMD names a narrower one.
static const Kernel *choose_kernel(void)
{
#ifdef __x86_64__
    const char *limit = getenv("FARFIELD_SIMD");
    if (limit && strcmp(limit, kernel_scalar.name) == 0)
        return &kernel_scalar;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        !(limit && strcmp(limit, kernel_avx2.name) == 0))
        return &kernel_avx512;
    if (__builtin_cpu_supports("avx2"))
        return &kernel_avx2;
#endif
    return &kernel_scalar;
}

static Octave draw_octave(Random random)
{
    float x = (float)random_unit(&random) - 0.5F;
    float z = (float)random_unit(&random) + 0.01F;
    float length = sqrtf(x * x + z * z);
    Octave octave = {.cos = x / length, .sin = z / length};
    octave.shift_x = (float)random_unit(&random);
    octave.shift_z = (float)random_unit(&random);
    octave.salt = (uint32_t)random_next(&random);
    return octave;
}

// Outlines of the middles of every `step`th district, row by row. The caller frees them.
static Outline *outline_planet(const Land *land, int step)
{
    int across = DISTRICTS_X / step;
    Outline *outlines = NEW_ARRAY(Outline, DISTRICT_COUNT / step / step);
    int32_t x[DISTRICTS_X], z[DISTRICTS_X];
    for (int row = 0; row < DISTRICTS_Z / step; row++) {
        for (int i = 0; i < across; i++) {
            x[i] = WORLD_MIN_X + i * step * DISTRICT_SIZE + DISTRICT_SIZE / 2;
            z[i] = WORLD_MIN_Z + row * step * DISTRICT_SIZE + DISTRICT_SIZE / 2;
        }
        land->kernel->outlines(land, across, x, z, &outlines[(size_t)row * across]);
    }
    return outlines;
}

// Bisects for the level that leaves LAND_SHARE dry, so that no seed is all sea or all land.
static float find_sea_level(const Land *land)
{
    enum {
        STEP = 8,
        COUNT = DISTRICT_COUNT / STEP / STEP,
        BISECTIONS = 12
    };
    Outline *outlines = outline_planet(land, STEP);
    float level = 0, stride = 0.5F;
    for (int round = 0; round < BISECTIONS; round++) {
        int dry = 0;
        for (int i = 0; i < COUNT; i++)
            dry += outlines[i].inland > level;
        level += (float)dry > LAND_SHARE * COUNT ? stride : -stride;
        stride /= 2;
    }
    free(outlines);
    return level;
}

void land_init(Land *land, int64_t seed)
{
    *land = (Land){.kernel = choose_kernel(), .salt = random_mix((uint64_t)seed)};
    for (int field = 0; field < FIELD_COUNT; field++)
        for (int i = 0; i < FIELD_OCTAVES; i++)
            land->octaves[field][i] = draw_octave((Random){land_lot(land, LOT_OCTAVE, field, i)});
    land->sea_level = find_sea_level(land);

    Outline *outlines = outline_planet(land, 1);
    land->rivers = rivers_plan(land, outlines);
    free(outlines);
}

void land_free(Land *land)
{
    rivers_free(&land->rivers);
}
