// Commands about where players are, and when.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "server/players/day.h"
#include "server/players/motion.h"

#include <string.h>
#include <strings.h>

enum {
    DAY_MINUTES = 24 * 60,
};

typedef struct {
    Slice slice;
    Point position;
} Destination;

static bool find_destination(CommandCall *call, const char *name, Destination *destination)
{
    if (strcasecmp(name, "spawn") == 0) {
        *destination = (Destination){SLICE_HOME, store_spawn(call->server->store).position};
        return true;
    }
    const Session *other = call_find_player(call, name);
    if (other)
        *destination = (Destination){session_slice(other), other->body.position};
    return other != NULL;
}

// A traveller who is turned stays so.
static bool read_destination(CommandCall *call, int first, const Session *traveller,
                             Destination *destination)
{
    Point4 place;
    bool turned = session_slice(traveller).turned;
    if (!call_place(call, first, traveller, &place))
        return false;
    *destination = (Destination){point4_slice(place, turned), point4_local(place, turned)};
    return true;
}

static bool names_traveller(const CommandCall *call)
{
    if (call->count != PLACE_WORDS + 1)
        return call->count != 1 && call->count != PLACE_WORDS;
    // PLAYER X Y Z, or X Y Z W. A name may be all digits.
    const char *first = call->arguments[0];
    return !call->asker.session || players_find(call->server, first) ||
           first[strspn(first, "~+-.0123456789")] != '\0';
}

static bool move(CommandCall *call, int first, Session *traveller)
{
    const char *word = call->arguments[first];
    GeoPlace place;
    if (call->count == first + 1 && geo_has_prefix(word))
        return geo_parse(word, &place, &call->error) &&
               motion_go_to_geo(call->server, traveller, place, &call->error);
    Destination to;
    bool found = call->count < PLACE_WORDS ? find_destination(call, word, &to)
                                           : read_destination(call, first, traveller, &to);
    return found && motion_teleport(call->server, traveller, to.slice, to.position, &call->error);
}

static bool command_tp(CommandCall *call)
{
    bool named = names_traveller(call);
    if (!named && !call->asker.session)
        return error_set(&call->error, "name the player to move: tp PLAYER X Y Z|OTHER|spawn");
    Session *traveller = named ? call_find_player(call, call->arguments[0]) : call->asker.session;
    if (!traveller)
        return false;
    if (!move(call, named, traveller))
        return false;
    buffer_printf(&call->output, "moved %s to %s", traveller->record->name,
                  voxel4_text(session_voxel(traveller)).text);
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
    {"tp", "[PLAYER] X Y Z [W]|OTHER|spawn|geo:LAT,LON", "P|Pnnn", ROLE_OPERATOR, command_tp,
     "teleport"},
    {"time", "[HH:MM]", "|w", ROLE_OPERATOR, command_time, "show or set the time at the spawn"},
    {0},
};

const CommandGroup world_commands = {"world", commands};
