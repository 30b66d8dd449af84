#include "server/frontends/ctl_main.h"

#include "common/cli.h"
#include "server/commands/commands.h"
#include "server/commands/help.h"
#include "server/frontends/ctl.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MODE_WORLD_NAMED = 1 << 0,
};

static int send_words(Cli *cli, const char *world)
{
    Buffer path = {0}, output = {0};
    char folder[PATH_MAX];
    // Or `ctl ban --help` would ban that name.
    if (cli->word_count == 2 && strcmp(cli->words[1], "--help") == 0) {
        cli->words[1] = cli->words[0];
        cli->words[0] = "help";
    }
    if (cli->word_count > 1 && commands_takes_file(cli->words[0]) && cli->words[1][0] != '/' &&
        getcwd(folder, sizeof folder)) {
        buffer_printf(&path, "%s/%s", folder, cli->words[1]);
        cli->words[1] = (const char *)path.items;
    }
    Error error;
    bool ok = ctl_send(world, cli->word_count, cli->words, &output, &error) == CTL_OK;
    if (output.count > 0)
        puts((const char *)output.items);
    ARRAY_FREE(&path);
    ARRAY_FREE(&output);
    return ok ? EXIT_SUCCESS : cli_failure(cli, &error);
}

// The world is the one that a server would choose, given the same file and environment.
static bool find_world(const char *config_path, Config *config, Error *error)
{
    settings_reset(&config_table, config);
    return (!config_path || settings_read_file(&config_table, config, config_path, error)) &&
           settings_read_environment(&config_table, config, error);
}

int ctl_main(int argc, char **argv)
{
    const char *world = NULL, *config_path = NULL;
    Buffer epilogue = {0};
    buffer_printf(&epilogue, "Commands:\n");
    help_list_all(ROLE_OPERATOR, "  ", &epilogue);
    CliSpec spec = {
        .program = "farfield-server ctl",
        .usage = "COMMAND...",
        .about = "Runs one command on the server of a world. Only the server's user and root may.",
        .epilogue = (const char *)epilogue.items,
        .flags =
            (CliFlag[]){{"world", "FILE", "the server's world (default: world.db)", .text = &world},
                        {"config", "FILE", "the server's settings, if they name the world",
                         .text = &config_path, .unused_in = MODE_WORLD_NAMED},
                        {0}},
        .min_words = 1,
        .max_words = MAX_WORDS,
        .words_end_flags = true,
    };
    Cli cli;
    Config config;
    Error error;
    int status;
    bool parsed = cli_parse(&cli, &spec, argc, argv);
    if (parsed && world)
        cli_enter_mode(&cli, MODE_WORLD_NAMED, "with --world");
    if (!parsed)
        status = cli.exit_code;
    else if (!world && !find_world(config_path, &config, &error))
        status = cli_failure(&cli, &error);
    else
        status = send_words(&cli, world ? world : config.world);
    ARRAY_FREE(&epilogue);
    return status;
}
