// The land: a pure function of seed, version, slice, position and level, the same on every machine.
#pragma once

#include "common/chunk.h"
#include "common/error.h"
#include "common/slice.h"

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
// One thread's working memory for a generator, which must outlive it. It remembers recent columns
// of chunks, so asking for chunks above one another is cheap. It never changes an answer.
typedef struct Sampler Sampler;

typedef struct {
    int32_t height;      // the top face of the ground, without trees, structures or water
    Material material;   // of the ground's top voxel
    Material from_above; // what is seen from far above: leaves in a forest, water at sea
} Surface;

typedef struct {
    Point position; // between the feet, on dry land in the open
    float yaw;      // towards the best view
} Spawn;

// Fails on a version that this build does not have.
Generator *generator_create(const GeneratorDesc *desc, Error *error);
void generator_destroy(Generator *generator);
// "scalar", "avx2", ...: the code path in use.
const char *generator_code_path(const Generator *generator);
// Differs wherever the land does: a hash of the seed, the version and the zones.
uint64_t generator_fingerprint(const Generator *generator);

// For tests and tools that look inside (land.h). It lives as long as the generator.
const struct Land *generator_land(const Generator *generator);

// Searches the land for a place to start, at w = 0. It does not depend on the keep-out zones.
Spawn generator_find_spawn(const Generator *generator);

Sampler *sampler_create(const Generator *generator);
void sampler_destroy(Sampler *sampler);
// From now on all its positions are local to this slice, which must be in the world. A new sampler
// is at home. It costs nothing, and forgets nothing. Chunks of a level are those of slice_at_level.
void sampler_set_slice(Sampler *sampler, Slice slice);

// True if height bounds show that the chunk is all one material. Much cheaper than building it.
bool sampler_uniform(Sampler *sampler, ChunkPos pos, Material *material);
// Any chunk of the world at any level. A coarse column is sampled at the voxel column that lies
// half a cell from its lowest corner in x and z.
void sampler_chunk(Sampler *sampler, ChunkPos pos, Chunk *chunk);
// The same, but only those columns are right, and the cost follows their number.
void sampler_columns(Sampler *sampler, ChunkPos pos, const ColumnSet *columns, Chunk *chunk);
Material sampler_voxel(Sampler *sampler, VoxelPos voxel);
Surface sampler_surface(Sampler *sampler, int32_t x, int32_t z);
// The same for `count` columns anywhere, many times faster than asking for each.
void sampler_surfaces(Sampler *sampler, int count, const int32_t *x, const int32_t *z,
                      Surface *surfaces);
