#include "client/near/adapter.h"

static Quad face_of(const FaceSet *set, FrontierVoxel voxel, Face face)
{
    uint32_t flags = !(voxel.open >> face & 1) ? QUAD_BURIED : voxel.wet >> face & 1 ? QUAD_WET : 0;
    Quad quad = quad_of_box(quad_span_of_cell(voxel.index), (QuadSpan){1, FILL_STEPS, 1}, face,
                            voxel.material, flags);
    slope_map_apply(&set->slope_map, &quad, 1);
    return quad;
}

// The voxels' open faces, and those in `also` whether open or not.
static void append_faces(FaceSet *set, const FrontierVoxel *voxels, size_t count, unsigned also)
{
    for (const FrontierVoxel *voxel = voxels; voxel < voxels + count; voxel++)
        for (Face face = 0; face < FACE_COUNT; face++)
            if ((voxel->open | also) >> face & 1)
                instances_append(&set->faces[face], voxel->index, face_of(set, *voxel, face));
}

static void frontier_reset(FaceSet *set, const FrontierVoxel *voxels, size_t count)
{
    append_faces(set, voxels, count, 0);
}

static void frontier_add(FaceSet *set, FrontierVoxel voxel)
{
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (voxel.open >> face & 1)
            instances_put(&set->faces[face], voxel.index, face_of(set, voxel, face));
        else
            instances_remove(&set->faces[face], voxel.index);
    }
}

static void remove_faces(FaceSet *set, uint16_t index)
{
    frontier_add(set, (FrontierVoxel){.index = index});
}

static void dense_reset(FaceSet *set, const FrontierVoxel *voxels, size_t count)
{
    append_faces(set, voxels, count, ALL_FACES);
}

static void dense_add(FaceSet *set, FrontierVoxel voxel)
{
    for (Face face = 0; face < FACE_COUNT; face++)
        instances_put(&set->faces[face], voxel.index, face_of(set, voxel, face));
}

static void mesher_reset(FaceSet *set, const FrontierVoxel *voxels, size_t count)
{
    (void)set, (void)voxels, (void)count;
}

static void mesher_add(FaceSet *set, FrontierVoxel voxel)
{
    (void)set, (void)voxel;
}

static void mesher_remove(FaceSet *set, uint16_t index)
{
    (void)set, (void)index;
}

const NearAdapter frontier_adapter = {frontier_reset, frontier_add, remove_faces, true, false};
const NearAdapter mesher_adapter = {mesher_reset, mesher_add, mesher_remove, false, false};
const NearAdapter dense_adapter = {dense_reset, dense_add, remove_faces, true, true};
