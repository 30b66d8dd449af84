// What lies under the edits, whatever it comes from: the generator, real elevation or stored
// voxels. A base land is a pure function of slice, position and level, the same on every machine.
#pragma once

#include "common/chunk.h"
#include "common/slice.h"

typedef struct LandKind LandKind;

// Immutable once made, so any thread may share it. Its creator destroys it. A kind embeds it in a
// struct of its own.
typedef struct {
    const LandKind *kind;
    uint64_t fingerprint; // differs wherever the land does
} BaseLand;

// One thread's working memory for a base land, which must outlive it. It remembers recent columns
// of chunks, so asking for chunks above one another is cheap. It never changes an answer. A kind
// embeds it too, and leaves it to base_land.c to write.
typedef struct {
    const BaseLand *base_land;
    Slice slice;
    bool holds_voxels;
    ChunkPos voxels_pos;
    Chunk voxels; // the chunk of the last voxel asked for
} Sampler;

typedef struct {
    int32_t height;      // the top face of the ground, without trees, structures or water
    Material material;   // of the ground's top voxel
    Material from_above; // what is seen from far above: leaves in a forest, water at sea
} Surface;

typedef struct {
    Point position; // between the feet, on dry land in the open
    float yaw;      // towards the best view
} Spawn;

// What a kind does for the functions of the same names below.
struct LandKind {
    void (*destroy)(BaseLand *base_land);
    Sampler *(*create_sampler)(const BaseLand *base_land); // with the Sampler all zeros
    void (*destroy_sampler)(Sampler *sampler);
    bool (*uniform)(Sampler *sampler, ChunkPos pos, Material *material);
    void (*chunk)(Sampler *sampler, ChunkPos pos, Chunk *chunk);
    // NULL if some columns cost as much as all.
    void (*columns)(Sampler *sampler, ChunkPos pos, const ColumnSet *columns, Chunk *chunk);
    void (*surfaces)(Sampler *sampler, int count, const int32_t *x, const int32_t *z,
                     Surface *surfaces);
    int32_t (*top)(Sampler *sampler, int32_t x, int32_t z); // may be NULL
};

void base_land_destroy(BaseLand *base_land);

Sampler *sampler_create(const BaseLand *base_land);
void sampler_destroy(Sampler *sampler);
// From now on all its positions are local to this slice, which must be in the world, and home
// unless the land is generated. A new sampler is at home. It costs nothing, and forgets nothing.
// Chunks of a level are those of slice_at_level.
void sampler_set_slice(Sampler *sampler, Slice slice);

// True if height bounds show that the chunk is all one material. Much cheaper than building it.
bool sampler_uniform(Sampler *sampler, ChunkPos pos, Material *material);
// Any chunk of the world at any level. Land that is made of columns samples a coarse one at the
// voxel column that lies half a cell from its lowest corner in x and z.
void sampler_chunk(Sampler *sampler, ChunkPos pos, Chunk *chunk);
// The same, but only those columns are right, and the cost may follow their number.
void sampler_columns(Sampler *sampler, ChunkPos pos, const ColumnSet *columns, Chunk *chunk);
Material sampler_voxel(Sampler *sampler, VoxelPos voxel);
// The top face of a column's highest voxel that is not air, for far less than a chunk costs. False
// if this kind of land has no such short cut.
bool sampler_top(Sampler *sampler, int32_t x, int32_t z, int32_t *top);
Surface sampler_surface(Sampler *sampler, int32_t x, int32_t z);
// The same for `count` columns anywhere, many times faster than asking for each.
void sampler_surfaces(Sampler *sampler, int count, const int32_t *x, const int32_t *z,
                      Surface *surfaces);
