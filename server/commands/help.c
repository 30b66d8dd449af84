#include "server/commands/help.h"

#include "common/text.h"
#include "server/commands/groups.h"

#include <string.h>

#define GROUP_GAP ";  "

enum {
    CHAT_COLUMNS = 72,
};

static void explain(const Command *command, const char *prefix, Buffer *text)
{
    buffer_printf(text, "%s%s%s%s: %s\n", prefix, command->name, *command->usage ? " " : "",
                  command->usage, command->help);
}

static void explain_group(const CommandGroup *group, Role role, const char *prefix, Buffer *text)
{
    COMMANDS_EACH (command, group) {
        if (command->role <= role)
            explain(command, prefix, text);
    }
}

void help_list_all(Role role, const char *prefix, Buffer *text)
{
    GROUPS_EACH (group)
        explain_group(*group, role, prefix, text);
}

void help_encode(Role role, Buffer *list)
{
    Wire wire = wire_writer(list);
    GROUPS_EACH (group) {
        COMMANDS_EACH (command, *group) {
            if (command->role > role)
                continue;
            CommandEntry entry;
            text_copy(entry.name, sizeof entry.name, command->name);
            text_copy(entry.group, sizeof entry.group, (*group)->name);
            text_copy(entry.usage, sizeof entry.usage, command->usage);
            text_copy(entry.kinds, sizeof entry.kinds, command->kinds);
            wire_command(&wire, &entry);
        }
    }
}

// Short groups share a line, so that all of them fit in the chat.
static void list_groups(Role role, Buffer *text)
{
    Buffer words = {0};
    size_t line_start = 0;
    GROUPS_EACH (group) {
        words.count = 0;
        COMMANDS_EACH (command, *group) {
            if (command->role <= role)
                buffer_printf(&words, " /%s", command->name);
        }
        if (words.count == 0)
            continue;
        size_t width =
            text->count - line_start + strlen(GROUP_GAP) + strlen((*group)->name) + words.count;
        if (text->count > 0)
            buffer_printf(text, "%s", width < CHAT_COLUMNS ? GROUP_GAP : "\n");
        line_start = width < CHAT_COLUMNS ? line_start : text->count;
        buffer_printf(text, "%s:%s", (*group)->name, (const char *)words.items);
    }
    buffer_printf(text, "\n/help GROUP and /help COMMAND tell more");
    ARRAY_FREE(&words);
}

static bool explain_topic(CommandCall *call, const char *topic)
{
    const CommandGroup *group = groups_find(topic);
    if (group) {
        explain_group(group, asker_role(call->asker), call_prefix(call), &call->output);
        return call->output.count > 0 ||
               error_set(&call->error, "a %s may use no command of the group '%s'",
                         role_names[asker_role(call->asker)], group->name);
    }
    const Command *command = groups_find_command(topic, &call->error);
    if (command)
        explain(command, call_prefix(call), &call->output);
    return command != NULL;
}

bool help_answer(CommandCall *call)
{
    if (call->count > 0)
        return explain_topic(call, call->arguments[0]);
    if (call->asker.session)
        list_groups(asker_role(call->asker), &call->output);
    else
        help_list_all(asker_role(call->asker), call_prefix(call), &call->output);
    return true;
}
