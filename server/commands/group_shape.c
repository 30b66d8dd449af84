// Commands that put materials in a shape. Each MATERIAL may be a mix.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "common/world_height.h"
#include "server/commands/tool_arguments.h"
#include "server/operations/hollow.h"
#include "server/operations/shapes.h"

static bool command_set(CommandCall *call)
{
    VoxelBox box;
    Mix mix;
    return call_mix(call, 0, &mix) && call_selection(call, &box) &&
           call_use_mix(call, 0, shape_fill(box, &mix));
}

static bool command_replace(CommandCall *call)
{
    VoxelBox box;
    MaterialSet from;
    Mix mix;
    int last = call->count - 1;
    return material_set_parse(last ? call->arguments[0] : "!air", &from, &call->error) &&
           call_mix(call, last, &mix) && call_selection(call, &box) &&
           call_use_mix(call, last, shape_replace(box, &from, &mix));
}

static bool command_walls(CommandCall *call)
{
    VoxelBox box;
    Mix mix;
    return call_mix(call, 0, &mix) && call_selection(call, &box) &&
           call_use_mix(call, 0, shape_walls(box, &mix));
}

static bool command_hollow(CommandCall *call)
{
    VoxelBox box;
    int thickness = 1;
    return call_optional_int(call, 0, "THICKNESS", 1, HOLLOW_MAX_THICKNESS, &thickness) &&
           call_selection(call, &box) && call_use_tool(call, hollow_create(box, thickness));
}

static bool command_line(CommandCall *call)
{
    VoxelBox box;
    Mix mix;
    int radius = 0;
    const VoxelPos *ends = asker_workbench(call->server, call->asker)->corners;
    return call_mix(call, 0, &mix) &&
           call_optional_int(call, 1, "RADIUS", 0, LINE_MAX_RADIUS, &radius) &&
           call_selection(call, &box) &&
           call_use_mix(call, 0, shape_line(ends[0], ends[1], radius, &mix));
}

static bool read_radius(CommandCall *call, double *radius)
{
    return parse_number(call->arguments[1], 0, SHAPE_MAX_RADIUS, radius, &call->error) ||
           error_wrap(&call->error, "RADIUS");
}

static bool command_sphere(CommandCall *call)
{
    Mix mix;
    double radius;
    VoxelPos centre;
    return call_mix(call, 0, &mix) && read_radius(call, &radius) &&
           call_voxel_or_feet(call, 2, &centre) &&
           call_use_mix(call, 0, shape_sphere(centre, radius, &mix));
}

static bool command_cyl(CommandCall *call)
{
    Mix mix;
    double radius;
    int height = 1, tallest = world_end_y() - WORLD_MIN_Y;
    bool has_height = call->count != 2 + PLACE_WORDS;
    VoxelPos centre;
    return call_mix(call, 0, &mix) && read_radius(call, &radius) &&
           (!has_height || call_optional_int(call, 2, "HEIGHT", -tallest, tallest, &height)) &&
           (height || error_set(&call->error, "HEIGHT must not be zero")) &&
           call_voxel_or_feet(call, 2 + has_height, &centre) &&
           call_use_mix(call, 0, shape_cylinder(centre, radius, height, &mix));
}

static const Command commands[] = {
    {"set", "MATERIAL", "m", ROLE_BUILDER, command_set,
     "fill the selection; 70%stone,30%moss is a mix"},
    {"replace", "[FROM] TO", "m|m", ROLE_BUILDER, command_replace,
     "swap materials in it; FROM may be a list"},
    {"walls", "MATERIAL", "m", ROLE_BUILDER, command_walls, "build its four upright sides"},
    {"hollow", "[THICKNESS]", "|n", ROLE_BUILDER, command_hollow,
     "empty what is solid in it, but for a shell"},
    {"line", "MATERIAL [RADIUS]", "m|n", ROLE_BUILDER, command_line, "join its two corners"},
    {"sphere", "MATERIAL RADIUS [X Y Z]", "mn|nnn", ROLE_BUILDER, command_sphere,
     "a ball there, or around your feet"},
    {"cyl", "MATERIAL RADIUS [HEIGHT] [X Y Z]", "mn|nnnn", ROLE_BUILDER, command_cyl,
     "an upright cylinder, likewise"},
    {0},
};

const CommandGroup shape_commands = {"shape", commands};
