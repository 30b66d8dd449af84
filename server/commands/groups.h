// All the commands, in their groups. Each group has a file of its own, group_NAME.c.
#pragma once

#include "server/commands/call.h"

extern const CommandGroup build_commands, select_commands, shape_commands, clipboard_commands,
    brush_commands, property_commands, world_commands, people_commands, access_commands,
    server_commands;

// In the order in which `help` lists them, and ending in NULL.
extern const CommandGroup *const command_groups[];

#define GROUPS_EACH(group) for (const CommandGroup *const *group = command_groups; *group; group++)
#define COMMANDS_EACH(command, group) \
    for (const Command *command = (group)->commands; command->name; command++)

// Both take a name in any letter case. A command's may follow a slash, or WorldEdit's two.
const CommandGroup *groups_find(const char *name);
const Command *groups_find_command(const char *name, Error *error);
