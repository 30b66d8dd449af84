// Commands that choose the box that other tools work on.
#include "server/commands/groups.h"

#include "server/commands/tool_arguments.h"
#include "server/players/tools.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>

enum {
    LONGEST_NUDGE = WORLD_END_X - WORLD_MIN_X,
};

static void describe_size(VoxelBox box, Buffer *text)
{
    VoxelPos size = box_size(box);
    buffer_printf(text, "%d x %d x %d, %" PRId64 " voxel%s", size.x, size.y, size.z,
                  box_volume(box), box_volume(box) == 1 ? "" : "s");
}

static bool set_corner(CommandCall *call, int corner, VoxelPos voxel)
{
    VoxelBox box;
    if (!tools_select(call->server, call->asker, corner, voxel, &call->error))
        return false;
    buffer_printf(&call->output, "corner %d is at %d,%d,%d", corner + 1, voxel.x, voxel.y, voxel.z);
    if (tools_selection(call->server, call->asker, &box, &(Error){0})) {
        buffer_printf(&call->output, ": ");
        describe_size(box, &call->output);
    }
    return true;
}

// WorldEdit writes a place as one word.
static bool read_corner(CommandCall *call, VoxelPos *voxel)
{
    Slice slice = call->author.slice;
    Voxel4 place;
    if (call->count != 1)
        return call_voxel_or_feet(call, 0, voxel);
    if (!parse_voxel4(call->arguments[0], slice, &place, &call->error))
        return false;
    *voxel = voxel4_local(place, slice.turned);
    return slice_contains(slice, place) || error_set(&call->error, "that is not in your slice");
}

static bool command_pos1(CommandCall *call)
{
    VoxelPos voxel;
    return read_corner(call, &voxel) && set_corner(call, 0, voxel);
}

static bool command_pos2(CommandCall *call)
{
    VoxelPos voxel;
    return read_corner(call, &voxel) && set_corner(call, 1, voxel);
}

static bool command_hpos1(CommandCall *call)
{
    VoxelPos voxel;
    return call_voxel_or_aim(call, 0, &voxel) && set_corner(call, 0, voxel);
}

static bool command_hpos2(CommandCall *call)
{
    VoxelPos voxel;
    return call_voxel_or_aim(call, 0, &voxel) && set_corner(call, 1, voxel);
}

static bool command_size(CommandCall *call)
{
    VoxelBox box;
    if (!call_selection(call, &box))
        return false;
    describe_size(box, &call->output);
    buffer_printf(&call->output, ", from %d,%d,%d to %d,%d,%d", box.min.x, box.min.y, box.min.z,
                  box.max.x, box.max.y, box.max.z);
    return true;
}

// Moves the side that faces the direction, the one opposite, or both.
static bool move_sides(CommandCall *call, bool front, bool back)
{
    VoxelBox box;
    int metres;
    Face face;
    if (!call_selection(call, &box) ||
        !call_amount_and_direction(call, LONGEST_NUDGE, &metres, &face))
        return false;
    VoxelBox moved = box_moved(box, voxel_step(face, metres));
    box.min = (face & 1 ? back : front) ? moved.min : box.min;
    box.max = (face & 1 ? front : back) ? moved.max : box.max;
    VoxelPos size = box_size(box);
    if (MIN(size.x, MIN(size.y, size.z)) < 1)
        return error_set(&call->error, "that would leave nothing of the selection");
    return tools_select_box(call->server, call->asker, box, &call->error) && command_size(call);
}

static bool command_nudge(CommandCall *call)
{
    return move_sides(call, true, true);
}

static bool command_expand(CommandCall *call)
{
    return move_sides(call, true, false);
}

static bool command_contract(CommandCall *call)
{
    return move_sides(call, false, true);
}

static bool command_sel(CommandCall *call)
{
    tools_deselect(call->server, call->asker);
    buffer_printf(&call->output, "nothing is selected");
    return true;
}

static const Command commands[] = {
    {"pos1", "[X Y Z]", "|nnn", ROLE_BUILDER, command_pos1,
     "put one corner there, or at your feet"},
    {"pos2", "[X Y Z]", "|nnn", ROLE_BUILDER, command_pos2, "the same for the opposite corner"},
    {"hpos1", "", "", ROLE_BUILDER, command_hpos1, "put one corner where you look"},
    {"hpos2", "", "", ROLE_BUILDER, command_hpos2, "the same for the opposite corner"},
    {"nudge", "[N] [DIRECTION]", "|ww", ROLE_BUILDER, command_nudge,
     "move the box, but not what is in it"},
    {"expand", "[N] [DIRECTION]", "|ww", ROLE_BUILDER, command_expand, "grow it that way"},
    {"contract", "[N] [DIRECTION]", "|ww", ROLE_BUILDER, command_contract, "shrink it that way"},
    {"size", "", "", ROLE_BUILDER, command_size, "show its size and its corners"},
    {"sel", "", "", ROLE_BUILDER, command_sel, "select nothing"},
    {0},
};

const CommandGroup select_commands = {"select", commands};
