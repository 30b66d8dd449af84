#include "tests/support/edited_land.h"

#include "common/clock.h"
#include "proto/codec.h"
#include "server/store/overrides.h"
#include "server/voxels/boxes.h"
#include "tests/support/test.h"

#define POLL_SECONDS 1e-4

static EditedLand shared;
static Codec *codec;
static OverridesCodec *overrides_codec;

void edited_land_use(const BaseLand *base_land, Sampler *sampler)
{
    shared.base_land = base_land;
    shared.land.sampler = sampler;
    codec = codec_create();
    overrides_codec = overrides_codec_create();
}

EditedLand *edited_land(void)
{
    if (!codec) {
        shared.land = test_land_create(1);
        shared.spawn = voxel_of_point(generator_find_spawn(shared.land.generator).position);
        edited_land_use(generator_base_land(shared.land.generator), shared.land.sampler);
    }
    return &shared;
}

void world_put(World *world, ChunkPos pos, Blob *overrides, uint64_t revision)
{
    ChunkUpdate update = {.chunk = {pos, 0}, .overrides = overrides};
    world_edit(world, (ChunkUpdates){&update, 1}, revision, (EditListener){0});
}

World *edited_world_open(size_t cache_bytes, const char *digest_file)
{
    const BaseLand *base_land = edited_land()->base_land;
    World *world = world_create(cache_bytes);
    MAP_EACH (slot, &shared.saved)
        world_put(world, chunk_of_key(slot->key), slot->value, 0);
    if (digest_file)
        world_keep_digests(world, digest_file, (uint64_t)shared.land.desc.seed);
    ck_assert(world_start(world, base_land, 2, NULL, &(Error){0}));
    return world;
}

void edited_voxels(ChunkPos pos, Chunk *chunk)
{
    sampler_chunk(edited_land()->land.sampler, pos, chunk);
    const Blob *overrides = map_get(&shared.saved, chunk_key(pos));
    REQUIRE(!overrides || overrides_apply(overrides_codec, blob_bytes(overrides), chunk),
            "bad overrides");
}

static void fill_chunk(World *world, ChunkPos pos, VoxelBox box, Material material)
{
    static Chunk generated, edited;
    edited_voxels(pos, &edited);
    sampler_chunk(shared.land.sampler, pos, &generated);
    paint_box(edited.material, pos, box, material);
    blob_release(map_remove(&shared.saved, chunk_key(pos)));
    Blob *overrides = overrides_encode(overrides_codec, &generated, &edited);
    if (overrides)
        map_put(&shared.saved, chunk_key(pos), overrides);
    if (world)
        world_put(world, pos, overrides, ++shared.revision);
}

void edited_fill(World *world, VoxelPos min, VoxelPos size, Material material)
{
    VoxelBox box = {min, {min.x + size.x - 1, min.y + size.y - 1, min.z + size.z - 1}};
    ChunkPos first = chunk_of_voxel(box.min, 0), last = chunk_of_voxel(box.max, 0);
    for (int z = first.z; z <= last.z; z++)
        for (int x = first.x; x <= last.x; x++)
            for (int y = first.y; y <= last.y; y++)
                fill_chunk(world, (ChunkPos){x, y, z, 0}, box, material);
}

void edited_undo_all(World *world)
{
    MAP_EACH (slot, &shared.saved) {
        if (world)
            world_put(world, chunk_of_key(slot->key), NULL, ++shared.revision);
        blob_release(slot->value);
    }
    map_free(&shared.saved);
}

VoxelPos edited_ground(int east, int south)
{
    int32_t x = edited_land()->spawn.x + east, z = shared.spawn.z + south;
    return (VoxelPos){x, sampler_surface(shared.land.sampler, x, z).height, z};
}

const Encoded *world_await(World *world, const Order *order)
{
    while (!order_result(order))
        if (!world_update(world))
            clock_sleep(POLL_SECONDS);
    return order_result(order);
}

uint64_t world_fetch(World *world, ChunkPos pos, Chunk *chunk)
{
    Order *order = world_order(world_home(world), pos, false);
    const Encoded *encoded = world_await(world, order);
    REQUIRE(!chunk || codec_decode(codec, blob_bytes(encoded->payload), chunk), "a bad payload");
    uint64_t hash = encoded->hash;
    order_release(order);
    return hash;
}

Cell world_cell(World *world, VoxelPos voxel, int level)
{
    static Chunk chunk;
    world_fetch(world, chunk_of_voxel(voxel, level), &chunk);
    return chunk_cell(&chunk, cell_index_of_voxel(voxel, level));
}

TestTop world_top_under(World *world, VoxelPos voxel, int level)
{
    static Chunk chunk;
    int size = 1 << level;
    voxel.y = floor_shift(MIN(voxel.y, WORLD_END_Y - 1), level) * size;
    for (bool fetched = false;; voxel.y -= size, fetched = true) {
        int index = cell_index_of_voxel(voxel, level);
        if (!fetched || index % CHUNK_SIZE == CHUNK_SIZE - 1)
            world_fetch(world, chunk_of_voxel(voxel, level), &chunk);
        Cell cell = chunk_cell(&chunk, index);
        int fill = cell_is_wet(cell) ? FILL_STEPS : cell_fill(cell);
        if (fill > 0)
            return (TestTop){voxel.y + (double)size * fill / FILL_STEPS, cell};
    }
}

void world_settle(World *world)
{
    while (!world_edit_error(world_home(world), CHUNK_ROOT).settled)
        if (!world_update(world))
            clock_sleep(POLL_SECONDS);
    world_update(world);
}
