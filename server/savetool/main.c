// farfield-save: looks into, copies, mends and changes saved worlds.
#include "server/savetool/commands.h"

#include <signal.h>
#include <stdio.h>

static const CliCommand commands[] = {
    {"info", "show a world's seed, versions and counts", save_tool_info},
    {"check", "look for damage", save_tool_check},
    {"backup", "copy a world, even while it is in use", save_tool_backup},
    {"rename", "rename a world and the files that go with it", save_tool_rename},
    {"map", "draw a shaded map as a PNG", save_tool_map},
    {"import", "place a schematic or a MagicaVoxel file in a world", save_tool_import},
    {"export", "write a box as a schematic or a MagicaVoxel file", save_tool_export},
    {"history", "list who changed what and when", save_tool_history},
    {"rollback", "take edits back, keeping what others built since", save_tool_rollback},
    {"salvage", "copy all that is readable from a damaged world", save_tool_salvage},
    {0},
};

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); // reported like a full disk
    int status = cli_run_command(
        "farfield-save", "Works on saved Farfield worlds, whether or not a server is running.",
        commands, argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("farfield-save: standard output");
        return EXIT_FAILURE;
    }
    return status;
}
