#include "server/operations/shapes.h"

#include "common/world_height.h"
#include "server/voxels/boxes.h"

#include <math.h>
#include <string.h>

typedef struct Shape Shape;

// Narrows a column's span, whose ends are included, to the part that is in the shape.
typedef void Outline(const Shape *shape, int32_t x, int32_t z, int32_t *low, int32_t *high);

struct Shape {
    Operation operation;
    Outline *outline; // NULL for all of the footprint
    Mix mix;
    bool replaces_all;
    MaterialSet replaced; // if not
    VoxelPos centre;
    double radius;
};

static void paint_shape(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Shape *shape = (const Shape *)operation;
    VoxelBox part;
    if (!box_intersect(operation->footprint, chunk_box(pos), &part))
        return;
    BOX_COLUMNS_EACH (voxel, part) {
        int32_t low = part.min.y, high = part.max.y;
        if (shape->outline)
            shape->outline(shape, voxel.x, voxel.z, &low, &high);
        if (low > high)
            continue;
        Material *cell =
            &chunk->material[cell_index_of_voxel((VoxelPos){voxel.x, low, voxel.z}, 0)];
        if (shape->replaces_all && shape->mix.count == 1) {
            memset(cell, shape->mix.materials[0], (size_t)(high - low) + 1);
            continue;
        }
        for (int32_t y = low; y <= high; y++, cell++) {
            if (shape->replaces_all || shape->replaced.has[*cell])
                *cell = mix_at(&shape->mix, (VoxelPos){voxel.x, y, voxel.z});
        }
    }
}

static Shape *shape_create(const char *action, VoxelBox box, Outline *outline, const Mix *mix)
{
    static const OperationSteps steps = {.paint = paint_shape};
    Shape *shape = operation_create(sizeof *shape, &steps, action, box);
    shape->operation.volume = box_volume(box);
    shape->operation.material = mix->count == 1 ? mix->materials[0] : NO_MATERIAL;
    ARRAY_PUSH(&shape->operation.targets, box);
    shape->outline = outline;
    shape->mix = *mix;
    shape->replaces_all = true;
    return shape;
}

Operation *shape_fill(VoxelBox box, const Mix *mix)
{
    Shape *shape = shape_create(box_volume(box) == 1 ? "set" : "fill", box, NULL, mix);
    shape->operation.fills_bounds = true;
    return &shape->operation;
}

Operation *shape_replace(VoxelBox box, const MaterialSet *from, const Mix *mix)
{
    Shape *shape = shape_create("replace", box, NULL, mix);
    shape->replaces_all = false;
    shape->replaced = *from;
    return &shape->operation;
}

static void outline_walls(const Shape *shape, int32_t x, int32_t z, int32_t *low, int32_t *high)
{
    VoxelBox box = shape->operation.footprint;
    if (x > box.min.x && x < box.max.x && z > box.min.z && z < box.max.z)
        *high = *low - 1;
}

Operation *shape_walls(VoxelBox box, const Mix *mix)
{
    Operation *walls = &shape_create("walls", box, outline_walls, mix)->operation;
    VoxelPos size = box_size(box);
    walls->volume -= (int64_t)MAX(size.x - 2, 0) * size.y * MAX(size.z - 2, 0);
    walls->targets.count = 0;
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (face != FACE_DOWN && face != FACE_UP)
            ARRAY_PUSH(&walls->targets, box_side(box, face));
    }
    return walls;
}

// The square of the radius, less that of a column's distance from the centre.
static double room_in_column(const Shape *shape, int32_t x, int32_t z)
{
    double east = x - shape->centre.x, south = z - shape->centre.z;
    return shape->radius * shape->radius - east * east - south * south;
}

static void outline_sphere(const Shape *shape, int32_t x, int32_t z, int32_t *low, int32_t *high)
{
    double room = room_in_column(shape, x, z);
    int32_t half = room < 0 ? -1 : (int32_t)sqrt(room);
    *low = MAX(*low, shape->centre.y - half);
    *high = MIN(*high, shape->centre.y + half);
}

static void outline_cylinder(const Shape *shape, int32_t x, int32_t z, int32_t *low, int32_t *high)
{
    if (room_in_column(shape, x, z) < 0)
        *high = *low - 1;
}

// `share` is how much of its box it fills.
static Operation *round_shape(const char *action, Outline *outline, VoxelPos centre, double radius,
                              VoxelBox box, double share, const Mix *mix)
{
    box_intersect(box, whole_world(), &box);
    Shape *shape = shape_create(action, box, outline, mix);
    shape->operation.volume = (int64_t)((double)shape->operation.volume * share);
    shape->centre = centre;
    shape->radius = radius + 0.5;
    return &shape->operation;
}

Operation *shape_sphere(VoxelPos centre, double radius, const Mix *mix)
{
    int32_t half = (int32_t)(radius + 0.5);
    return round_shape("sphere", outline_sphere, centre, radius,
                       box_around(centre, (VoxelPos){half, half, half}), M_PI / 6, mix);
}

Operation *shape_cylinder(VoxelPos centre, double radius, int32_t height, const Mix *mix)
{
    int32_t half = (int32_t)(radius + 0.5);
    VoxelBox box = box_around(centre, (VoxelPos){half, 0, half});
    box.min.y += MIN(height + 1, 0);
    box.max.y += MAX(height - 1, 0);
    return round_shape("cylinder", outline_cylinder, centre, radius, box, M_PI / 4, mix);
}

// A line is a row of balls, one for each metre along its longest axis.
typedef struct {
    Operation operation;
    VoxelPos from, way;
    int axis; // the longest, along which `way` is not negative
    int radius;
    Mix mix;
} Line;

static int32_t line_length(const Line *line)
{
    VoxelPos way = line->way;
    return *voxel_coordinate(&way, line->axis);
}

static VoxelPos line_point(const Line *line, int32_t step)
{
    double share = (double)step / MAX(line_length(line), 1);
    return voxel_add(line->from, (VoxelPos){(int32_t)lround(line->way.x * share),
                                            (int32_t)lround(line->way.y * share),
                                            (int32_t)lround(line->way.z * share)});
}

static VoxelBox line_box(const Line *line, int32_t first, int32_t last)
{
    VoxelPos half = {line->radius, line->radius, line->radius};
    VoxelBox box = box_union(box_around(line_point(line, first), half),
                             box_around(line_point(line, last), half));
    box_intersect(box, whole_world(), &box);
    return box;
}

static bool plan_line(Operation *operation, Error *error)
{
    (void)error;
    const Line *line = (const Line *)operation;
    for (int32_t step = 0; step <= line_length(line); step += CHUNK_SIZE / 2)
        ARRAY_PUSH(&operation->targets,
                   line_box(line, step, MIN(step + CHUNK_SIZE / 2, line_length(line))));
    return true;
}

static void paint_line(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Line *line = (const Line *)operation;
    VoxelPos origin = chunk_origin(pos), from = line->from;
    int32_t entry = *voxel_coordinate(&origin, line->axis) - *voxel_coordinate(&from, line->axis);
    int32_t last = MIN(entry + CHUNK_SIZE + line->radius, line_length(line));
    for (int32_t step = MAX(entry - line->radius, 0); step <= last; step++) {
        Shape ball = {.operation.footprint = line_box(line, step, step),
                      .outline = outline_sphere,
                      .mix = line->mix,
                      .replaces_all = true,
                      .centre = line_point(line, step),
                      .radius = line->radius + 0.5};
        paint_shape(&ball.operation, pos, chunk);
    }
}

Operation *shape_line(VoxelPos from, VoxelPos to, int radius, const Mix *mix)
{
    static const OperationSteps steps = {.plan = plan_line, .paint = paint_line};
    VoxelPos size = box_size(box_between(from, to));
    Line *line = operation_create(sizeof *line, &steps, "line", box_between(from, to));
    line->axis = size.x >= MAX(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    bool backwards = *voxel_coordinate(&to, line->axis) < *voxel_coordinate(&from, line->axis);
    line->from = backwards ? to : from;
    line->way = voxel_subtract(backwards ? from : to, line->from);
    line->radius = radius;
    line->mix = *mix;
    line->operation.volume = (int64_t)(line_length(line) + 1) * (2 * radius + 1) * (2 * radius + 1);
    line->operation.material = mix->count == 1 ? mix->materials[0] : NO_MATERIAL;
    return &line->operation;
}
