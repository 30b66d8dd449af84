#include "server/gen/land.h"

#include "common/memory.h"
#include "server/gen/rivers.h"

#include <math.h>
#include <string.h>

static const float LAND_SHARE = 0.34F; // of the map, for every seed

const Kernel *land_choose_kernel(void)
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

// How the place at which a field is looked up moves with w. At about a metre of x for a metre of w,
// either way, its noise has the same grain in a turned slice as in any other.
typedef enum {
    SLIDE_BACK,     // to x - w
    SLIDE_FORTH,    // to x + w
    SLIDE_EITHER,   // each octave the other way from the last
    SLIDE_PLANET,   // looked up on the planet, and fixed to it
    SLIDE_MEANDERS, // looked up on the planet, and yet to x - w
} Slide;

// Gullies, rock and snow follow the slope along x. It is the slope of a turned slice too only if
// all that is steep slides one way, and that is back, against the planet, so that a turn shows
// other mountains and coasts. What is drawn over them slides forth, so that a step is not just a
// shift.
static const Slide slides[FIELD_COUNT] = {
    [FIELD_DRIFT] = SLIDE_PLANET, [FIELD_CONTINENTS] = SLIDE_PLANET,
    [FIELD_BELTS] = SLIDE_PLANET, [FIELD_BENDS] = SLIDE_MEANDERS,
    [FIELD_BUMPS] = SLIDE_EITHER, [FIELD_PATCHES] = SLIDE_EITHER,
    [FIELD_STANDS] = SLIDE_FORTH, [FIELD_WOODS] = SLIDE_FORTH,
    [FIELD_CLIFFS] = SLIDE_FORTH,
};

// Octaves part from one another, so that no slice repeats another. They veer north and south by
// turns, which leaves a turned slice without a slant.
static void draw_slide(Octave *octave, int field, int index, Random *random)
{
    Slide slide = slides[field];
    if (slide == SLIDE_PLANET)
        return;
    float speed = 0.85F + 0.3F * (float)random_unit(random);
    float veer = 0.1F + 0.15F * (float)random_unit(random);
    bool forth = slide == SLIDE_FORTH || (slide == SLIDE_EITHER && index % 2 == 0);
    octave->slide_x = (forth ? speed : -speed) - (slide == SLIDE_MEANDERS ? 1.0F : 0.0F);
    octave->slide_z = (field + (slide == SLIDE_EITHER ? index / 2 : index)) % 2 ? veer : -veer;
}

static Octave draw_octave(const Land *land, int field, int index)
{
    Random random = {land_lot(land, LOT_OCTAVE, field, index)};
    float x = (float)random_unit(&random) - 0.5F;
    float z = (float)random_unit(&random) + 0.01F;
    float length = sqrtf(x * x + z * z);
    Octave octave = {.cos = x / length, .sin = z / length};
    octave.shift_x = (float)random_unit(&random);
    octave.shift_z = (float)random_unit(&random);
    octave.salt = (uint32_t)random_next(&random);
    draw_slide(&octave, field, index, &random);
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

void land_init_noise(Land *land, int64_t seed)
{
    *land = (Land){.kernel = land_choose_kernel(), .salt = random_mix((uint64_t)seed)};
    for (int field = 0; field < FIELD_COUNT; field++)
        for (int i = 0; i < FIELD_OCTAVES; i++)
            land->octaves[field][i] = draw_octave(land, field, i);
}

void land_init(Land *land, int64_t seed)
{
    land_init_noise(land, seed);
    land->sea_level = find_sea_level(land);

    Outline *outlines = outline_planet(land, 1);
    land->rivers = rivers_plan(land, outlines);
    free(outlines);
}

void land_slice_columns(const Land *land, Slice slice, int count, const int32_t *x,
                        const int32_t *z, Column *columns)
{
    if (slice_is_home(slice)) {
        land_columns(land, count, x, z, columns);
        return;
    }
    int32_t hidden[CHUNK_AREA];
    for (int i = 0; i < count; i++)
        hidden[i] = slice.hidden;
    land_columns4(land, count, slice.turned ? hidden : x, z, slice.turned ? x : hidden, columns);
}

void land_free(Land *land)
{
    rivers_free(&land->rivers);
}
