// Commands about the world: going somewhere, changing it, and copying it.
#include "server/commands/call.h"

#include "common/parse.h"
#include "server/players/edits.h"
#include "server/players/motion.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define FARTHEST 1e8 // metres: far outside the world, but a safe integer

enum {
    AXES = 3,
};

// Three words, each a number, or with a leading '~' an offset from where a player stands.
static bool parse_place(const char *const *words, const Session *from, Point *place, Error *error)
{
    Point origin = from ? from->body.position : (Point){0};
    double values[AXES] = {origin.x, origin.y, origin.z};
    for (int axis = 0; axis < AXES; axis++) {
        const char *word = words[axis];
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

static bool parse_corner(CommandCall *call, int first, VoxelPos *voxel)
{
    Point place = {0};
    if (!parse_place(call->arguments + first, call->asker.session, &place, &call->error))
        return false;
    *voxel = voxel_of_point(place);
    return true;
}

static bool find_destination(CommandCall *call, const char *name, Point *place)
{
    bool to_spawn = strcasecmp(name, "spawn") == 0;
    const Session *other = to_spawn ? NULL : call_find_player(call, name);
    *place = other ? other->body.position : store_spawn(call->server->store).position;
    return other || to_spawn;
}

bool command_tp(CommandCall *call)
{
    bool names_traveller = call->count % 2 == 0;
    if (!names_traveller && !call->asker.session)
        return error_set(&call->error, "name the player to move: tp PLAYER X Y Z|OTHER|spawn");
    Session *traveller =
        names_traveller ? call_find_player(call, call->arguments[0]) : call->asker.session;
    if (!traveller)
        return false;
    const char *const *words = call->arguments + names_traveller;
    Point place;
    bool found = call->count < AXES ? find_destination(call, words[0], &place)
                                    : parse_place(words, traveller, &place, &call->error);
    if (!found || !motion_teleport(call->server, traveller, place, &call->error))
        return false;
    VoxelPos at = voxel_of_point(traveller->body.position);
    buffer_printf(&call->output, "moved %s to %d,%d,%d", traveller->record->name, at.x, at.y, at.z);
    return true;
}

// For a request to the store, whose result is then the answer. Zero if there is none to be had.
static uint64_t defer(CommandCall *call)
{
    uint64_t ticket = edits_take_ticket(call->asker, &call->error);
    call->deferred = ticket != 0;
    return ticket;
}

bool command_fill(CommandCall *call)
{
    const char *name = call->arguments[2 * AXES];
    VoxelPos first, second;
    Material material;
    if (!parse_corner(call, 0, &first) || !parse_corner(call, AXES, &second))
        return false;
    if (!material_from_name(name, &material))
        return error_set(&call->error, "there is no material called '%.40s'", name);
    call->deferred =
        edits_fill(call->server, call->asker, box_between(first, second), material, &call->error);
    return call->deferred;
}

bool command_undo(CommandCall *call)
{
    call->deferred = edits_undo(call->server, call->asker, &call->error);
    return call->deferred;
}

// A bare word is a player's name.
static bool add_condition(HistoryFilter *filter, const char *word, Error *error)
{
    char key[16];
    const char *equals = strchr(word, '=');
    if (!equals)
        return filter_set(filter, "player", word, time(NULL), error);
    snprintf(key, sizeof key, "%.*s", (int)(equals - word), word);
    return filter_set(filter, key, equals + 1, time(NULL), error);
}

bool command_rollback(CommandCall *call)
{
    HistoryFilter filter = filter_everything();
    bool dry_run = false;
    for (int i = 0; i < call->count; i++) {
        const char *word = call->arguments[i];
        // With dashes it must not pass for a name, or a rehearsal would be the real thing.
        if (strcasecmp(word + strspn(word, "-"), "dry-run") == 0)
            dry_run = true;
        else if (*word == '-' || (!strchr(word, '=') && i > 0))
            return call_misused(call);
        else if (!add_condition(&filter, word, &call->error))
            return false;
    }
    if (filter_is_everything(&filter) && !dry_run)
        return call_misused(call);
    uint64_t ticket = defer(call);
    if (ticket)
        store_rollback(call->server->store, ticket, call->author, &filter, dry_run);
    return call->deferred;
}

// An operator in the game need not have an account on the machine, so chat reaches no file but
// those put aside for it.
static bool find_import(CommandCall *call, char path[PATH_MAX])
{
    const char *file = call->arguments[0], *world = call->server->config.world;
    if (call->asker.session && strchr(file, '/'))
        return error_set(&call->error,
                         "from chat, name a file in the server's WORLD.imports folder");
    int length = call->asker.session ? snprintf(path, PATH_MAX, "%s.imports/%s", world, file)
                                     : snprintf(path, PATH_MAX, "%s", file);
    return length < PATH_MAX || error_set(&call->error, "the file's path is too long");
}

bool command_import(CommandCall *call)
{
    char path[PATH_MAX];
    VoxelPos at;
    if (call->count != 2 && call->count != 1 + AXES)
        return call_misused(call);
    bool placed = call->count == 2 ? parse_voxel(call->arguments[1], &at, &call->error)
                                   : parse_corner(call, 1, &at);
    uint64_t ticket = placed && find_import(call, path) ? defer(call) : 0;
    if (ticket)
        store_import(call->server->store, ticket, call->author, path, at);
    return call->deferred;
}

bool command_backup(CommandCall *call)
{
    if (call->count > 0 && call->asker.session)
        return error_set(&call->error,
                         "from chat, a backup goes to the backup folder: name no file");
    uint64_t ticket = defer(call);
    if (ticket)
        store_backup(call->server->store, ticket, call->count ? call->arguments[0] : NULL);
    return call->deferred;
}
