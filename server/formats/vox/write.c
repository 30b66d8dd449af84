// Writes a set as a group of models, centred on the scene's origin and standing on its floor.
#include "proto/wire.h"
#include "server/formats/vox/scene.h"

#include <stdio.h>
#include <string.h>

enum {
    FILE_VERSION = 150,
    ROOT_NODE = 0,
    GROUP_NODE = 1,
    FIRST_TILE_NODE = 2, // then a transform and a shape for each tile
};

// In the file's axes.
typedef struct {
    int32_t corner[3], size[3];
    Buffer voxels;
} Tile;

typedef ARRAY(Tile *) Tiles;

static void put_int(Buffer *out, int32_t value)
{
    Wire wire = wire_writer(out);
    wire_i32(&wire, &value);
}

static void put_ints(Buffer *out, size_t count, const int32_t *values)
{
    for (size_t i = 0; i < count; i++)
        put_int(out, values[i]);
}

#define PUT_INTS(out, ...) \
    put_ints(out, COUNT_OF(((int32_t[]){__VA_ARGS__})), (int32_t[]){__VA_ARGS__})

static void put_text(Buffer *out, const char *text)
{
    put_int(out, (int32_t)strlen(text));
    buffer_append(out, text, strlen(text));
}

// Moves `content` into the file, as one chunk.
static void put_chunk(Buffer *out, const char *kind, Buffer *content)
{
    buffer_append(out, kind, strlen(kind));
    PUT_INTS(out, (int32_t)content->count, 0);
    buffer_append(out, content->items, content->count);
    content->count = 0;
}

static void add_voxel(Tiles *tiles, Map *places, const int32_t place[3], Material material)
{
    Tile fresh = {0};
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++) {
        fresh.corner[axis] = place[axis] / VOX_MODEL_SIZE * VOX_MODEL_SIZE;
        key = key << 20 | (uint64_t)(place[axis] / VOX_MODEL_SIZE);
    }
    Tile *tile = map_get(places, key);
    if (!tile) {
        tile = NEW(Tile);
        *tile = fresh;
        map_put(places, key, tile);
        ARRAY_PUSH(tiles, tile);
    }
    uint8_t *voxel = buffer_extend(&tile->voxels, VOX_VOXEL_SIZE);
    for (int axis = 0; axis < 3; axis++) {
        voxel[axis] = (uint8_t)(place[axis] - tile->corner[axis]);
        tile->size[axis] = MAX(tile->size[axis], voxel[axis] + 1);
    }
    voxel[3] = material;
}

static Tiles cut_into_tiles(const VoxelSet *voxels)
{
    Tiles tiles = {0};
    Map places = {0};
    VoxelBox box = voxels->box;
    MAP_EACH (slot, &voxels->chunks) {
        ChunkPos pos = chunk_of_key(slot->key);
        ARRAY_EACH (change, (const VoxelSetChunk *)slot->value) {
            VoxelPos voxel = chunk_voxel_at(pos, change->index);
            int32_t place[3] = {voxel.x - box.min.x, box.max.z - voxel.z, voxel.y - box.min.y};
            add_voxel(&tiles, &places, place, change->material);
        }
    }
    map_free(&places);
    return tiles;
}

static void put_models(Buffer *out, Buffer *content, const Tiles *tiles)
{
    ARRAY_EACH (item, tiles) {
        const Tile *tile = *item;
        put_ints(content, 3, tile->size);
        put_chunk(out, "SIZE", content);
        put_int(content, (int32_t)(tile->voxels.count / VOX_VOXEL_SIZE));
        buffer_append(content, tile->voxels.items, tile->voxels.count);
        put_chunk(out, "XYZI", content);
    }
}

static void put_scene_graph(Buffer *out, Buffer *content, const Tiles *tiles, VoxelBox box)
{
    // A transform is its id, no attributes, its child, a reserved -1, its layer and one frame.
    PUT_INTS(content, ROOT_NODE, 0, GROUP_NODE, -1, -1, 1, 0);
    put_chunk(out, "nTRN", content);
    int32_t count = (int32_t)tiles->count;
    PUT_INTS(content, GROUP_NODE, 0, count);
    for (int32_t i = 0; i < count; i++)
        put_int(content, FIRST_TILE_NODE + 2 * i);
    put_chunk(out, "nGRP", content);

    for (int32_t i = 0; i < count; i++) {
        const Tile *tile = tiles->items[i];
        char pivot[48];
        snprintf(pivot, sizeof pivot, "%d %d %d",
                 tile->corner[0] + tile->size[0] / 2 - (box.max.x - box.min.x + 1) / 2,
                 tile->corner[1] + tile->size[1] / 2 - (box.max.z - box.min.z + 1) / 2,
                 tile->corner[2] + tile->size[2] / 2);
        int32_t node = FIRST_TILE_NODE + 2 * i;
        PUT_INTS(content, node, 0, node + 1, -1, 0, 1, 1);
        put_text(content, "_t");
        put_text(content, pivot);
        put_chunk(out, "nTRN", content);
        PUT_INTS(content, node + 1, 0, 1, i, 0);
        put_chunk(out, "nSHP", content);
    }
    PUT_INTS(content, 0, 0, -1);
    put_chunk(out, "LAYR", content);
}

// A voxel's colour index is its material.
static void put_palette(Buffer *out, Buffer *content)
{
    for (int index = 1; index <= VOX_PALETTE_SIZE; index++) {
        uint32_t colour = material_info((Material)index)->colour;
        put_int(content, (int32_t)__builtin_bswap32(colour << 8 | 0xFF));
    }
    put_chunk(out, "RGBA", content);
}

void vox_write(const VoxelSet *voxels, Buffer *file)
{
    Buffer chunks = {0};
    Buffer content = {0};
    Tiles tiles = cut_into_tiles(voxels);
    put_models(&chunks, &content, &tiles);
    put_scene_graph(&chunks, &content, &tiles, voxels->box);
    put_palette(&chunks, &content);
    ARRAY_EACH (tile, &tiles) {
        ARRAY_FREE(&(*tile)->voxels);
        free(*tile);
    }
    ARRAY_FREE(&tiles);
    ARRAY_FREE(&content);

    buffer_printf(file, "VOX ");
    put_int(file, FILE_VERSION);
    buffer_printf(file, "MAIN");
    PUT_INTS(file, 0, (int32_t)chunks.count);
    buffer_append(file, chunks.items, chunks.count);
    ARRAY_FREE(&chunks);
}
