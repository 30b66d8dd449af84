// farfield-save import and rollback. A world has one writer, so they go through its server if one
// is running, and otherwise open the store as a server would.
#include "server/formats/voxel_file.h"
#include "server/frontends/ctl.h"
#include "server/savetool/commands.h"
#include "server/store/store.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

enum {
    PROGRESS_MS = 100,
    MAX_WORDS = 8,
};

// An import if it has a file, and otherwise a rollback.
typedef struct {
    const char *world;
    const char *file;
    const char *block_table; // may be NULL
    Voxel4 at;
    bool turned;
    HistoryFilter filter;
    bool dry_run;
} Change;

static bool await_result(Store *store, const Wakeup *wakeup, Error *error)
{
    ProgressBar bar = progress_bar_start("preparing");
    StoreResult *result;
    while (!(result = store_next_result(store))) {
        poll(&(struct pollfd){wakeup->fd, POLLIN, 0}, 1, PROGRESS_MS);
        wakeup_clear(wakeup);
        progress_bar_update(&bar, MAX(store_progress(store, 0), 0));
    }
    progress_bar_end(&bar);
    bool ok = result->ok;
    if (ok)
        puts(result->report);
    else
        *error = result->error;
    store_result_free(result);
    return ok;
}

static bool change_directly(const Change *change, Error *error)
{
    Wakeup wakeup;
    if (!wakeup_open(&wakeup, error))
        return false;
    Store *store = store_open(
        &(StoreDesc){.path = change->world, .must_exist = true, .on_result = &wakeup}, error);
    Author author = {.name = "(farfield-save)", // which is no valid name
                     .slice = voxel4_slice(change->at, change->turned)};
    if (store && change->file)
        store_import(store, 0, author, voxel_file_read,
                     (VoxelFile){change->file, change->block_table,
                                 voxel4_local(change->at, change->turned)});
    else if (store)
        store_rollback(store, 0, author, &change->filter, change->dry_run);
    bool ok = store && await_result(store, &wakeup, error);
    ok = store_close(store, error) && ok;
    wakeup_close(&wakeup);
    return ok;
}

static bool send_command(const char *world, int count, const char *const *words, Error *error)
{
    Buffer output = {0};
    CtlResult result = ctl_send(world, count, words, &output, error);
    if (result == CTL_OK && output.count > 0)
        printf("%s%s", (char *)output.items, output.items[output.count - 1] == '\n' ? "" : "\n");
    ARRAY_FREE(&output);
    if (result == CTL_NO_SERVER)
        error_set(error,
                  "%s is in use, but no server answers for it: name the world as its server "
                  "does, or stop that server, and try again",
                  world);
    return result == CTL_OK;
}

static bool import_through_server(const Change *change, Error *error)
{
    char file[PATH_MAX];
    if (!realpath(change->file, file))
        return error_set(error, "%s: %s", change->file, strerror(errno));
    PlaceText at = voxel4_text(change->at);
    const char *words[MAX_WORDS] = {"import", file, at.text};
    int count = 3;
    if (change->turned)
        words[count++] = "turned";
    char table[sizeof "table=" + PATH_MAX] = "table=";
    if (change->block_table) {
        if (!realpath(change->block_table, table + strlen(table)))
            return error_set(error, "%s: %s", change->block_table, strerror(errno));
        words[count++] = table;
    }
    return send_command(change->world, count, words, error);
}

static bool roll_back_through_server(const Change *change, Error *error)
{
    char conditions[FILTER_TEXT_SIZE];
    filter_describe(&change->filter, conditions, sizeof conditions);
    const char *words[MAX_WORDS] = {"rollback"};
    int count = 1;
    for (char *rest = *conditions ? conditions : NULL; rest;)
        words[count++] = strsep(&rest, " ");
    if (change->dry_run)
        words[count++] = "dry-run";
    return send_command(change->world, count, words, error);
}

static int make_change(const Cli *cli, const Change *change)
{
    Error error;
    bool ok;
    if (!save_in_use(change->world))
        ok = change_directly(change, &error);
    else if (change->file)
        ok = import_through_server(change, &error);
    else
        ok = roll_back_through_server(change, &error);
    return tool_exit_code(cli, ok, &error);
}

int save_tool_import(int argc, char **argv)
{
    const char *at = NULL;
    Change change = {0};
    CliSpec spec = {
        .program = "farfield-save import",
        .usage = "WORLD FILE --at X,Y,Z",
        .about =
            "Places a .schem, .schematic, .litematic, .mts or .vox file in a world, as one edit\n"
            "that can be rolled back. Empty space in it leaves the world as it is.",
        .flags =
            (CliFlag[]){{"at", "X,Y,Z[,W]", "the lowest corner of what is placed", .text = &at},
                        {"turned", NULL, "lay the file's x along w", .on = &change.turned},
                        {"block-table", "FILE",
                         "BLOCK = MATERIAL lines that override what blocks become",
                         .text = &change.block_table},
                        {0}},
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    tool_learn_height(cli.words[0]);
    change.world = cli.words[0];
    change.file = cli.words[1];
    Error error;
    if (!at)
        return cli_usage_error(&cli, "say where with --at X,Y,Z");
    if (!parse_voxel4(at, SLICE_HOME, &change.at, &error))
        return cli_usage_error(&cli, "--at: %s", error.message);
    return make_change(&cli, &change);
}

int save_tool_rollback(int argc, char **argv)
{
    FilterFlags flags = {0};
    Change change = {0};
    CliSpec spec = {
        .program = "farfield-save rollback",
        .usage = "WORLD",
        .about =
            "Takes back the edits that meet every condition given, and keeps what others have\n"
            "changed since. It is one edit in the history, and can itself be rolled back.",
        .flags = (CliFlag[]){FILTER_FLAGS(&flags),
                             {"dry-run", NULL, "only count the voxels", .on = &change.dry_run},
                             {0}},
        .min_words = 1,
        .max_words = 1,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    tool_learn_height(cli.words[0]);
    change.world = cli.words[0];
    Error error;
    if (!tool_read_filter(&flags, &change.filter, &error))
        return cli_usage_error(&cli, "%s", error.message);
    if (filter_is_everything(&change.filter) && !change.dry_run)
        return cli_usage_error(&cli,
                               "say what to take back with --player, --box, --since or --edit");
    return make_change(&cli, &change);
}
