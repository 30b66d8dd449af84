// Commands that reshape the land. Without a place they act where the player looks.
#include "server/commands/groups.h"

#include "server/commands/tool_arguments.h"
#include "server/operations/brush.h"
#include "server/operations/flood.h"
#include "server/players/permissions.h"

enum {
    USUAL_FLOOD_RADIUS = 256,
    RADIUS_PER_HEIGHT = 4, // of a stroke that names no height
};

// "RADIUS [X Y Z]" from `first` on, with "[HEIGHT]" between if the brush has one.
static bool read_stroke(CommandCall *call, int first, Stroke *stroke)
{
    bool lifts = stroke->kind == BRUSH_RAISE || stroke->kind == BRUSH_LOWER;
    bool has_height = lifts && call->count != first + 1 + PLACE_WORDS;
    if (!call_optional_int(call, first, "RADIUS", 1, BRUSH_MAX_RADIUS, &stroke->radius))
        return false;
    stroke->height = MAX(stroke->radius / RADIUS_PER_HEIGHT, 1);
    return (!has_height ||
            call_optional_int(call, first + 1, "HEIGHT", 1, BRUSH_MAX_HEIGHT, &stroke->height)) &&
           call_voxel_or_aim(call, first + 1 + has_height, &stroke->centre);
}

static bool reshape(CommandCall *call, BrushKind kind)
{
    Stroke stroke = {.kind = kind};
    return read_stroke(call, 0, &stroke) && call_use_tool(call, brush_create(&stroke));
}

static bool command_raise(CommandCall *call)
{
    return reshape(call, BRUSH_RAISE);
}

static bool command_lower(CommandCall *call)
{
    return reshape(call, BRUSH_LOWER);
}

static bool command_smooth(CommandCall *call)
{
    return reshape(call, BRUSH_SMOOTH);
}

static bool command_flatten(CommandCall *call)
{
    return reshape(call, BRUSH_FLATTEN);
}

static bool command_paint(CommandCall *call)
{
    Stroke stroke = {.kind = BRUSH_PAINT};
    return call_mix(call, 0, &stroke.mix) && read_stroke(call, 1, &stroke) &&
           call_use_mix(call, 0, brush_create(&stroke));
}

static bool command_flood(CommandCall *call)
{
    int radius = USUAL_FLOOD_RADIUS;
    bool has_radius = call->count != PLACE_WORDS;
    VoxelPos start;
    if ((has_radius && !call_optional_int(call, 0, "RADIUS", 1, FLOOD_MAX_RADIUS, &radius)) ||
        !call_voxel_or_feet(call, has_radius, &start))
        return false;
    // No more is searched than could be within reach.
    int reach = (int)permissions_tool_reach(call->server, call->asker);
    return call_use_tool(call, flood_fill_create(start, reach ? MIN(radius, 2 * reach) : radius));
}

static const Command commands[] = {
    {"raise", "RADIUS [HEIGHT] [X Y Z]", "n|nnnn", ROLE_BUILDER, command_raise,
     "make a hill there, or where you look"},
    {"lower", "RADIUS [HEIGHT] [X Y Z]", "n|nnnn", ROLE_BUILDER, command_lower, "make a hollow"},
    {"smooth", "RADIUS [X Y Z]", "n|nnn", ROLE_BUILDER, command_smooth, "even the ground out"},
    {"flatten", "RADIUS [X Y Z]", "n|nnn", ROLE_BUILDER, command_flatten,
     "level it at that height"},
    {"paint", "MATERIAL RADIUS [X Y Z]", "mn|nnn", ROLE_BUILDER, command_paint,
     "change its surface"},
    {"flood", "[RADIUS] [X Y Z]", "|nnnn", ROLE_BUILDER, command_flood,
     "fill a basin up to there, or to your feet"},
    {0},
};

const CommandGroup brush_commands = {"brush", commands};
