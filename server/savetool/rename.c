// farfield-save rename
#include "server/store/rename.h"
#include "server/savetool/commands.h"

#include <stdio.h>

int save_tool_rename(int argc, char **argv)
{
    CliSpec spec = {
        .program = "farfield-save rename",
        .usage = "WORLD NAME",
        .about =
            "Gives a world that is not in use another file name, in the same folder. Its key,\n"
            "bans, backups and other files go with it.",
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    Error error;
    bool ok = world_file_rename(cli.words[0], cli.words[1], &error);
    if (ok)
        printf("renamed to %s\n", cli.words[1]);
    return tool_exit_code(&cli, ok, &error);
}
