#include "server/commands/call.h"

#include "common/parse.h"
#include "server/players/permissions.h"

#include <math.h>
#include <string.h>

#define FARTHEST 1e8 // metres: far outside the world, but a safe integer

const char *call_prefix(const CommandCall *call)
{
    return call->asker.session ? "/" : "";
}

bool call_misused(CommandCall *call)
{
    const Command *command = call->command;
    return error_set(&call->error, "usage: %s%s%s%s", call_prefix(call), command->name,
                     *command->usage ? " " : "", command->usage);
}

Session *call_find_player(CommandCall *call, const char *name)
{
    Session *session = players_find(call->server, name);
    if (!session)
        error_set(&call->error, "nobody called '%.40s' is here", name);
    return session;
}

bool call_text(CommandCall *call, int first, char text[CHAT_SIZE])
{
    return words_join(call->words, 1 + first, text, CHAT_SIZE) ||
           error_set(&call->error, "the text is longer than %d bytes", CHAT_SIZE - 1);
}

// `value` holds where the player stands, if there is one.
static bool read_coordinate(CommandCall *call, int index, char axis, bool has_origin, double *value)
{
    const char *word = call->arguments[index];
    bool relative = *word == '~';
    double number = 0;
    if (relative && !has_origin)
        return error_set(&call->error, "'~' is for players: give the place in numbers");
    if (strcmp(word, "~") != 0 &&
        !parse_number(word + relative, -FARTHEST, FARTHEST, &number, &call->error))
        return error_wrap(&call->error, "%c", axis);
    *value = relative ? *value + number : number;
    return true;
}

static bool read_point(CommandCall *call, int first, bool has_origin, Point *point)
{
    return read_coordinate(call, first, 'X', has_origin, &point->x) &&
           read_coordinate(call, first + 1, 'Y', has_origin, &point->y) &&
           read_coordinate(call, first + 2, 'Z', has_origin, &point->z);
}

bool call_place(CommandCall *call, int first, const Session *from, Point4 *place)
{
    Point4 origin = point4_of(session_slice(from), from->body.position);
    Point point = point4_local(origin, false);
    bool has_w = call->count > first + PLACE_WORDS;
    double w = floor(origin.w);
    if (!read_point(call, first, true, &point) ||
        (has_w && !read_coordinate(call, first + PLACE_WORDS, 'W', true, &w)))
        return false;
    *place = (Point4){point.x, point.y, point.z, has_w ? floor(w) + 0.5 : origin.w};
    return true;
}

bool call_voxel(CommandCall *call, int first, VoxelPos *voxel)
{
    const Session *from = call->asker.session;
    Point place = from ? from->body.position : (Point){0};
    if (!read_point(call, first, from != NULL, &place))
        return false;
    *voxel = voxel_of_point(place);
    return true;
}

uint64_t call_defer(CommandCall *call)
{
    uint64_t ticket = permissions_take_ticket(call->server, call->asker, &call->error);
    call->deferred = ticket != 0;
    return ticket;
}
