#include "client/near/frontier.h"

#include <string.h>

enum {
    LAST = CHUNK_SIZE - 1,
};

static const int index_steps[FACE_COUNT] = {-CHUNK_SIZE, CHUNK_SIZE,  -1,
                                            1,           -CHUNK_AREA, CHUNK_AREA};

void frontier_init_uniform(Frontier *frontier, Material material)
{
    *frontier = (Frontier){.uniform = material};
    memset(frontier->beyond, MATERIAL_STONE, sizeof frontier->beyond);
}

void frontier_init(Frontier *frontier, const Chunk *chunk)
{
    frontier_init_uniform(frontier, MATERIAL_AIR);
    frontier->voxels = memory_resize(NULL, CHUNK_VOLUME, sizeof(Material));
    memcpy(frontier->voxels, chunk->material, CHUNK_VOLUME);
}

void frontier_free(Frontier *frontier)
{
    free(frontier->voxels);
    frontier->voxels = NULL;
}

static int coordinate(VoxelPos place, Face face)
{
    return face / 2 == 0 ? place.x : face / 2 == 1 ? place.y : place.z;
}

// Where a voxel's neighbour across a border is kept in beyond[face].
static int beyond_index(VoxelPos place, Face face)
{
    return face / 2 == 0   ? place.z * CHUNK_SIZE + place.y
           : face / 2 == 1 ? place.z * CHUNK_SIZE + place.x
                           : place.x * CHUNK_SIZE + place.y;
}

void frontier_set_beyond(Frontier *frontier, Face face, const Chunk *neighbour)
{
    int layer = face & 1 ? 0 : LAST;
    for (int a = 0; a < CHUNK_SIZE; a++) {
        for (int b = 0; b < CHUNK_SIZE; b++) {
            VoxelPos place = face / 2 == 0   ? (VoxelPos){layer, b, a}
                             : face / 2 == 1 ? (VoxelPos){b, layer, a}
                                             : (VoxelPos){a, b, layer};
            frontier->beyond[face][beyond_index(place, face)] =
                neighbour->material[cell_index(place.x, place.y, place.z)];
        }
    }
}

void frontier_set_beyond_uniform(Frontier *frontier, Face face, Material material)
{
    memset(frontier->beyond[face], material, CHUNK_AREA);
}

static Material voxel_at(const Frontier *frontier, int index)
{
    return frontier->voxels ? frontier->voxels[index] : frontier->uniform;
}

// False if the voxel, which must be in the chunk, is not in the frontier.
static inline bool examine(const Frontier *frontier, VoxelPos place, FrontierVoxel *voxel)
{
    int index = cell_index(place.x, place.y, place.z);
    *voxel = (FrontierVoxel){.index = (uint16_t)index, .material = voxel_at(frontier, index)};
    if (!material_is_opaque(voxel->material))
        return false;
#pragma GCC unroll 6
    for (Face face = 0; face < FACE_COUNT; face++) {
        Material beside = coordinate(place, face) == (face & 1 ? LAST : 0)
                              ? frontier->beyond[face][beyond_index(place, face)]
                              : voxel_at(frontier, index + index_steps[face]);
        voxel->open |= (uint8_t)(!material_is_opaque(beside) << face);
        voxel->under_glass |= face == FACE_UP && material_is_glass(beside);
        voxel->wet |= (uint8_t)((beside == MATERIAL_WATER) << face);
    }
    return voxel->open || frontier->with_buried;
}

void frontier_find(const Frontier *frontier, FrontierVoxels *found)
{
    if (!frontier->voxels && !material_is_opaque(frontier->uniform))
        return;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (int x = 0; x < CHUNK_SIZE; x++) {
            for (int y = 0; y < CHUNK_SIZE; y++) {
                FrontierVoxel voxel;
                if (examine(frontier, (VoxelPos){x, y, z}, &voxel))
                    ARRAY_PUSH(found, voxel);
            }
        }
    }
}

static bool is_inside(VoxelPos place)
{
    return box_contains((VoxelBox){{0, 0, 0}, {LAST, LAST, LAST}}, place);
}

static void store(Frontier *frontier, VoxelPos place, Material material)
{
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (coordinate(place, face) == (face & 1 ? CHUNK_SIZE : -1)) {
            frontier->beyond[face][beyond_index(place, face)] = material;
            return;
        }
    }
    if (!frontier->voxels) {
        frontier->voxels = memory_resize(NULL, CHUNK_VOLUME, sizeof(Material));
        memset(frontier->voxels, frontier->uniform, CHUNK_VOLUME);
    }
    frontier->voxels[cell_index(place.x, place.y, place.z)] = material;
}

void frontier_edit(Frontier *frontier, VoxelPos place, Material material,
                   const FrontierListener *listener)
{
    struct {
        VoxelPos place;
        FrontierVoxel voxel;
        bool member;
    } before[FACE_COUNT + 1];
    int count = 0;
    for (int i = 0; i <= FACE_COUNT; i++) {
        before[count].place = i < FACE_COUNT ? voxel_neighbour(place, (Face)i) : place;
        if (is_inside(before[count].place)) {
            before[count].member = examine(frontier, before[count].place, &before[count].voxel);
            count++;
        }
    }
    store(frontier, place, material);
    for (int i = 0; i < count; i++) {
        FrontierVoxel old = before[i].voxel;
        FrontierVoxel now;
        if (!examine(frontier, before[i].place, &now)) {
            if (before[i].member)
                listener->remove(listener->context, now.index);
        } else if (!before[i].member || now.material != old.material || now.open != old.open ||
                   now.wet != old.wet || now.under_glass != old.under_glass) {
            listener->add(listener->context, now);
        }
    }
}
