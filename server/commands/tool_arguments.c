#include "server/commands/tool_arguments.h"

#include "common/parse.h"
#include "common/text.h"
#include "server/players/tools.h"

#include <math.h>
#include <string.h>

// Aiming builds land on the tick thread. The game finds farther places itself, and names them.
#define AIM_RANGE 256.0
#define STEEP_PITCH 67.5 // degrees, beyond which a player looks up or down rather than ahead

bool call_mix(CommandCall *call, int index, Mix *mix)
{
    return mix_parse(call->arguments[index], mix, &call->error);
}

bool call_optional_int(CommandCall *call, int index, const char *name, int min, int max, int *value)
{
    return index >= call->count ||
           parse_int(call->arguments[index], min, max, value, &call->error) ||
           error_wrap(&call->error, "%s", name);
}

static bool read_given_voxel(CommandCall *call, int first, VoxelPos *voxel)
{
    if (call->count <= first)
        return error_set(&call->error, "name the place as X Y Z: the console stands nowhere");
    if (call->count != first + PLACE_WORDS)
        return call_misused(call);
    return call_voxel(call, first, voxel);
}

static bool check_in_world(CommandCall *call, VoxelPos voxel)
{
    return voxel_in_world(voxel) || error_set(&call->error, "that is outside the world");
}

bool call_voxel_or_feet(CommandCall *call, int first, VoxelPos *voxel)
{
    const Session *player = call->asker.session;
    if (player && call->count <= first)
        *voxel = voxel_of_point(player->body.position);
    else if (!read_given_voxel(call, first, voxel))
        return false;
    return check_in_world(call, *voxel);
}

bool call_voxel_or_aim(CommandCall *call, int first, VoxelPos *voxel)
{
    Session *player = call->asker.session;
    if (!player || call->count > first)
        return read_given_voxel(call, first, voxel) && check_in_world(call, *voxel);
    const Body *body = &player->body;
    RayHit hit;
    if (!land_raycast(obstacles_land(call->server->obstacles, player->slice), body_eye(body),
                      point_from_angles(body->yaw, body->pitch), AIM_RANGE, &hit))
        return error_set(&call->error, "you are looking at nothing within %g m", AIM_RANGE);
    *voxel = hit.voxel;
    return check_in_world(call, *voxel);
}

// Quarter turns are clockwise from the gaze.
static Face face_from_gaze(const Body *body, int quarters)
{
    static const Face compass[] = {FACE_NORTH, FACE_EAST, FACE_SOUTH, FACE_WEST};
    if (fabsf(body->pitch) > STEEP_PITCH && quarters % 2 == 0)
        return (body->pitch > 0) == (quarters == 0) ? FACE_UP : FACE_DOWN;
    return compass[(lroundf(body->yaw / 90) + quarters) & 3];
}

// Any start of the word will do, as in WorldEdit.
static bool abbreviates(const char *typed, const char *word)
{
    return *typed && strncasecmp(typed, word, strlen(typed)) == 0;
}

static bool read_direction(CommandCall *call, const char *word, Face *face)
{
    static const char *const fixed[FACE_COUNT] = {"west", "east", "down", "up", "north", "south"};
    static const char *const relative[] = {"forward", "right", "back", "left", "me"};
    for (*face = 0; *face < FACE_COUNT; ++*face) {
        if (abbreviates(word, fixed[*face]))
            return true;
    }
    for (int quarters = 0; quarters < (int)COUNT_OF(relative); quarters++) {
        if (!abbreviates(word, relative[quarters]))
            continue;
        if (!call->asker.session)
            return error_set(&call->error,
                             "name a direction such as north: the console has no gaze");
        *face = face_from_gaze(&call->asker.session->body, quarters % 4);
        return true;
    }
    return error_set(&call->error,
                     "'%.40s' is not a direction: there are north, south, east, west, up, down,"
                     " forward, back, left and right",
                     word);
}

bool call_direction(CommandCall *call, int index, Face *face)
{
    return read_direction(call, index < call->count ? call->arguments[index] : "forward", face);
}

bool call_amount_and_direction(CommandCall *call, int max, int *amount, Face *face)
{
    bool number_first = call->count > 0 && strchr("+-0123456789", *call->arguments[0]);
    *amount = 1;
    return call_optional_int(call, !number_first, "N", 1, max, amount) &&
           call_direction(call, number_first, face);
}

bool call_selection(CommandCall *call, VoxelBox *box)
{
    return tools_selection(call->server, call->asker, box, &call->error);
}

bool call_use_tool(CommandCall *call, Operation *operation)
{
    call->deferred = tools_use(call->server, call->asker, operation, false, &call->error);
    return call->deferred;
}

bool call_use_mix(CommandCall *call, int index, Operation *operation)
{
    if (operation->material == NO_MATERIAL)
        text_copy(operation->note, sizeof operation->note, call->arguments[index]);
    return call_use_tool(call, operation);
}
