// Flattens a scene into instances of models, and places their voxels in the world.
#include "common/world_height.h"
#include "proto/wire.h"
#include "server/formats/vox/scene.h"

#include <inttypes.h>

typedef struct {
    const Model *model;
    Transform transform;
} Instance;

typedef struct {
    const Scene *scene;
    ARRAY(Instance) instances;
    size_t nodes, voxels;   // reached so far
    int64_t min[3], max[3]; // in our axes
} Layout;

static Transform compose(const Transform *outer, const Transform *inner)
{
    Transform both;
    for (int axis = 0; axis < 3; axis++) {
        int from = outer->from[axis];
        both.from[axis] = inner->from[from];
        both.sign[axis] = outer->sign[axis] * inner->sign[from];
        both.offset[axis] = outer->sign[axis] * inner->offset[from] + outer->offset[axis];
    }
    return both;
}

static bool add_instance(Layout *layout, size_t model, Transform transform, Error *error)
{
    if (model >= layout->scene->models.count)
        return error_set(error, "the scene shows model %zu, which is not in the file", model);
    Instance instance = {&layout->scene->models.items[model], transform};
    ARRAY_PUSH(&layout->instances, instance);
    layout->voxels += instance.model->voxels.size / VOX_VOXEL_SIZE;
    return layout->voxels <= VOX_MAX_VOXELS ||
           error_set(error, "the scene has more than %d voxels", VOX_MAX_VOXELS);
}

static bool visit(Layout *layout, uint32_t id, const Transform *outer, int depth, Error *error)
{
    const Node *node = map_get(&layout->scene->nodes, id);
    if (!node)
        return error_set(error, "the scene graph lacks node %" PRIu32, id);
    if (depth > VOX_MAX_DEPTH)
        return error_set(error, "the scene graph loops, or is deeper than %d", VOX_MAX_DEPTH);
    if (++layout->nodes > VOX_MAX_NODES)
        return error_set(error, "the scene has more than %d parts", VOX_MAX_NODES);
    if (node->hidden || map_get(&layout->scene->hidden_layers, (uint32_t)node->layer))
        return true;

    Transform transform = compose(outer, &node->transform);
    if (node->model >= 0)
        return add_instance(layout, (size_t)node->model, transform, error);
    for (Wire children = wire_reader(node->children); wire_has_more(&children);) {
        uint32_t child;
        wire_u32(&children, &child);
        if (!visit(layout, child, &transform, depth + 1, error))
            return false;
    }
    return true;
}

static bool find_instances(Layout *layout, Error *error)
{
    const Scene *scene = layout->scene;
    if (scene->nodes.count > 0)
        return visit(layout, 0, &TRANSFORM_IDENTITY, 0, error);
    size_t count = scene->animated ? MIN(scene->models.count, 1) : scene->models.count;
    for (size_t model = 0; model < count; model++) {
        if (!add_instance(layout, model, TRANSFORM_IDENTITY, error))
            return false;
    }
    return true;
}

// A model turns about a corner between voxels, so a voxel mirrored from v lands at -1 - v.
static void locate(const Instance *instance, const uint8_t *voxel, int64_t ours[3])
{
    const Transform *transform = &instance->transform;
    int64_t theirs[3];
    for (int axis = 0; axis < 3; axis++) {
        int from = transform->from[axis];
        int64_t local = voxel[from] - instance->model->size[from] / 2;
        theirs[axis] = (transform->sign[axis] > 0 ? local : -1 - local) + transform->offset[axis];
    }
    ours[0] = theirs[0];
    ours[1] = theirs[2];
    ours[2] = -1 - theirs[1];
}

static bool measure(Layout *layout, Error *error)
{
    for (int axis = 0; axis < 3; axis++) {
        layout->min[axis] = INT64_MAX;
        layout->max[axis] = INT64_MIN;
    }
    ARRAY_EACH (instance, &layout->instances) {
        Bytes cells = instance->model->voxels;
        for (size_t i = 0; i < cells.size; i += VOX_VOXEL_SIZE) {
            if (cells.data[i + 3] == 0)
                continue;
            int64_t place[3];
            locate(instance, cells.data + i, place);
            for (int axis = 0; axis < 3; axis++) {
                layout->min[axis] = MIN(layout->min[axis], place[axis]);
                layout->max[axis] = MAX(layout->max[axis], place[axis]);
            }
        }
    }
    return layout->min[0] <= layout->max[0] || error_set(error, "the file has no visible voxels");
}

static bool check_fit(const Layout *layout, VoxelPos at, Error *error)
{
    int64_t size[3];
    for (int axis = 0; axis < 3; axis++)
        size[axis] = layout->max[axis] - layout->min[axis] + 1;
    if (voxel_in_world(at) && at.x + size[0] <= WORLD_END_X && at.y + size[1] <= world_end_y() &&
        at.z + size[2] <= WORLD_END_Z)
        return true;
    return error_set(error,
                     "%" PRId64 " by %" PRId64 " by %" PRId64
                     " voxels at %d,%d,%d would reach outside the world",
                     size[0], size[1], size[2], at.x, at.y, at.z);
}

static bool place(const Layout *layout, VoxelPos at, VoxelSet *voxels, Error *error)
{
    Material materials[VOX_PALETTE_SIZE] = {0}; // found when first needed
    ARRAY_EACH (instance, &layout->instances) {
        Bytes cells = instance->model->voxels;
        for (size_t i = 0; i < cells.size; i += VOX_VOXEL_SIZE) {
            uint8_t index = cells.data[i + 3];
            if (index == 0)
                continue;
            if (!materials[index])
                materials[index] = vox_nearest_material(layout->scene->palette[index]);
            int64_t place[3];
            locate(instance, cells.data + i, place);
            VoxelPos voxel = {at.x + (int32_t)(place[0] - layout->min[0]),
                              at.y + (int32_t)(place[1] - layout->min[1]),
                              at.z + (int32_t)(place[2] - layout->min[2])};
            voxel_set_add(voxels, voxel, materials[index]);
        }
        if (voxels->chunks.count > VOXEL_SET_MAX_CHUNKS)
            return error_set(error, "the scene touches more than %d chunks", VOXEL_SET_MAX_CHUNKS);
    }
    return true;
}

bool vox_read(Bytes file, VoxelPos at, VoxelSet *voxels, Error *error)
{
    Scene scene;
    Layout layout = {.scene = &scene};
    bool ok = scene_parse(&scene, file, error) && find_instances(&layout, error) &&
              measure(&layout, error) && check_fit(&layout, at, error) &&
              place(&layout, at, voxels, error);
    ARRAY_FREE(&layout.instances);
    scene_free(&scene);
    return ok;
}
