#include "client/game/toolbelt.h"

#include "common/point.h"

#define STEP_ANGLE 0.01 // radians that a nudge should span, so that it shows at any distance

enum {
    USUAL_HEIGHT = 12,
    MAX_HEIGHT = 256,
    BRUSH_DEPTH = 16, // metres above and below its centre that even a small brush works in
};

const ToolInfo tool_infos[TOOL_COUNT] = {
    [TOOL_HAND] = {"Hand", {"dig", "place"}, 0, 0, false},
    [TOOL_SELECT] = {"Select", {"first corner", "second corner"}, 0, 0, false},
    [TOOL_PASTE] = {"Paste", {"paste", "paste without its air"}, 0, 0, false},
    [TOOL_SPHERE] = {"Sphere", {"build", "carve"}, 4, 128, false},
    [TOOL_CYLINDER] = {"Cylinder", {"build", "bore"}, 4, 128, false},
    [TOOL_RAISE] = {"Raise and lower", {"raise", "lower"}, 12, 64, true},
    [TOOL_SMOOTH] = {"Smooth", {"smooth", NULL}, 12, 64, true},
    [TOOL_FLATTEN] = {"Flatten", {"level to where you began", NULL}, 12, 64, true},
    [TOOL_PAINT] = {"Paint", {"paint the ground", NULL}, 6, 64, true},
    [TOOL_FLOOD] = {"Flood", {"fill the basin to here", NULL}, 64, 1024, false},
};

const char *const face_names[FACE_COUNT] = {"west", "east", "down", "up", "north", "south"};

// Every metre up to 8, and then four sizes to each doubling.
static int size_after(int size, int notches)
{
    for (; notches > 0; notches--)
        size += size < 8 ? 1 : 1 << (ilogb(size) - 2);
    for (; notches < 0; notches++)
        size -= size <= 8 ? 1 : 1 << (ilogb(size - 1) - 2);
    return size;
}

static void turn_dial(int *dial, int notches, int usual, int max)
{
    int step = notches > 0 ? 1 : -1;
    for (; notches != 0 && size_after(usual, *dial) != (step > 0 ? max : 1); notches -= step)
        *dial += step;
}

int toolbelt_radius(const Toolbelt *belt)
{
    return size_after(tool_infos[belt->tool].usual_radius, belt->radius_notches[belt->tool]);
}

int toolbelt_height(const Toolbelt *belt)
{
    return size_after(USUAL_HEIGHT, belt->height_notches);
}

// It stands on the ground that is pointed at, or against the wall, or hangs from the ceiling.
static VoxelBox ghost_box(const Toolbelt *belt, VoxelBox clipboard)
{
    VoxelPos size = box_size(clipboard), inset = {size.x / 2, 0, size.z / 2};
    int axis = (int)belt->aim.face / 2;
    *voxel_coordinate(&inset, axis) = belt->aim.face & 1 ? 0 : *voxel_coordinate(&size, axis) - 1;
    VoxelPos corner = voxel_subtract(voxel_neighbour(belt->aim.voxel, belt->aim.face), inset);
    return box_moved(clipboard,
                     voxel_subtract(voxel_add(corner, belt->ghost_offset), clipboard.min));
}

VoxelBox toolbelt_footprint(const Toolbelt *belt, const ToolState *state)
{
    VoxelPos voxel = belt->aim.voxel, beside = voxel_neighbour(voxel, belt->aim.face);
    int radius = toolbelt_radius(belt);
    VoxelBox disc = box_around(beside, (VoxelPos){radius, 0, radius});
    switch (belt->tool) {
    case TOOL_PASTE:
        return ghost_box(belt, state->clipboard.box);
    case TOOL_CYLINDER:
        disc.max.y += toolbelt_height(belt) - 1;
        return disc;
    case TOOL_FLOOD:
        return disc;
    default:
        return box_around(
            voxel,
            (VoxelPos){radius, tool_infos[belt->tool].is_brush ? MAX(radius, BRUSH_DEPTH) : radius,
                       radius});
    }
}

Face toolbelt_side(const Toolbelt *belt, VoxelBox box)
{
    Crossing crossing = far_ray_cross(belt->gaze, (Point){box.min.x, box.min.y, box.min.z},
                                      (Point){box.max.x + 1, box.max.y + 1, box.max.z + 1});
    if (crossing.enters > crossing.leaves || crossing.leaves < 0)
        return FACE_UP;
    return crossing.enters > 0 ? crossing.entry : crossing.exit;
}

void toolbelt_use(Toolbelt *belt, const ToolState *state, Material material, bool second,
                  bool repeat)
{
    if (!tool_infos[belt->tool].uses[second])
        return;
    const char *name = material_info(second ? MATERIAL_AIR : material)->name;
    int radius = toolbelt_radius(belt);
    VoxelPos at = belt->aim.voxel;
    belt->stroke_y = repeat ? belt->stroke_y : at.y;
    Buffer words = {0};
    switch (belt->tool) {
    case TOOL_PASTE:
        buffer_printf(&words, "paste%s", second ? " -a" : "");
        at = toolbelt_footprint(belt, state).min;
        break;
    case TOOL_SPHERE:
        buffer_printf(&words, "sphere %s %d", name, radius);
        break;
    case TOOL_CYLINDER:
        buffer_printf(&words, "cyl %s %d %d", name, radius,
                      toolbelt_height(belt) * (second ? -1 : 1));
        at = second ? at : voxel_neighbour(at, belt->aim.face);
        break;
    case TOOL_RAISE:
        buffer_printf(&words, "%s %d", second ? "lower" : "raise", radius);
        break;
    case TOOL_SMOOTH:
        buffer_printf(&words, "smooth %d", radius);
        break;
    case TOOL_FLATTEN:
        buffer_printf(&words, "flatten %d", radius);
        at.y = belt->stroke_y;
        break;
    case TOOL_PAINT:
        buffer_printf(&words, "paint %s %d", name, radius);
        break;
    case TOOL_FLOOD:
        buffer_printf(&words, "flood %d", radius);
        at = voxel_neighbour(at, belt->aim.face);
        break;
    default:
        buffer_printf(&words, "pos%d", 1 + second);
        break;
    }
    bool quiet = belt->tool == TOOL_SELECT || tool_infos[belt->tool].is_brush;
    tool_queue_add(&belt->queue, quiet ? SHOW_NOTHING : SHOW_ANSWER, "/%s %d %d %d",
                   (const char *)words.items, at.x, at.y, at.z);
    ARRAY_FREE(&words);
}

// A power of two, in metres.
static int step_at(double metres)
{
    return 1 << ilogb(MAX(metres * STEP_ANGLE, 1));
}

static void change_selection(Toolbelt *belt, VoxelBox box, const char *verb, int steps,
                             Face towards)
{
    Point eye = belt->gaze.origin;
    Point nearest = {CLAMP(eye.x, box.min.x, box.max.x), CLAMP(eye.y, box.min.y, box.max.y),
                     CLAMP(eye.z, box.min.z, box.max.z)};
    tool_queue_add_step(&belt->queue, verb, steps * step_at(point_distance(eye, nearest)),
                        face_names[towards]);
}

static void move_ghost(Toolbelt *belt, int steps, Face towards)
{
    int metres = steps * step_at(belt->has_aim ? belt->aim.metres : 0);
    belt->ghost_offset = voxel_add(belt->ghost_offset, voxel_step(towards, metres));
}

void toolbelt_wheel(Toolbelt *belt, const VoxelBox *selection, int notches, bool other)
{
    const ToolInfo *info = &tool_infos[belt->tool];
    if (belt->tool == TOOL_CYLINDER && other) {
        turn_dial(&belt->height_notches, notches, USUAL_HEIGHT, MAX_HEIGHT);
    } else if (info->max_radius) {
        turn_dial(&belt->radius_notches[belt->tool], notches, info->usual_radius, info->max_radius);
    } else if (belt->tool == TOOL_PASTE) {
        move_ghost(belt, notches, FACE_UP);
    } else if (selection) {
        Face side = toolbelt_side(belt, *selection);
        change_selection(belt, *selection, notches > 0 ? "expand" : "contract", abs(notches),
                         notches > 0 ? side : side ^ 1);
    }
}

void toolbelt_push(Toolbelt *belt, const VoxelBox *selection, const char *verb, Face towards)
{
    if (belt->tool == TOOL_PASTE)
        move_ghost(belt, 1, towards);
    else if (selection)
        change_selection(belt, *selection, verb, 1, towards);
}
