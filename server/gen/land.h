// What a seed decides once for the whole planet, and what the kernel says about a column of it.
// Private to the generator, and to real elevation, which borrows its ground cover and its trees.
#pragma once

#include "common/material.h"
#include "common/random.h"
#include "common/slice.h"

#include <float.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "the land must be the same everywhere, which takes exact IEEE floats: no -ffast-math, no x87"
#endif

enum {
    LAND_LOWEST = -800,  // metres; no ground or cave is lower
    LAND_HIGHEST = 1960, // leaves room under the world's top for whatever stands on the ground
    REAL_LOWEST = -1000, // the same for real land
    REAL_HIGHEST = 16200,
    NO_WATER = INT16_MIN,
    CAVE_SYSTEMS = 2,
    CAVE_MAX_DEPTH = 70,    // metres below the ground
    TREE_CHANCE_FULL = 255, // a closed forest

    // The rivers are planned on a grid of square districts.
    DISTRICT_SHIFT = 12,
    DISTRICT_SIZE = 1 << DISTRICT_SHIFT,
    DISTRICTS_X = (WORLD_END_X - WORLD_MIN_X) >> DISTRICT_SHIFT,
    DISTRICTS_Z = (WORLD_END_Z - WORLD_MIN_Z) >> DISTRICT_SHIFT,
    DISTRICT_COUNT = DISTRICTS_X * DISTRICTS_Z,
    VALLEY_WIDTH = 2600, // metres from a river at which it no longer shapes the land
};

// Each field of noise owns this many consecutive octaves of Land.octaves.
enum {
    FIELD_OCTAVES = 8
};

typedef enum {
    FIELD_DRIFT,
    FIELD_CONTINENTS,
    FIELD_BAYS,
    FIELD_BELTS,
    FIELD_MASSIFS,
    FIELD_HILLS,
    FIELD_HILLINESS,
    FIELD_GULLIES,
    FIELD_BUMPS,
    FIELD_CRAGS,
    FIELD_CLIFFS,
    FIELD_DUNES,
    FIELD_BENDS,
    FIELD_WARMTH,
    FIELD_RAIN,
    FIELD_PATCHES,
    FIELD_WOODS,
    FIELD_STANDS,
    FIELD_CAVES,
    FIELD_COUNT,
} Field;

// One lattice of noise. Each is turned and shifted its own way, so that no two line up.
typedef struct {
    float cos, sin;
    float shift_x, shift_z; // in lattice cells
    float slide_x, slide_z; // metres by which a metre of w moves the place that is looked up
    uint32_t salt;
} Octave;

// A straight stretch of river, before the kernel bends it. All in metres.
typedef struct {
    float x, z;         // the upper end
    float run_x, run_z; // from there to the lower end
    float width;        // half the channel's width
    float rise;         // how far the valley has closed at the upper end; zero but at a source
} Reach;

typedef struct {
    Reach *reaches;
    uint32_t reach_count;
    // District d is shaped by reaches[nearby[i]] for i from first[d] up to first[d + 1].
    uint32_t *first;
    uint32_t *nearby;
} Rivers;

typedef enum {
    BIOME_SEA,
    BIOME_ICE,
    BIOME_TUNDRA,
    BIOME_TAIGA,
    BIOME_WOODLAND,
    BIOME_STEPPE,
    BIOME_SAVANNA,
    BIOME_JUNGLE,
    BIOME_DESERT,
    BIOME_BADLANDS,
    BIOME_COUNT,
} Biome;

typedef enum {
    SPECIES_OAK,
    SPECIES_MAPLE,
    SPECIES_BIRCH,
    SPECIES_PINE,
    SPECIES_KAPOK,
    SPECIES_ACACIA,
    SPECIES_SHRUB,
    SPECIES_CACTUS,
    SPECIES_COUNT,
} Species;

// The voxels from `floor` up to but without `ceiling` are air.
typedef struct {
    int16_t floor, ceiling;
} Cave;

// A column of voxels, one metre square.
typedef struct {
    int16_t height; // the top face of the ground
    int16_t water;  // that of any water above it: SEA_LEVEL, unless the land has its own waters
    Material material;
    uint8_t biome;
    uint8_t species;     // of a tree that grew here
    uint8_t tree_chance; // up to TREE_CHANCE_FULL
    uint8_t vigour;      // how large trees grow, from 0 to 255
    Cave caves[CAVE_SYSTEMS];
} Column;

// The broad shape of the planet at a place.
typedef struct {
    float inland; // above zero on a continent, and about 1 at its heart
    float uplift; // from 0 in the plains to 1 on the axis of a range
} Outline;

// What real elevation says about a place. All lengths are in voxels.
typedef struct {
    float x, z;
    float height, dx, dz; // with its change for a metre east, and for a metre south
    float ridge;          // below zero in a hollow, and above it on a crest
    float water;          // the surface of any water that is near, or NO_WATER
    float wetness;        // from 0 away from that water to 1 well within it
    float warmth;         // in degrees Celsius, at the sea's level
    float poleward;       // from 1 in the north, where northern slopes are shaded, to -1
} Site;

// What holds for all sites of a world.
typedef struct {
    float detail; // the width of the largest gullies that are added
    float vertical_scale;
    float moisture;
} SiteRules;

typedef struct Land Land;

// The same arithmetic, compiled for one instruction set. All take `count` places in metres.
// Outlines are those at w = 0, and so are columns if `w` is NULL.
typedef struct {
    const char *name;
    void (*outlines)(const Land *land, int count, const int32_t *x, const int32_t *z, Outline *out);
    void (*columns)(const Land *land, int count, const int32_t *x, const int32_t *z,
                    const int32_t *w, Column *out);
    void (*dress)(const Land *land, const SiteRules *rules, int count, const Site *sites,
                  Column *out);
} Kernel;

extern const Kernel kernel_scalar, kernel_avx2, kernel_avx512;

// The widest code path that the processor has, unless FARFIELD_SIMD names a narrower one.
const Kernel *land_choose_kernel(void);

// Immutable between land_init and land_free, so any thread may read it.
struct Land {
    const Kernel *kernel;
    uint64_t salt;
    Octave octaves[FIELD_COUNT][FIELD_OCTAVES];
    float sea_level; // the value of the continents' noise at the coast
    Rivers rivers;
    bool has_own_waters; // lakes, and dry ground below the sea's level
};

void land_init(Land *land, int64_t seed);
void land_free(Land *land);
// Only the kernel, the salt and the octaves, which need no freeing.
void land_init_noise(Land *land, int64_t seed);

// At w = 0.
static inline void land_columns(const Land *land, int count, const int32_t *x, const int32_t *z,
                                Column *columns)
{
    land->kernel->columns(land, count, x, z, NULL, columns);
}

// A NULL `w` is zero throughout, and quicker.
static inline void land_columns4(const Land *land, int count, const int32_t *x, const int32_t *z,
                                 const int32_t *w, Column *columns)
{
    land->kernel->columns(land, count, x, z, w, columns);
}

// At places that are local to a slice. At most CHUNK_AREA may be asked for.
void land_slice_columns(const Land *land, Slice slice, int count, const int32_t *x,
                        const int32_t *z, Column *columns);

// What the land draws lots for.
typedef enum {
    LOT_OCTAVE,
    LOT_DISTRICT,
    LOT_TREE,
    LOT_STRUCTURE,
    LOT_SPAWN,
} Lot;

// 64 random bits that belong to one square of a grid.
static inline uint64_t land_lot(const Land *land, Lot lot, int32_t x, int32_t z)
{
    uint64_t square = (uint64_t)(uint32_t)x << 32 | (uint32_t)z;
    return random_mix(random_mix(land->salt + lot) + square * 0x9E3779B97F4A7C15U);
}

// The lot of the nth thing along w on a square, given the square's own, which is that of thing 0.
static inline uint64_t lot_along_w(uint64_t lot, int32_t n)
{
    return n == 0 ? lot : random_mix(lot + random_mix((uint32_t)n));
}

// The divisor must be positive.
static inline int32_t floor_divide(int32_t value, int32_t divisor)
{
    return value / divisor - (value % divisor < 0);
}
