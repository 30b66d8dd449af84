#include "server/world/obstacles.h"

#include "common/map.h"

#define NOWHERE ((VoxelPos){0, INT16_MIN, 0})

enum {
    LEAST_GENERATION = 2048, // chunks
    CHUNKS_PER_BODY = 3,
    VOXELS_PER_BYTE = 4,
    PACKED_SIZE = CHUNK_VOLUME / VOXELS_PER_BYTE,
};

// When the recent generation is full it becomes the old one, and whatever was not used again since
// the last such turn is freed.
struct Obstacles {
    WorldSlice *slice; // that is being asked about
    bool builds;       // what is missing there
    Map recent, old;
    size_t bodies;
    VoxelPos last_origin; // or NOWHERE
    const uint8_t *last;  // most questions are about the same chunk as the one before
};

Obstacles *obstacles_create(void)
{
    return NEW(Obstacles);
}

static uint64_t key_of(const WorldSlice *slice, ChunkPos pos)
{
    return chunk_name_key((ChunkName){world_slice_serial(slice), pos});
}

static void free_generation(Map *generation)
{
    MAP_EACH (slot, generation)
        free(slot->value);
    map_free(generation);
}

void obstacles_destroy(Obstacles *obstacles)
{
    if (!obstacles)
        return;
    free_generation(&obstacles->recent);
    free_generation(&obstacles->old);
    free(obstacles);
}

// A byte holds four voxels that lie a quarter of the chunk apart, so that this loop vectorises.
static uint8_t *pack(const Chunk *restrict chunk)
{
    uint8_t *restrict packed = NEW_ARRAY(uint8_t, PACKED_SIZE);
    for (int quarter = 0; quarter < VOXELS_PER_BYTE; quarter++) {
        const Material *materials = &chunk->material[(size_t)quarter * PACKED_SIZE];
        for (int i = 0; i < PACKED_SIZE; i++)
            packed[i] = (uint8_t)(packed[i] << 2 | space_of_material(materials[i]));
    }
    return packed;
}

// NULL if it is unknown.
static const uint8_t *find_or_pack(Obstacles *obstacles, ChunkPos pos)
{
    uint64_t key = key_of(obstacles->slice, pos);
    uint8_t *packed = map_get(&obstacles->recent, key);
    if (packed)
        return packed;
    packed = map_remove(&obstacles->old, key);
    if (!packed && !obstacles->builds && !world_has_chunk(obstacles->slice, pos)) {
        world_prefetch(obstacles->slice, pos);
        return NULL;
    }
    if (obstacles->recent.count >= MAX(obstacles->bodies * CHUNKS_PER_BODY, LEAST_GENERATION)) {
        free_generation(&obstacles->old);
        obstacles->old = obstacles->recent;
        obstacles->recent = (Map){0};
    }
    if (!packed)
        packed = pack(world_chunk_now(obstacles->slice, pos));
    map_put(&obstacles->recent, key, packed);
    return packed;
}

static int shift_of(int index)
{
    return 2 * (VOXELS_PER_BYTE - 1 - index / PACKED_SIZE);
}

static Space space_at(void *context, VoxelPos voxel)
{
    Obstacles *obstacles = context;
    VoxelPos last = obstacles->last_origin;
    if ((uint32_t)((voxel.x ^ last.x) | (voxel.y ^ last.y) | (voxel.z ^ last.z)) >= CHUNK_SIZE) {
        ChunkPos pos = chunk_of_voxel(voxel, 0);
        obstacles->last = find_or_pack(obstacles, pos);
        obstacles->last_origin = chunk_origin(pos);
    }
    if (!obstacles->last)
        return SPACE_UNKNOWN;
    int index = cell_index_of_voxel(voxel, 0);
    return (Space)(obstacles->last[index % PACKED_SIZE] >> shift_of(index) & 3);
}

LandProbe obstacles_land(Obstacles *obstacles, WorldSlice *slice)
{
    obstacles->slice = slice;
    obstacles->builds = true;
    obstacles->last_origin = NOWHERE;
    return (LandProbe){space_at, obstacles};
}

LandProbe obstacles_built_land(Obstacles *obstacles, WorldSlice *slice)
{
    LandProbe land = obstacles_land(obstacles, slice);
    obstacles->builds = false;
    return land;
}

void obstacles_edit(Obstacles *obstacles, const WorldSlice *slice, ChunkPos pos,
                    const VoxelChange *changes, size_t count)
{
    uint64_t key = key_of(slice, pos);
    Map *generation = map_get(&obstacles->recent, key) ? &obstacles->recent : &obstacles->old;
    obstacles->last_origin = NOWHERE;
    if (!changes) {
        free(map_remove(generation, key));
        return;
    }
    uint8_t *packed = map_get(generation, key);
    for (size_t i = 0; packed && i < count; i++) {
        uint8_t *byte = &packed[changes[i].index % PACKED_SIZE];
        int shift = shift_of(changes[i].index);
        *byte =
            (uint8_t)((*byte & ~(3 << shift)) | space_of_material(changes[i].material) << shift);
    }
}

void obstacles_expect(Obstacles *obstacles, size_t bodies)
{
    obstacles->bodies = bodies;
}

void obstacles_foresee(const Obstacles *obstacles, WorldSlice *slice, VoxelBox box)
{
    ChunkPos first = chunk_of_voxel(box.min, 0), last = chunk_of_voxel(box.max, 0), pos = first;
    for (pos.x = first.x; pos.x <= last.x; pos.x++)
        for (pos.z = first.z; pos.z <= last.z; pos.z++)
            for (pos.y = first.y; pos.y <= last.y; pos.y++)
                if (chunk_in_world(pos) && !map_get(&obstacles->recent, key_of(slice, pos)) &&
                    !map_get(&obstacles->old, key_of(slice, pos)))
                    world_prefetch(slice, pos);
}
