#include "client/near/near_chunk.h"

#include "client/near/scenery.h"

enum {
    PLANT_HEADROOM = 2, // metres
    MAX_PLANTS = 2048,  // several times what a meadow has, for a chunk that is all shelves of turf
};

static void widen_bounds(NearChunk *chunk, FrontierVoxel voxel)
{
    int y = voxel.index % CHUNK_SIZE;
    chunk->low = (uint8_t)MIN(chunk->low, y);
    chunk->high = (uint8_t)MAX(chunk->high, y + 1 + PLANT_HEADROOM);
}

static bool grows_plant(const NearChunk *chunk, FrontierVoxel voxel, Quad *plant)
{
    return chunk->plants.quads.count < MAX_PLANTS && scenery_on(chunk->pos, voxel, plant);
}

static void load_voxels(NearChunk *chunk, const Blob *payload, Blob *const neighbours[FACE_COUNT],
                        Workbench *bench)
{
    Material material;
    if (payload_is_uniform(blob_bytes(payload), &material)) {
        frontier_init_uniform(&chunk->frontier, material);
        slope_map_clear(&chunk->faces.slope_map);
    } else {
        workbench_decode(bench, payload);
        frontier_init(&chunk->frontier, &bench->chunk);
        columns_build(&bench->columns, &bench->chunk);
        slope_map_build(&chunk->faces.slope_map, &bench->chunk, &bench->columns, 0);
    }
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (!neighbours[face])
            continue;
        chunk->known_sides |= (uint8_t)(1 << face);
        if (payload_is_uniform(blob_bytes(neighbours[face]), &material)) {
            frontier_set_beyond_uniform(&chunk->frontier, face, material);
        } else {
            workbench_decode(bench, neighbours[face]);
            frontier_set_beyond(&chunk->frontier, face, &bench->chunk);
        }
    }
}

NearChunk *near_chunk_build(ChunkPos pos, const NearAdapter *adapter, const Blob *payload,
                            Blob *const neighbours[FACE_COUNT], Workbench *bench)
{
    NearChunk *chunk = NEW(NearChunk);
    chunk->pos = pos;
    chunk->adapter = adapter;
    chunk->low = CHUNK_SIZE;
    load_voxels(chunk, payload, neighbours, bench);
    chunk->frontier.with_buried = adapter->with_buried;

    FrontierVoxels found = {0};
    frontier_find(&chunk->frontier, &found);
    if (found.count > 0)
        adapter->reset(&chunk->faces, found.items, found.count);
    ARRAY_EACH (voxel, &found) {
        widen_bounds(chunk, *voxel);
        Quad plant;
        if (grows_plant(chunk, *voxel, &plant))
            instances_append(&chunk->plants, voxel->index, plant);
    }
    ARRAY_FREE(&found);
    return chunk;
}

void near_chunk_fall_back(NearChunk *chunk, Slots *slots)
{
    for (Face face = 0; face < FACE_COUNT; face++)
        instances_free(&chunk->faces.faces[face], slots);
    chunk->adapter = &mesher_adapter;
}

void near_chunk_destroy(NearChunk *chunk, Slots *slots)
{
    if (!chunk)
        return;
    near_chunk_fall_back(chunk, slots);
    instances_free(&chunk->plants, slots);
    frontier_free(&chunk->frontier);
    free(chunk);
}

static void on_add(void *context, FrontierVoxel voxel)
{
    NearChunk *chunk = context;
    chunk->adapter->add(&chunk->faces, voxel);
    widen_bounds(chunk, voxel);
    Quad plant;
    if (grows_plant(chunk, voxel, &plant))
        instances_put(&chunk->plants, voxel.index, plant);
    else
        instances_remove(&chunk->plants, voxel.index);
}

static void on_remove(void *context, uint16_t index)
{
    NearChunk *chunk = context;
    chunk->adapter->remove(&chunk->faces, index);
    instances_remove(&chunk->plants, index);
}

void near_chunk_edit(NearChunk *chunk, VoxelPos place, Material material)
{
    frontier_edit(&chunk->frontier, place, material, &(FrontierListener){on_add, on_remove, chunk});
}

size_t near_chunk_face_count(const NearChunk *chunk)
{
    size_t count = 0;
    for (Face face = 0; face < FACE_COUNT; face++)
        count += chunk->faces.faces[face].quads.count;
    return count;
}

NearParts near_chunk_upload(NearChunk *chunk, Slots *slots)
{
    NearParts parts = {.known_sides = chunk->known_sides, .low = chunk->low, .high = chunk->high};
    for (Face face = 0; face < FACE_COUNT; face++)
        if (!instances_upload(&chunk->faces.faces[face], slots, &parts.faces[face]))
            near_chunk_fall_back(chunk, slots);
    parts.replaces_mesh = chunk->adapter->replaces_mesh;
    instances_upload(&chunk->plants, slots, &parts.plants);
    return parts;
}
