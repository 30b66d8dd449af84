// Commands about where players are, and when.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "server/players/day.h"
#include "server/players/motion.h"

#include <strings.h>

enum {
    DAY_MINUTES = 24 * 60,
};

static bool find_destination(CommandCall *call, const char *name, Point *place)
{
    bool to_spawn = strcasecmp(name, "spawn") == 0;
    const Session *other = to_spawn ? NULL : call_find_player(call, name);
    *place = other ? other->body.position : store_spawn(call->server->store).position;
    return other || to_spawn;
}

static bool command_tp(CommandCall *call)
{
    bool names_traveller = call->count % 2 == 0;
    if (!names_traveller && !call->asker.session)
        return error_set(&call->error, "name the player to move: tp PLAYER X Y Z|OTHER|spawn");
    Session *traveller =
        names_traveller ? call_find_player(call, call->arguments[0]) : call->asker.session;
    if (!traveller)
        return false;
    Point place;
    bool found = call->count < PLACE_WORDS
                     ? find_destination(call, call->arguments[names_traveller], &place)
                     : call_place(call, names_traveller, traveller, &place);
    if (!found || !motion_teleport(call->server, traveller, place, &call->error))
        return false;
    VoxelPos at = voxel_of_point(traveller->body.position);
    buffer_printf(&call->output, "moved %s to %d,%d,%d", traveller->record->name, at.x, at.y, at.z);
    return true;
}

static bool command_time(CommandCall *call)
{
    int minutes = (int)(day_time(call->server) * DAY_MINUTES + 1e-6) % DAY_MINUTES;
    if (call->count == 1) {
        if (!parse_time_of_day(call->arguments[0], &minutes, &call->error))
            return false;
        day_set_time(call->server, (double)minutes / DAY_MINUTES);
    }
    buffer_printf(&call->output, "it is %02d:%02d", minutes / 60, minutes % 60);
    return true;
}

static const Command commands[] = {
    {"tp", "[PLAYER] X Y Z|OTHER|spawn", "P|Pnn", ROLE_OPERATOR, command_tp, "teleport"},
    {"time", "[HH:MM]", "|w", ROLE_OPERATOR, command_time, "show or set the time at the spawn"},
    {0},
};

const CommandGroup world_commands = {"world", commands};
