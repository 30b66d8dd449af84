#include "server/operations/brush.h"

#include "common/world_height.h"
#include "server/voxels/boxes.h"

#include <math.h>

#define FLAT_SHARE 0.7 // of the radius, that flattening makes wholly level

enum {
    NO_GROUND = INT32_MIN,
    NO_WATER = INT32_MIN,
    LEAST_SEARCH = 16, // metres above and below the centre
    SOIL_DEPTH = 4,    // voxels that keep their order, whatever lies beneath
    TREE_HEIGHT = 48,  // what stands on the ground is moved up to this height
    CROWN_RADIUS = 10, // metres by which a tree in the circle may overhang it
    MAX_BLUR = 4,      // metres
};

typedef struct {
    Operation operation;
    Stroke stroke;
    // For each column of the source, by z and then x: the y of its top voxel, before and after.
    int32_t *ground, *wanted;
    int32_t *lift;  // of the plants above it: that of the nearest trunk, so that trees stay whole
    int32_t *water; // the top of any that stands on the ground afterwards, or NO_WATER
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

static bool is_ground(Material material)
{
    return material_is_solid(material) && !material_is_plant(material);
}

// None if the ground goes on above the range.
static int32_t find_ground(const Brush *brush, VoxelPos foot)
{
    const Stroke *stroke = &brush->stroke;
    const Material *column = clipboard_at(&brush->operation.voxels, foot);
    int32_t top = MIN(stroke->centre.y + search_range(stroke) + 1, brush->operation.source.max.y);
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
    box_intersect(box_around(foot, (VoxelPos){blur, 0, blur}), brush->operation.source, &square);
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
    size_t column = column_number(brush, foot);
    int32_t ground = brush->ground[column], wanted = brush->wanted[column],
            lift = brush->lift[column];
    if (ground == NO_GROUND)
        return false;
    *span = (VoxelBox){{foot.x, ground, foot.z}, {foot.x, ground, foot.z}};
    if (brush->stroke.kind == BRUSH_PAINT)
        return outwardness(&brush->stroke, foot) <= 1;
    span->min.y = MIN(ground, wanted) - SOIL_DEPTH;
    span->max.y = MAX(ground + MAX(lift, 0), wanted) + TREE_HEIGHT;
    return (wanted != ground || lift != 0) && box_intersect(*span, brush->operation.source, span);
}

// How far above its ground a column's lowest plant is; zero if it has none.
static int plant_height(const Brush *brush, VoxelPos foot)
{
    int32_t ground = brush->ground[column_number(brush, foot)];
    if (ground == NO_GROUND)
        return 0;
    const Material *above =
        clipboard_at(&brush->operation.voxels, (VoxelPos){foot.x, ground, foot.z});
    for (int up = 1; up <= MIN(TREE_HEIGHT, brush->operation.source.max.y - ground); up++) {
        if (above[up] != MATERIAL_AIR && material_is_plant(above[up]))
            return up;
    }
    return 0;
}

// Spreads each trunk's rise outwards through the columns that its crown covers.
static void lift_trees(Brush *brush, size_t columns)
{
    VoxelBox box = brush->operation.source;
    bool *waiting = NEW_ARRAY(bool, columns); // it has plants that no trunk has reached
    ARRAY(VoxelPos) reached = {0};
    BOX_COLUMNS_EACH (foot, box) {
        size_t column = column_number(brush, foot);
        int height = plant_height(brush, foot);
        waiting[column] = height > 1;
        if (height == 1) {
            brush->lift[column] = brush->wanted[column] - brush->ground[column];
            ARRAY_PUSH(&reached, foot);
        }
    }
    for (size_t i = 0; i < reached.count; i++) {
        VoxelPos from = reached.items[i];
        VoxelBox around;
        box_intersect(box_around(from, (VoxelPos){1, 0, 1}), box, &around);
        BOX_COLUMNS_EACH (foot, around) {
            size_t column = column_number(brush, foot);
            if (!waiting[column])
                continue;
            waiting[column] = false;
            brush->lift[column] = brush->lift[column_number(brush, from)];
            ARRAY_PUSH(&reached, foot);
        }
    }
    ARRAY_FREE(&reached);
    free(waiting);
}

static int32_t find_water(const Brush *brush, VoxelPos foot)
{
    int32_t ground = brush->ground[column_number(brush, foot)], top = ground;
    if (ground == NO_GROUND)
        return NO_WATER;
    const Material *column = clipboard_at(&brush->operation.voxels, foot);
    while (top < brush->operation.source.max.y && column[top + 1 - foot.y] == MATERIAL_WATER)
        top++;
    return top > ground ? top : NO_WATER;
}

// Water runs on from column to column, wherever the ground that held it back has sunk below it.
static void let_water_in(Brush *brush)
{
    static const Face sides[] = {FACE_WEST, FACE_EAST, FACE_NORTH, FACE_SOUTH};
    VoxelBox box = brush->operation.source;
    ARRAY(VoxelPos) wet = {0};
    BOX_COLUMNS_EACH (foot, box) {
        size_t column = column_number(brush, foot);
        brush->water[column] = find_water(brush, foot);
        if (brush->water[column] > brush->wanted[column])
            ARRAY_PUSH(&wet, foot);
    }
    for (size_t i = 0; i < wet.count; i++) {
        int32_t level = brush->water[column_number(brush, wet.items[i])];
        for (size_t side = 0; side < COUNT_OF(sides); side++) {
            VoxelPos next = voxel_neighbour(wet.items[i], sides[side]);
            if (!box_contains(box, next))
                continue;
            size_t column = column_number(brush, next);
            if (brush->water[column] == NO_WATER && brush->wanted[column] < level &&
                level <= brush->ground[column]) {
                brush->water[column] = level;
                ARRAY_PUSH(&wet, next);
            }
        }
    }
    ARRAY_FREE(&wet);
}

static bool plan_stroke(Operation *operation, Error *error)
{
    Brush *brush = (Brush *)operation;
    VoxelBox box = operation->source;
    size_t columns = (size_t)box_size(box).x * (size_t)box_size(box).z;
    brush->ground = NEW_ARRAY(int32_t, columns);
    brush->wanted = NEW_ARRAY(int32_t, columns);
    brush->lift = NEW_ARRAY(int32_t, columns);
    brush->water = NEW_ARRAY(int32_t, columns);
    BOX_COLUMNS_EACH (foot, box)
        brush->ground[column_number(brush, foot)] = find_ground(brush, foot);

    bool found = false;
    BOX_COLUMNS_EACH (foot, box) {
        int32_t ground = brush->ground[column_number(brush, foot)];
        bool inside = ground != NO_GROUND && outwardness(&brush->stroke, foot) <= 1;
        int32_t wanted = inside ? ground + (int32_t)lround(rise_at(brush, foot, ground)) : ground;
        brush->wanted[column_number(brush, foot)] = CLAMP(wanted, box.min.y, box.max.y);
        found |= inside;
    }
    lift_trees(brush, columns);
    let_water_in(brush);
    VoxelBox span;
    BOX_COLUMNS_EACH (foot, box) {
        if (changed_span(brush, foot, &span))
            ARRAY_PUSH(&operation->targets, span);
    }
    return found || error_set(error, "there is no ground within %d m of that place",
                              search_range(&brush->stroke));
}

// One column of the land as it was, with heights counted from its lowest voxel.
typedef struct {
    const Material *voxels;
    int height;
    int ground, wanted, lift;
    int soil;  // its lowest layer, of which more is added beneath raised ground
    int water; // the top of any that stands on the ground, or -1
} Column;

static Column column_at(const Brush *brush, VoxelPos foot)
{
    size_t number = column_number(brush, foot);
    int ground = brush->ground[number] - foot.y;
    Column column = {clipboard_at(&brush->operation.voxels, foot),
                     box_size(brush->operation.source).y,
                     ground,
                     brush->wanted[number] - foot.y,
                     brush->lift[number],
                     ground,
                     MAX(brush->water[number], foot.y - 1) - foot.y};
    while (column.soil > MAX(ground - SOIL_DEPTH, 0) && is_ground(column.voxels[column.soil - 1]))
        column.soil--;
    return column;
}

static Material reshaped_voxel(const Column *column, int y)
{
    if (y <= column->wanted) {
        int from = y - (column->wanted - column->ground);
        return column->voxels[from >= column->soil ? from : MIN(y, column->soil)];
    }
    int from = y - column->lift;
    if (from > column->ground && from < column->height && material_is_solid(column->voxels[from]))
        return column->voxels[from];
    return y <= column->water ? MATERIAL_WATER : MATERIAL_AIR;
}

static void paint_column(const Brush *brush, VoxelBox span, Chunk *chunk)
{
    int32_t floor = brush->operation.source.min.y;
    Column column = column_at(brush, (VoxelPos){span.min.x, floor, span.min.z});
    for (VoxelPos voxel = span.min; voxel.y <= span.max.y; voxel.y++) {
        Material material = brush->stroke.kind == BRUSH_PAINT
                                ? mix_at(&brush->stroke.mix, voxel)
                                : reshaped_voxel(&column, voxel.y - floor);
        // What others have changed since it was read stays, unless the stroke changes it too.
        if (material != column.voxels[voxel.y - floor])
            chunk->material[cell_index_of_voxel(voxel, 0)] = material;
    }
}

static void paint_stroke(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Brush *brush = (const Brush *)operation;
    VoxelBox part, span;
    box_intersect(brush->operation.source, chunk_box(pos), &part);
    BOX_COLUMNS_EACH (foot, part) {
        if (changed_span(brush, foot, &span) && box_intersect(span, part, &span))
            paint_column(brush, span, chunk);
    }
}

static void release_brush(Operation *operation)
{
    Brush *brush = (Brush *)operation;
    free(brush->ground);
    free(brush->wanted);
    free(brush->lift);
    free(brush->water);
}

Operation *brush_create(const Stroke *stroke)
{
    static const OperationSteps steps = {operation_keep_source, plan_stroke, paint_stroke,
                                         release_brush};
    static const char *const actions[] = {"raise", "lower", "smooth", "flatten", "paint"};
    int radius = stroke->radius, range = search_range(stroke);
    VoxelBox circle = box_around(stroke->centre, (VoxelPos){radius, 0, radius});
    box_intersect(circle, whole_world(), &circle);
    Brush *brush = operation_create(sizeof *brush, &steps, actions[stroke->kind], circle);
    brush->stroke = *stroke;

    int margin = stroke->kind == BRUSH_PAINT ? 0 : MAX(MAX_BLUR, CROWN_RADIUS);
    VoxelBox around =
        box_around(stroke->centre, (VoxelPos){radius + margin, range, radius + margin});
    around.min.y -= SOIL_DEPTH + (stroke->kind == BRUSH_LOWER ? stroke->height : 0);
    around.max.y += stroke->kind == BRUSH_PAINT ? 1 : TREE_HEIGHT;
    around.max.y += stroke->kind == BRUSH_RAISE ? stroke->height : 0;
    box_intersect(around, whole_world(), &brush->operation.source);
    return &brush->operation;
}
