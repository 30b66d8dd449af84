#include "tests/support/lod_client.h"

#include "tests/support/test.h"

static void show(void *context, ChunkPos pos, void *item)
{
    (void)item;
    LodClient *client = context;
    chunk_set_add(&client->shown, pos);
}

static void hide(void *context, ChunkPos pos, void *item)
{
    (void)item;
    LodClient *client = context;
    chunk_set_remove(&client->shown, pos);
}

static void drop(void *context, ChunkPos pos, void *item)
{
    (void)item;
    LodClient *client = context;
    REQUIRE(!chunk_set_has(&client->shown, pos) && !chunk_set_has(&client->held, pos),
            "dropped while in use");
    chunk_set_remove(&client->kept, pos);
}

void lod_client_open(LodClient *client)
{
    *client = (LodClient){.swap = lod_swap_create((LodSwapListener){show, hide, drop, client})};
}

void lod_client_load(LodClient *client, ChunkPos pos)
{
    map_put(&client->held, chunk_key(pos), client);
    map_put(&client->kept, chunk_key(pos), client);
    lod_swap_load(client->swap, pos, NULL);
    ARRAY_PUSH(&client->meshing, pos);
}

void lod_client_unload(LodClient *client, ChunkPos pos)
{
    chunk_set_remove(&client->held, pos);
    lod_swap_unload(client->swap, pos);
}

void lod_client_mesh(LodClient *client, size_t count, Random *random)
{
    ChunkList *meshing = &client->meshing;
    for (; count > 0 && meshing->count > 0; count--) {
        size_t i = random_next(random) % meshing->count;
        if (chunk_set_has(&client->kept, meshing->items[i]))
            lod_swap_ready(client->swap, meshing->items[i]);
        ARRAY_SWAP_REMOVE(meshing, i);
    }
    lod_swap_update(client->swap);
}
