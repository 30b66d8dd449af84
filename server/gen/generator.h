// Generated land: the base land that follows from a seed and a version alone.
#pragma once

#include "common/error.h"
#include "server/land/base_land.h"

enum {
    GENERATOR_VERSION = 1, // what new worlds get
    GENERATOR_MAX_ZONES = 64,
};

// A circle that structures stay out of at every w, in metres.
typedef struct {
    int32_t x, z, radius;
} KeepOutZone;

// All that the land depends on. It is stored with the world.
typedef struct {
    int64_t seed;
    int version;
    int zone_count;
    KeepOutZone zones[GENERATOR_MAX_ZONES];
} GeneratorDesc;

// Immutable once made, so any thread may share it. Its creator destroys it.
typedef struct Generator Generator;

// Fails on a version that this build does not have.
Generator *generator_create(const GeneratorDesc *desc, Error *error);
void generator_destroy(Generator *generator);
// It lives as long as the generator.
const BaseLand *generator_base_land(const Generator *generator);
// A generator that is destroyed as a base land.
BaseLand *generator_create_base_land(const GeneratorDesc *desc, Error *error);
// "scalar", "avx2", ...: the code path in use.
const char *generator_code_path(void);

// For tests and tools that look inside (land.h). It lives as long as the generator.
const struct Land *generator_land(const Generator *generator);

// Searches the land for a place to start, at w = 0. It does not depend on the keep-out zones.
Spawn generator_find_spawn(const Generator *generator);
