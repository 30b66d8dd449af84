// Commands that copy, move and repeat what is selected.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "server/commands/tool_arguments.h"
#include "server/operations/transfer.h"
#include "server/players/tools.h"
#include "server/voxels/boxes.h"

#include <string.h>

enum {
    QUARTER_DEGREES = 90,
    MOST_DEGREES = 3600,
    LONGEST_MOVE = WORLD_END_X - WORLD_MIN_X,
    MOST_COPIES = 65536,
};

// What is copied keeps its place in relation to the player's feet, and is turned about them.
static bool copy_selection(CommandCall *call, Operation *(*create)(VoxelBox, VoxelPos))
{
    const Session *player = call->asker.session;
    VoxelBox box;
    if (!call_selection(call, &box))
        return false;
    VoxelPos anchor = player ? voxel_of_point(player->body.position) : box.min;
    call->deferred = tools_use(call->server, call->asker, create(box, anchor), true, &call->error);
    return call->deferred;
}

static bool command_copy(CommandCall *call)
{
    return copy_selection(call, transfer_copy);
}

static bool command_cut(CommandCall *call)
{
    return copy_selection(call, transfer_cut);
}

static bool command_paste(CommandCall *call)
{
    bool skips_air = call->count > 0 && strcmp(call->arguments[0], "-a") == 0;
    const Clipboard *held = tools_clipboard(call->server, call->asker, &call->error);
    VoxelPos at;
    if (!held || !call_voxel_or_feet(call, skips_air, &at))
        return false;
    Clipboard placed = *held;
    clipboard_move(&placed, call->count > skips_air ? voxel_subtract(at, placed.box.min) : at);
    return call_use_tool(call, transfer_paste(&placed, !skips_air));
}

static bool report_clipboard(CommandCall *call, const Clipboard *clipboard, const char *verb)
{
    VoxelPos size = box_size(clipboard->box);
    tools_show_clipboard(call->server, call->asker);
    buffer_printf(&call->output, "the clipboard is %s, and holds %d x %d x %d voxels", verb, size.x,
                  size.y, size.z);
    return true;
}

static bool command_rotate(CommandCall *call)
{
    int degrees = 0;
    Clipboard *clipboard = tools_clipboard(call->server, call->asker, &call->error);
    if (!clipboard || !call_optional_int(call, 0, "DEGREES", -MOST_DEGREES, MOST_DEGREES, &degrees))
        return false;
    if (degrees % QUARTER_DEGREES)
        return error_set(&call->error, "DEGREES must be a multiple of %d", QUARTER_DEGREES);
    for (int quarters = degrees / QUARTER_DEGREES & 3; quarters > 0; quarters--)
        clipboard_turn(clipboard);
    return report_clipboard(call, clipboard, "rotated");
}

static bool command_flip(CommandCall *call)
{
    Face face;
    Clipboard *clipboard = tools_clipboard(call->server, call->asker, &call->error);
    if (!clipboard || !call_direction(call, 0, &face))
        return false;
    clipboard_flip(clipboard, (int)face / 2);
    return report_clipboard(call, clipboard, "flipped");
}

static bool command_move(CommandCall *call)
{
    VoxelBox box;
    int metres;
    Face face;
    return call_selection(call, &box) &&
           call_amount_and_direction(call, LONGEST_MOVE, &metres, &face) &&
           call_use_tool(call, transfer_move(box, voxel_step(face, metres)));
}

static bool command_stack(CommandCall *call)
{
    VoxelBox box;
    int count;
    Face face;
    if (!call_selection(call, &box) || !call_amount_and_direction(call, MOST_COPIES, &count, &face))
        return false;
    return box_in_world(transfer_stack_box(box, face, count))
               ? call_use_tool(call, transfer_stack(box, face, count))
               : error_set(&call->error, "that would end outside the world");
}

static const Command commands[] = {
    {"copy", "", "", ROLE_BUILDER, command_copy, "put the selection on your clipboard"},
    {"cut", "", "", ROLE_BUILDER, command_cut, "the same, and leave air"},
    {"paste", "[-a] [X Y Z]", "|wnnn", ROLE_BUILDER, command_paste,
     "place it, by its lowest corner; -a leaves air out"},
    {"rotate", "DEGREES", "n", ROLE_BUILDER, command_rotate,
     "turn the clipboard clockwise, seen from above"},
    {"flip", "[DIRECTION]", "|w", ROLE_BUILDER, command_flip, "mirror the clipboard"},
    {"move", "[N] [DIRECTION]", "|ww", ROLE_BUILDER, command_move,
     "move what is selected by N metres"},
    {"stack", "[N] [DIRECTION]", "|ww", ROLE_BUILDER, command_stack, "repeat it N times"},
    {0},
};

const CommandGroup clipboard_commands = {"clipboard", commands};
