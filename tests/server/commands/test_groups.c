// The rules that every row of the commands' tables must keep.
#include "server/commands/groups.h"
#include "server/commands/help.h"
#include "tests/support/test.h"

enum {
    CHAT_LINES = 10,
    CHAT_COLUMNS = 72, // that a line of the chat holds, of ordinary text
};

static int lines_of_help(const char *topic)
{
    Session player = {.role = ROLE_OPERATOR};
    CommandCall call = {.asker = {&player, 1}, .arguments = &topic, .count = topic != NULL};
    ck_assert_msg(help_answer(&call), "%s", call.error.message);
    int lines = 0;
    for (char *rest = (char *)call.output.items, *line; (line = strsep(&rest, "\n"));)
        lines += (int)(strlen(line) + CHAT_COLUMNS - 1) / CHAT_COLUMNS;
    ARRAY_FREE(&call.output);
    return lines;
}

TEST(every_page_of_help_fits_the_chat)
{
    ck_assert_int_le(lines_of_help(NULL), CHAT_LINES);
    GROUPS_EACH (group)
        ck_assert_int_le(lines_of_help((*group)->name), CHAT_LINES);
}

TEST(every_name_leads_to_its_own_command_with_any_slashes)
{
    GROUPS_EACH (group) {
        COMMANDS_EACH (command, *group) {
            Buffer name = {0};
            buffer_printf(&name, "//%s", command->name);
            for (int i = 0; i <= 2; i++)
                ck_assert_ptr_eq(groups_find_command((char *)name.items + i, &(Error){0}), command);
            ck_assert_ptr_null(groups_find(command->name));
            ARRAY_FREE(&name);
        }
    }
}

TEST(every_row_reaches_clients_whole)
{
    Buffer bytes = {0};
    help_encode(ROLE_OPERATOR, &bytes);
    Wire list = wire_reader(buffer_bytes(&bytes));
    GROUPS_EACH (group) {
        COMMANDS_EACH (command, *group) {
            CommandEntry entry;
            wire_command(&list, &entry);
            ck_assert_str_eq(entry.name, command->name);
            ck_assert_str_eq(entry.group, (*group)->name);
            ck_assert_str_eq(entry.usage, command->usage);
            ck_assert_str_eq(entry.kinds, command->kinds);
        }
    }
    ck_assert(!list.failed && !wire_has_more(&list));
    ARRAY_FREE(&bytes);
}
