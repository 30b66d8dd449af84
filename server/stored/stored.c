#include "server/stored/stored.h"

#include "common/random.h"
#include "server/stored/square.h"

enum {
    HELD_INDEXES = 512, // by each sampler
    SHORE_REACH = 256,  // metres beyond the area, past which no square is stored
};

static const Surface open_sea = {STORED_SEA_BED, MATERIAL_SAND, MATERIAL_WATER};

typedef struct {
    BaseLand base_land;
    VoxelBox bounds; // of the squares that may be stored
    ParcelSource parcels;
} Stored;

typedef struct {
    uint64_t key; // zero until it is used, which is no index's
    bool stored;
    SquareIndex index;
} HeldIndex;

typedef struct {
    Sampler base;
    const Stored *land;
    Buffer bytes;
    HeldIndex held[HELD_INDEXES];
} StoredSampler;

static bool read_parcel(StoredSampler *sampler, ChunkPos pos, void *content, size_t size)
{
    ParcelSource source = sampler->land->parcels;
    if (!source.read(source.context, pos, &sampler->bytes) || sampler->bytes.count != size)
        return false;
    memcpy(content, sampler->bytes.items, size);
    return true;
}

// NULL in the open sea. Valid until the next call.
static const SquareIndex *index_of(StoredSampler *sampler, ChunkPos pos)
{
    if (!box_intersect(chunk_box((ChunkPos){pos.x, 0, pos.z, pos.level}), sampler->land->bounds,
                       NULL))
        return NULL;
    ChunkPos place = square_index_pos(pos);
    uint64_t key = chunk_key(place);
    HeldIndex *held = &sampler->held[random_mix(key) % HELD_INDEXES];
    if (held->key != key) {
        held->key = key;
        held->stored = read_parcel(sampler, place, &held->index, square_index_size(pos.level));
    }
    return held->stored ? &held->index : NULL;
}

// What the importer's reduction makes of the open sea, so that the two meet without a step.
static Cell open_sea_cell(int32_t y, int level)
{
    int32_t size = 1 << level, floor = y * size;
    if (floor >= STORED_SEA_BED || floor + size <= STORED_SEA_BED)
        return (Cell){open_sea_voxel(floor + size - 1), 0};
    int fill = ((STORED_SEA_BED - floor) * FILL_STEPS + size / 2) >> level;
    return cell_make(MATERIAL_SAND, MIN(fill, FILL_STEPS - 1), true);
}

static void fill_open_sea(ChunkPos pos, Chunk *chunk)
{
    for (int y = 0; y < CHUNK_SIZE; y++)
        chunk_set_cell(chunk, y, open_sea_cell(pos.y * CHUNK_SIZE + y, pos.level));
    for (int floor = CHUNK_SIZE; floor < CHUNK_VOLUME; floor += CHUNK_SIZE) {
        memcpy(&chunk->material[floor], chunk->material, CHUNK_SIZE);
        memcpy(&chunk->shape[floor], chunk->shape, CHUNK_SIZE);
    }
}

static bool stored_uniform(Sampler *base, ChunkPos pos, Material *material)
{
    const SquareIndex *index = index_of(CONTAINER_OF(base, StoredSampler, base), pos);
    if (index && pos.y >= SQUARE_FIRST_ROW && pos.y < SQUARE_END_ROW) {
        *material = index->rows[pos.y - SQUARE_FIRST_ROW];
        return *material != ROW_IS_STORED;
    }
    VoxelBox box = chunk_box(pos);
    *material = open_sea_voxel(box.min.y);
    return *material == open_sea_voxel(box.max.y);
}

static bool shapes_are_sound(const Chunk *chunk)
{
    uint8_t faults = 0;
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        uint8_t allowed = material_is_solid(chunk->material[i]) ? SHAPE_GAP | SHAPE_FLOODED : 0;
        faults |= (uint8_t)((chunk->shape[i] & ~allowed) | (chunk->shape[i] == SHAPE_FLOODED));
    }
    return !faults;
}

static void stored_chunk(Sampler *base, ChunkPos pos, Chunk *chunk)
{
    StoredSampler *sampler = CONTAINER_OF(base, StoredSampler, base);
    Material material;
    if (stored_uniform(base, pos, &material))
        chunk_fill(chunk, material);
    else if (!index_of(sampler, pos) ||
             !read_parcel(sampler, pos, chunk, square_row_size(pos.level)) ||
             (pos.level > 0 && !shapes_are_sound(chunk)))
        fill_open_sea(pos, chunk);
    else if (pos.level == 0)
        memset(chunk->shape, 0, sizeof chunk->shape);
}

static void stored_surfaces(Sampler *base, int count, const int32_t *x, const int32_t *z,
                            Surface *surfaces)
{
    for (int i = 0; i < count; i++) {
        VoxelPos voxel = {x[i], 0, z[i]};
        const SquareIndex *index =
            index_of(CONTAINER_OF(base, StoredSampler, base), chunk_of_voxel(voxel, 0));
        surfaces[i] =
            index ? square_surface(index, cell_index_of_voxel(voxel, 0) / CHUNK_SIZE) : open_sea;
    }
}

static Sampler *create_sampler(const BaseLand *base_land)
{
    StoredSampler *sampler = NEW(StoredSampler);
    sampler->land = CONTAINER_OF(base_land, const Stored, base_land);
    return &sampler->base;
}

static void destroy_sampler(Sampler *base)
{
    StoredSampler *sampler = CONTAINER_OF(base, StoredSampler, base);
    ARRAY_FREE(&sampler->bytes);
    free(sampler);
}

static void destroy(BaseLand *base_land)
{
    free(CONTAINER_OF(base_land, Stored, base_land));
}

static const LandKind stored_voxels = {
    .destroy = destroy,
    .create_sampler = create_sampler,
    .destroy_sampler = destroy_sampler,
    .uniform = stored_uniform,
    .chunk = stored_chunk,
    .surfaces = stored_surfaces,
};

BaseLand *stored_open(const ImportDesc *desc, int64_t seed, ParcelSource parcels, Error *error)
{
    (void)seed;
    (void)error;
    VoxelPos min = desc->area.min, max = desc->area.max;
    Stored *land = NEW(Stored);
    *land = (Stored){
        .base_land.kind = &stored_voxels,
        .bounds = {{min.x - SHORE_REACH, 0, min.z - SHORE_REACH},
                   {max.x + SHORE_REACH, 0, max.z + SHORE_REACH}},
        .parcels = parcels,
    };
    return &land->base_land;
}
