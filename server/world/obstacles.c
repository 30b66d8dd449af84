#include "server/world/obstacles.h"

#include "common/map.h"

enum {
    GENERATION_CHUNKS = 2048,
    VOXELS_PER_BYTE = 4,
    PACKED_SIZE = CHUNK_VOLUME / VOXELS_PER_BYTE,
};

// When the recent generation is full it becomes the old one, and whatever was not used again since
// the last such turn is freed.
struct Obstacles {
    WorldSlice *slice; // that is being asked about
    Map recent, old;
    uint64_t last_key;
    const uint8_t *last; // most questions are about the same chunk as the one before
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

static const uint8_t *find_or_pack(Obstacles *obstacles, ChunkPos pos)
{
    uint64_t key = key_of(obstacles->slice, pos);
    uint8_t *packed = map_get(&obstacles->recent, key);
    if (packed)
        return packed;
    packed = map_remove(&obstacles->old, key);
    if (obstacles->recent.count == GENERATION_CHUNKS) {
        free_generation(&obstacles->old);
        obstacles->old = obstacles->recent;
        obstacles->recent = (Map){0};
    }
    if (!packed)
        packed = pack(world_chunk_now(obstacles->slice, pos));
    map_put(&obstacles->recent, key, packed);
    return packed;
}

static Space space_at(void *context, VoxelPos voxel)
{
    Obstacles *obstacles = context;
    ChunkPos pos = chunk_of_voxel(voxel, 0);
    if (!obstacles->last || obstacles->last_key != chunk_key(pos)) {
        obstacles->last = find_or_pack(obstacles, pos);
        obstacles->last_key = chunk_key(pos);
    }
    int index = cell_index_of_voxel(voxel, 0);
    int shift = 2 * (VOXELS_PER_BYTE - 1 - index / PACKED_SIZE);
    return (Space)(obstacles->last[index % PACKED_SIZE] >> shift & 3);
}

LandProbe obstacles_land(Obstacles *obstacles, WorldSlice *slice)
{
    obstacles->slice = slice;
    obstacles->last = NULL;
    return (LandProbe){space_at, obstacles};
}

void obstacles_forget(Obstacles *obstacles, const WorldSlice *slice, ChunkPos pos)
{
    free(map_remove(&obstacles->recent, key_of(slice, pos)));
    free(map_remove(&obstacles->old, key_of(slice, pos)));
    obstacles->last = NULL;
}
