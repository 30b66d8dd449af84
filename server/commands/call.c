#include "server/commands/call.h"

#include "common/parse.h"
#include "server/players/edits.h"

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

bool call_place(CommandCall *call, int first, const Session *from, Point *place)
{
    Error *error = &call->error;
    Point origin = from ? from->body.position : (Point){0};
    double values[PLACE_WORDS] = {origin.x, origin.y, origin.z};
    for (int axis = 0; axis < PLACE_WORDS; axis++) {
        const char *word = call->arguments[first + axis];
        bool relative = *word == '~';
        double number = 0;
        if (relative && !from)
            return error_set(error, "'~' is for players: give the place in numbers");
        if (strcmp(word, "~") != 0 &&
            !parse_number(word + relative, -FARTHEST, FARTHEST, &number, error))
            return error_wrap(error, "%c", "XYZ"[axis]);
        values[axis] = relative ? values[axis] + number : number;
    }
    *place = (Point){values[0], values[1], values[2]};
    return true;
}

bool call_voxel(CommandCall *call, int first, VoxelPos *voxel)
{
    Point place = {0};
    if (!call_place(call, first, call->asker.session, &place))
        return false;
    *voxel = voxel_of_point(place);
    return true;
}

bool call_material(CommandCall *call, int index, Material *material)
{
    const char *name = call->arguments[index];
    return material_from_name(name, material) ||
           error_set(&call->error, "there is no material called '%.40s'", name);
}

uint64_t call_defer(CommandCall *call)
{
    uint64_t ticket = edits_take_ticket(call->asker, &call->error);
    call->deferred = ticket != 0;
    return ticket;
}
