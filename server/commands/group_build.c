// Commands that change the land, and that take changes back.
#include "server/commands/groups.h"

#include "server/formats/vox/vox.h"
#include "server/players/edits.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static bool command_fill(CommandCall *call)
{
    VoxelPos first, second;
    Material material;
    if (!call_voxel(call, 0, &first) || !call_voxel(call, PLACE_WORDS, &second) ||
        !call_material(call, 2 * PLACE_WORDS, &material))
        return false;
    call->deferred =
        edits_fill(call->server, call->asker, box_between(first, second), material, &call->error);
    return call->deferred;
}

static bool command_undo(CommandCall *call)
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

static bool command_rollback(CommandCall *call)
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
    uint64_t ticket = call_defer(call);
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

static bool command_import(CommandCall *call)
{
    char path[PATH_MAX];
    VoxelPos at;
    if (call->count != 2 && call->count != 1 + PLACE_WORDS)
        return call_misused(call);
    bool placed = call->count == 2 ? parse_voxel(call->arguments[1], &at, &call->error)
                                   : call_voxel(call, 1, &at);
    uint64_t ticket = placed && find_import(call, path) ? call_defer(call) : 0;
    if (ticket)
        store_import(call->server->store, ticket, call->author, vox_read_file, path, at);
    return call->deferred;
}

static const Command commands[] = {
    {"fill", "X0 Y0 Z0 X1 Y1 Z1 MATERIAL", "nnnnnnm", ROLE_BUILDER, command_fill,
     "fill a box; ~N is N from where you stand"},
    {"undo", "", "", ROLE_BUILDER, command_undo, "take back your last edit"},
    {"rollback", "[player=NAME] [since=TIME] [box=X0,Y0,Z0,X1,Y1,Z1] [edit=ID] [dry-run]", "P|kkkk",
     ROLE_OPERATOR, command_rollback, "take edits back"},
    {"import", "FILE.vox X,Y,Z", "fn|nn", ROLE_OPERATOR, command_import,
     "place a MagicaVoxel scene"},
    {0},
};

const CommandGroup build_commands = {"build", commands};
