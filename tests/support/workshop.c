#include "tests/support/workshop.h"

#include <limits.h>

static void ignore_chunk(void *context, ChunkPos pos)
{
    (void)context, (void)pos;
}

static void ignore_voxel(void *context, VoxelPos voxel, Material material)
{
    (void)context, (void)voxel, (void)material;
}

void workshop_open(Workshop *shop, uint32_t quad_limit)
{
    Error error;
    *shop = (Workshop){.workers = workers_create(&error), .codec = codec_create()};
    shop->slots.store = quad_memory_store(&shop->memory, quad_limit);
    shop->terrain = terrain_create(shop->workers, &shop->slots);
    shop->band = near_band_create(shop->terrain, shop->workers, &shop->slots,
                                  (NearBandListener){ignore_chunk, ignore_voxel, NULL});
}

void workshop_close(Workshop *shop)
{
    near_band_destroy(shop->band);
    terrain_destroy(shop->terrain);
    workers_destroy(shop->workers);
    slots_free(&shop->slots);
    codec_destroy(shop->codec);
    free(shop->memory.quads);
}

bool workshop_step(Workshop *shop, int most)
{
    int handled = 0;
    while (handled < most && workers_finish_one(shop->workers, true))
        handled++;
    near_band_commit(shop->band);
    handled += terrain_start_work(shop->terrain, most) + near_band_start_work(shop->band, most);
    terrain_commit(shop->terrain);
    return handled > 0;
}

void workshop_finish(Workshop *shop)
{
    while (workshop_step(shop, INT_MAX))
        continue;
}
