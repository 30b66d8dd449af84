// Commands that change the land, and that take changes back.
#include "server/commands/groups.h"

#include "server/formats/voxel_file.h"
#include "server/players/edits.h"
#include "server/players/tools.h"
#include "server/voxels/boxes.h"
#include "server/voxels/material_name.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static bool command_fill(CommandCall *call)
{
    VoxelPos first, second;
    Material material;
    if (!call_voxel(call, 0, &first) || !call_voxel(call, PLACE_WORDS, &second) ||
        !material_parse(call->arguments[call->count - 1], &material, &call->error))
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

static bool command_redo(CommandCall *call)
{
    call->deferred = tools_redo(call->server, call->asker, &call->error);
    return call->deferred;
}

static bool command_cancel(CommandCall *call)
{
    const char *author = call->count ? call->arguments[0] : call->author.name;
    if (strcasecmp(author, call->author.name) != 0 && asker_role(call->asker) != ROLE_OPERATOR)
        return error_set(&call->error, "only an operator may cancel another's work");
    if (store_cancel(call->server->store, author) == 0)
        return error_set(&call->error, "%.40s has nothing under way", author);
    buffer_printf(&call->output, "cancelling what is not yet saved");
    return true;
}

// A bare word is a player's name.
static bool add_condition(HistoryFilter *filter, const char *word, Slice slice, Error *error)
{
    char key[16];
    const char *equals = strchr(word, '=');
    if (!equals)
        return filter_set(filter, "player", word, slice, time(NULL), error);
    snprintf(key, sizeof key, "%.*s", (int)(equals - word), word);
    return filter_set(filter, key, equals + 1, slice, time(NULL), error);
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
        else if (!add_condition(&filter, word, call->author.slice, &call->error))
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

// Sets the author's slice to the one that the place is in.
static bool read_import_place(CommandCall *call, VoxelPos *at)
{
    if (call->count == 1 + PLACE_WORDS)
        return call_voxel(call, 1, at);
    Slice *slice = &call->author.slice;
    bool turned = call->count == 3;
    if (turned && strcasecmp(call->arguments[2], "turned") != 0)
        return call_misused(call);
    Voxel4 corner;
    if (!parse_voxel4(call->arguments[1], *slice, &corner, &call->error))
        return false;
    *slice = voxel4_slice(corner, turned || slice->turned);
    *at = voxel4_local(corner, slice->turned);
    return true;
}

// Takes a last argument of table=FILE, if there is one.
static bool take_block_table(CommandCall *call, const char **path)
{
    static const char key[] = "table=";
    const char *last = call->arguments[call->count - 1];
    *path = call->server->config.block_table;
    if (call->count == 1 || strncasecmp(last, key, strlen(key)) != 0)
        return call->count <= 1 + PLACE_WORDS || call_misused(call);
    *path = last + strlen(key);
    call->count--;
    return !call->asker.session ||
           error_set(&call->error, "from chat, the table is that of the block_table setting");
}

static bool command_import(CommandCall *call)
{
    char path[PATH_MAX];
    VoxelFile file = {.path = path};
    if (!take_block_table(call, &file.block_table) || !find_import(call, path))
        return false;
    if (call->count == 1) {
        file.at = whole_world().min;
        call->deferred = tools_load(call->server, call->asker, voxel_file_read, file, &call->error);
        return call->deferred;
    }
    uint64_t ticket = read_import_place(call, &file.at) ? call_defer(call) : 0;
    if (ticket)
        store_import(call->server->store, ticket, call->author, voxel_file_read, file);
    return call->deferred;
}

static const Command commands[] = {
    {"fill", "X0 Y0 Z0 X1 Y1 Z1 MATERIAL", "nnnnnnm", ROLE_BUILDER, command_fill,
     "fill a box; ~N is N from where you stand"},
    {"undo", "", "", ROLE_BUILDER, command_undo, "take back your last edit"},
    {"redo", "", "", ROLE_BUILDER, command_redo, "take back your last undo"},
    {"cancel", "[PLAYER]", "|p", ROLE_BUILDER, command_cancel, "stop an edit that is taking long"},
    {"rollback", "[player=NAME] [since=TIME] [box=X0,Y0,Z0,X1,Y1,Z1] [edit=ID] [dry-run]", "P|kkkk",
     ROLE_OPERATOR, command_rollback, "take edits back"},
    {"import", "FILE [X,Y,Z[,W] [turned]] [table=FILE]", "f|nnnn", ROLE_OPERATOR, command_import,
     "place a file, or put it on the clipboard"},
    {0},
};

const CommandGroup build_commands = {"build", commands};
