#include "client/photo/lamp_tree.h"

#include <math.h>

#define LAMP_RADIUS 0.87F // metres, to a voxel's corner

typedef struct {
    float place[3];
    float order; // what it is being sorted by
    Material material;
} Lamp;

typedef struct {
    const BrickMap *map;
    Point eye;
    ARRAY(Lamp) lamps;
} Gathering;

static int by_order(const void *a, const void *b)
{
    float first = ((const Lamp *)a)->order, second = ((const Lamp *)b)->order;
    return (first > second) - (first < second);
}

static void keep_nearest(Gathering *gathering)
{
    if (gathering->lamps.count <= LAMP_TREE_MAX_LAMPS)
        return;
    qsort(gathering->lamps.items, gathering->lamps.count, sizeof(Lamp), by_order);
    gathering->lamps.count = LAMP_TREE_MAX_LAMPS;
}

static bool is_exposed(const BrickMap *map, VoxelPos voxel)
{
    for (Face face = 0; face < FACE_COUNT; face++) {
        VoxelPos beside = voxel_neighbour(voxel, face);
        if (voxel_in_world(beside) && !material_is_opaque(brick_map_material(map, beside)))
            return true;
    }
    return false;
}

static void gather(void *context, VoxelPos voxel, Material material)
{
    Gathering *gathering = context;
    if (!is_exposed(gathering->map, voxel))
        return;
    Point eye = gathering->eye, middle = {voxel.x + 0.5, voxel.y + 0.5, voxel.z + 0.5};
    ARRAY_PUSH(&gathering->lamps, (Lamp){{(float)(middle.x - eye.x), (float)(middle.y - eye.y),
                                          (float)(middle.z - eye.z)},
                                         (float)point_distance(middle, eye),
                                         material});
    if (gathering->lamps.count == (size_t)4 * LAMP_TREE_MAX_LAMPS)
        keep_nearest(gathering);
}

// Fills in a node's sphere and power, and returns the axis along which its lamps lie farthest
// apart.
static int enclose(LampNode *node, const Lamp *lamps, size_t count)
{
    float spans[3];
    int longest = 0;
    *node = (LampNode){0};
    for (int axis = 0; axis < 3; axis++) {
        float low = INFINITY, high = -INFINITY;
        for (const Lamp *lamp = lamps; lamp < lamps + count; lamp++) {
            low = MIN(low, lamp->place[axis]);
            high = MAX(high, lamp->place[axis]);
        }
        node->middle[axis] = (low + high) / 2;
        spans[axis] = high - low;
        longest = spans[axis] > spans[longest] ? axis : longest;
    }
    node->radius = hypotf(hypotf(spans[0], spans[1]), spans[2]) / 2 + LAMP_RADIUS;
    for (const Lamp *lamp = lamps; lamp < lamps + count; lamp++)
        node->power += (float)material_info(lamp->material)->power;
    return longest;
}

static void branch(LampTree *tree, size_t index, Lamp *lamps, size_t count)
{
    LampNode *node = &tree->items[index];
    int axis = enclose(node, lamps, count);
    if (count == 1) {
        node->link = -(float)lamps->material;
        return;
    }
    for (Lamp *lamp = lamps; lamp < lamps + count; lamp++)
        lamp->order = lamp->place[axis];
    qsort(lamps, count, sizeof *lamps, by_order);
    size_t first = tree->count, half = count / 2;
    tree->count += 2;
    node->link = (float)first;
    branch(tree, first, lamps, half);
    branch(tree, first + 1, lamps + half, count - half);
}

void lamp_tree_build(LampTree *tree, const BrickMap *map, Point eye)
{
    Gathering gathering = {.map = map, .eye = eye};
    brick_map_lamps(map, gather, &gathering);
    keep_nearest(&gathering);
    tree->count = 0;
    if (gathering.lamps.count > 0) {
        ARRAY_RESERVE(tree, 2 * gathering.lamps.count);
        tree->count = 1;
        branch(tree, 0, gathering.lamps.items, gathering.lamps.count);
    }
    ARRAY_FREE(&gathering.lamps);
}
