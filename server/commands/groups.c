#include "server/commands/groups.h"

#include "common/parse.h"

#include <string.h>

const CommandGroup *const command_groups[] = {
    &build_commands,
    &select_commands,
    &shape_commands,
    &clipboard_commands,
    &brush_commands,
    &property_commands,
    &world_commands,
    &people_commands,
    &access_commands,
    &server_commands,
    NULL,
};

const CommandGroup *groups_find(const char *name)
{
    GROUPS_EACH (group) {
        if (strcasecmp((*group)->name, name) == 0)
            return *group;
    }
    return NULL;
}

const Command *groups_find_command(const char *name, Error *error)
{
    name += MIN(strspn(name, "/"), strlen("//"));
    Suggestion suggestion = {.typed = name};
    GROUPS_EACH (group) {
        COMMANDS_EACH (command, *group) {
            if (strcasecmp(command->name, name) == 0)
                return command;
            suggestion_offer(&suggestion, command->name);
        }
    }
    error_set(error, "there is no command '%.40s'; the nearest is '%s', and 'help' lists them all",
              name, suggestion.nearest);
    return NULL;
}
