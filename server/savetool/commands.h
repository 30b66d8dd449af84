// The commands of farfield-save, and what they share. Each takes its own arguments and returns the
// exit code. All of it belongs to the main thread.
#pragma once

#include "common/cli.h"
#include "server/savetool/progress_bar.h"
#include "server/store/filter.h"
#include "server/store/savefile.h"

int save_tool_info(int argc, char **argv);
int save_tool_check(int argc, char **argv);
int save_tool_backup(int argc, char **argv);
int save_tool_rename(int argc, char **argv);
int save_tool_map(int argc, char **argv);
int save_tool_import(int argc, char **argv);
int save_tool_export(int argc, char **argv);
int save_tool_history(int argc, char **argv);
int save_tool_rollback(int argc, char **argv);
int save_tool_salvage(int argc, char **argv);

// Sets how high the world is, which places and filters are read against. A file that cannot be
// opened is left for the command itself to report.
void tool_learn_height(const char *path);
// Opens a world as it is at this moment: later commits are not seen. Close it in any case.
bool tool_open_snapshot(SaveFile *save, const char *path, Error *error);
// The same for a command that will write `output`. It fails if that would destroy a database, a key
// or a file that goes with the world, as it would if two words were swapped.
bool tool_open_for_output(SaveFile *save, const char *path, const char *output, Error *error);
int tool_exit_code(const Cli *cli, bool ok, const Error *error);

// The conditions on the history, as they were typed.
typedef struct {
    const char *player, *box, *since, *edit;
} FilterFlags;

// clang-format off
#define FILTER_FLAGS(flags)                                                                  \
    {"player", "NAME", "only this player's edits", .text = &(flags)->player},                \
    {"box", "X0,Y0,Z0,X1,Y1,Z1", "only inside this box; at w = 0, unless each corner has a W",\
     .text = &(flags)->box},             \
    {"since", "TIME", "an age (30m, 2h, 7d), a UTC date (2026-05-01T18:30) or Unix seconds", \
     .text = &(flags)->since},                                                               \
    {"edit", "ID", "only the edit with this number in the history", .text = &(flags)->edit}
// clang-format on

bool tool_read_filter(const FilterFlags *flags, HistoryFilter *filter, Error *error);
