#include "server/operations/brush.h"

#include "common/world_height.h"
#include "server/voxels/boxes.h"

#include <math.h>

#define FLAT_SHARE 0.7 // of the radius, that flattening makes wholly level

enum {
    NO_GROUND = INT32_MIN,
    LEAST_SEARCH = 16, // metres above and below the centre
    SOIL_DEPTH = 4,    // voxels that keep their order, whatever lies beneath
    TREE_HEIGHT = 48,  // what stands on the ground is moved up to this height
    MAX_BLUR = 4,      // metres
};

typedef struct {
    Operation operation;
    Stroke stroke;
    Clipboard land; // around the circle, as it was
    // For each column of that, by z and then x: the y of its top voxel, before and after.
    int32_t *ground, *wanted;
} Brush;

static int search_range(const Stroke *stroke)
{
    return MAX(stroke->radius, LEAST_SEARCH);
}

static size_t column_number(const Brush *brush, VoxelPos voxel)
{
    VoxelBox box = brush->operation.source;
    return (size_t)(voxel.z - box.min.z) * (size_t)box_size(box).x + (size_t)(voxel.x - box.min.x);
}

static bool read_land(Operation *operation, ChunkPos pos, const Chunk *chunk, Error *error)
{
    (void)error;
    Brush *brush = (Brush *)operation;
    if (!brush->land.cells)
        brush->land = clipboard_create(operation->source);
    clipboard_take(&brush->land, pos, chunk);
    return true;
}

static bool is_ground(Material material)
{
    return material_is_solid(material) && !material_is_plant(material);
}

// None if the ground goes on above the range.
static int32_t find_ground(const Brush *brush, VoxelPos foot)
{
    const Stroke *stroke = &brush->stroke;
    const Material *column = clipboard_at(&brush->land, foot);
    int32_t top = MIN(stroke->centre.y + search_range(stroke) + 1, brush->land.box.max.y);
    int32_t bottom = MAX(stroke->centre.y - search_range(stroke), foot.y);
    for (int32_t y = top; y >= bottom; y--) {
        if (is_ground(column[y - foot.y]))
            return y < top ? y : NO_GROUND;
    }
    return NO_GROUND;
}

static double mean_around(const Brush *brush, VoxelPos foot)
{
    int blur = CLAMP(brush->stroke.radius / 4, 1, MAX_BLUR);
    VoxelBox square;
    box_intersect(box_around(foot, (VoxelPos){blur, 0, blur}), brush->land.box, &square);
    double sum = 0, count = 0;
    BOX_COLUMNS_EACH (other, square) {
        int32_t ground = brush->ground[column_number(brush, other)];
        sum += ground == NO_GROUND ? 0 : ground;
        count += ground != NO_GROUND;
    }
    return sum / count;
}

// From 0 at the centre to 1 just beyond the rim.
static double outwardness(const Stroke *stroke, VoxelPos voxel)
{
    return hypot(voxel.x - stroke->centre.x, voxel.z - stroke->centre.z) / (stroke->radius + 0.5);
}

// Falls from 1 to 0 between `start` and 1, and is level at both ends.
static double falloff(double outwards, double start)
{
    double along = CLAMP((outwards - start) / (1 - start), 0, 1);
    return 1 - along * along * (3 - 2 * along);
}

static double rise_at(const Brush *brush, VoxelPos foot, int32_t ground)
{
    const Stroke *stroke = &brush->stroke;
    double outwards = outwardness(stroke, foot);
    switch (stroke->kind) {
    case BRUSH_RAISE:
        return stroke->height * falloff(outwards, 0);
    case BRUSH_LOWER:
        return -stroke->height * falloff(outwards, 0);
    case BRUSH_SMOOTH:
        return (mean_around(brush, foot) - ground) * falloff(outwards, FLAT_SHARE);
    case BRUSH_FLATTEN:
        return (stroke->centre.y - ground) * falloff(outwards, FLAT_SHARE);
    case BRUSH_PAINT:
        break;
    }
    return 0;
}

// The part of a column that a stroke may change. False if there is none.
static bool changed_span(const Brush *brush, VoxelPos foot, VoxelBox *span)
{
    int32_t ground = brush->ground[column_number(brush, foot)];
    int32_t wanted = brush->wanted[column_number(brush, foot)];
    bool paints = brush->stroke.kind == BRUSH_PAINT;
    if (ground == NO_GROUND || outwardness(&brush->stroke, foot) > 1 ||
        (wanted == ground && !paints))
        return false;
    *span = (VoxelBox){{foot.x, MIN(ground, wanted) - (paints ? 0 : SOIL_DEPTH), foot.z},
                       {foot.x, MAX(ground, wanted) + (paints ? 0 : TREE_HEIGHT), foot.z}};
    return box_intersect(*span, brush->land.box, span);
}

static bool plan_stroke(Operation *operation, Error *error)
{
    Brush *brush = (Brush *)operation;
    VoxelBox box = operation->source;
    size_t columns = (size_t)box_size(box).x * (size_t)box_size(box).z;
    brush->ground = NEW_ARRAY(int32_t, columns);
    brush->wanted = NEW_ARRAY(int32_t, columns);
    BOX_COLUMNS_EACH (foot, box)
        brush->ground[column_number(brush, foot)] = find_ground(brush, foot);

    bool found = false;
    BOX_COLUMNS_EACH (foot, box) {
        int32_t ground = brush->ground[column_number(brush, foot)];
        if (ground == NO_GROUND || outwardness(&brush->stroke, foot) > 1)
            continue;
        found = true;
        int32_t wanted = ground + (int32_t)lround(rise_at(brush, foot, ground));
        brush->wanted[column_number(brush, foot)] = CLAMP(wanted, box.min.y, box.max.y);
        VoxelBox span;
        if (changed_span(brush, foot, &span))
            ARRAY_PUSH(&operation->targets, span);
    }
    return found || error_set(error, "there is no ground within %d m of that place",
                              search_range(&brush->stroke));
}

// What is at `y` once the top of a column has gone from `ground` to `wanted`. `column` starts at
// y = 0, and has `height` voxels.
static Material moved_voxel(const Material *column, int height, int y, int ground, int wanted,
                            int water)
{
    int from = y - (wanted - ground);
    if (y <= wanted) {
        // What is added beneath the soil is more of its lowest layer.
        int lowest = ground;
        while (lowest > MAX(ground - SOIL_DEPTH, 0) && is_ground(column[lowest - 1]))
            lowest--;
        return from >= lowest ? column[from] : y < lowest ? column[y] : column[lowest];
    }
    Material above = from < height ? column[from] : MATERIAL_AIR;
    return material_is_solid(above) ? above : y <= water ? MATERIAL_WATER : MATERIAL_AIR;
}

static void paint_column(const Brush *brush, VoxelBox span, Chunk *chunk)
{
    VoxelPos foot = {span.min.x, brush->land.box.min.y, span.min.z};
    const Material *column = clipboard_at(&brush->land, foot);
    int height = box_size(brush->land.box).y;
    int ground = brush->ground[column_number(brush, foot)] - foot.y;
    int wanted = brush->wanted[column_number(brush, foot)] - foot.y;
    int water = ground;
    while (water + 1 < height && column[water + 1] == MATERIAL_WATER)
        water++;
    for (VoxelPos voxel = span.min; voxel.y <= span.max.y; voxel.y++) {
        int y = voxel.y - foot.y;
        Material material =
            brush->stroke.kind == BRUSH_PAINT
                ? mix_at(&brush->stroke.mix, voxel)
                : moved_voxel(column, height, y, ground, wanted, water > ground ? water : -1);
        // What others have changed since it was read stays, unless the stroke changes it too.
        if (material != column[y])
            chunk->material[cell_index_of_voxel(voxel, 0)] = material;
    }
}

static void paint_stroke(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Brush *brush = (const Brush *)operation;
    VoxelBox part, span;
    box_intersect(brush->land.box, chunk_box(pos), &part);
    BOX_COLUMNS_EACH (foot, part) {
        if (changed_span(brush, foot, &span) && box_intersect(span, part, &span))
            paint_column(brush, span, chunk);
    }
}

static void release_brush(Operation *operation)
{
    Brush *brush = (Brush *)operation;
    clipboard_release(&brush->land);
    free(brush->ground);
    free(brush->wanted);
}

Operation *brush_create(const Stroke *stroke)
{
    static const OperationSteps steps = {read_land, plan_stroke, paint_stroke, release_brush};
    static const char *const actions[] = {"raise", "lower", "smooth", "flatten", "paint"};
    int radius = stroke->radius, range = search_range(stroke);
    VoxelBox circle = box_around(stroke->centre, (VoxelPos){radius, 0, radius});
    box_intersect(circle, whole_world(), &circle);
    Brush *brush = operation_create(sizeof *brush, &steps, actions[stroke->kind], circle);
    brush->stroke = *stroke;

    int margin = stroke->kind == BRUSH_SMOOTH ? MAX_BLUR : 0;
    VoxelBox around =
        box_around(stroke->centre, (VoxelPos){radius + margin, range, radius + margin});
    around.min.y -= SOIL_DEPTH + (stroke->kind == BRUSH_LOWER ? stroke->height : 0);
    around.max.y += stroke->kind == BRUSH_PAINT ? 1 : TREE_HEIGHT;
    around.max.y += stroke->kind == BRUSH_RAISE ? stroke->height : 0;
    box_intersect(around, whole_world(), &brush->operation.source);
    return &brush->operation;
}
