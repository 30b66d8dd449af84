// farfield-save backup
#include "server/savetool/commands.h"

#include <stdio.h>

int save_tool_backup(int argc, char **argv)
{
    CliSpec spec = {
        .program = "farfield-save backup",
        .usage = "WORLD COPY",
        .about = "Copies a world into one new file, with every edit confirmed so far. A running\n"
                 "server carries on meanwhile.",
        .min_words = 2,
        .max_words = 2,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    Error error;
    ProgressBar bar = progress_bar_start("copying");
    bool ok = backup_copy(cli.words[0], cli.words[1], progress_bar_progress(&bar), &error);
    progress_bar_end(&bar);
    if (ok)
        printf("backed up to %s\n", cli.words[1]);
    return tool_exit_code(&cli, ok, &error);
}
