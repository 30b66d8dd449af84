// Completion, with the very list that the server sends.
#include "client/core/completion.h"
#include "server/commands/help.h"
#include "tests/support/test.h"

#include <stdio.h>

static const char *const players[] = {"Steward", "mason", "Mapper", "sparrow"};

static Completion complete_as(Role role, const char *line)
{
    Buffer list = {0};
    help_encode(role, &list);
    ck_assert(completion_check_commands(buffer_bytes(&list)));
    Completion completion =
        completion_find(&(Vocabulary){buffer_bytes(&list), players, COUNT_OF(players)}, line);
    ARRAY_FREE(&list);
    return completion;
}

static void assert_becomes(const char *line, Completion completion, const char *expected)
{
    char after[CHAT_SIZE];
    snprintf(after, sizeof after, "%.*s%s", (int)completion.start, line, completion.text);
    ck_assert_str_eq(completion.count ? after : line, expected);
}

static const struct {
    const char *line, *after, *list;
} cases[] = {
    {"/kic", "/kick ", "kick"},
    {"//FIL", "//fill ", "fill"},
    {"/rel", "/rel", "release reload"},
    {"/kick st", "/kick Steward ", "Steward"},
    {"/KICK   m", "/KICK   Ma", "Mapper mason"},
    {"/kick mason ask ste", "/kick mason ask Steward ", "Steward"},
    {"/tp spa", "/tp spa", "sparrow spawn"},
    {"/role mason o", "/role mason operator ", "operator"},
    {"/role o", "/role o", ""},
    {"/rollback mason si", "/rollback mason since=", "since="},
    {"/fill 0 0 0 ~ ~1 ~ wate", "/fill 0 0 0 ~ ~1 ~ water ", "water"},
    {"/fill wate", "/fill wate", ""},
    {"/fill 0 0 0 1 1 1 water wate", "/fill 0 0 0 1 1 1 water wate", ""},
    {"/help acc", "/help access ", "access"},
    {"/help ban", "/help ban ", "ban"},
    {"/nonsense st", "/nonsense st", ""},
    {"h\u00e9llo ste", "h\u00e9llo Steward ", "Steward"},
    {"wate", "wate", ""},
    {"", "", "Mapper mason sparrow Steward"},
};

TEST(a_word_is_completed_by_what_the_command_takes_there)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Completion completion = complete_as(ROLE_OPERATOR, cases[i].line);
        assert_becomes(cases[i].line, completion, cases[i].after);
        ck_assert_str_eq(completion.list, cases[i].list);
    }
}

TEST(only_the_commands_of_the_role_are_offered)
{
    ck_assert_uint_eq(complete_as(ROLE_BUILDER, "/fil").count, 1);
    ck_assert_uint_eq(complete_as(ROLE_BUILDER, "/kic").count, 0);
    ck_assert_uint_eq(complete_as(ROLE_VISITOR, "/fil").count, 0);
}

TEST(a_long_list_says_how_many_are_left_out)
{
    Completion completion = complete_as(ROLE_BUILDER, "/fill 0 0 0 1 1 1 ");
    size_t materials = 0, listed = 0;
    for (int id = 0; id <= UINT8_MAX; id++)
        materials += material_exists((Material)id);
    const char *rest = strstr(completion.list, " and ");
    ck_assert_ptr_nonnull(rest);
    for (const char *letter = completion.list; letter <= rest; letter++)
        listed += *letter == ' ';
    ck_assert_uint_eq(completion.count, materials);
    ck_assert_uint_eq(listed + strtoul(rest + strlen(" and "), NULL, 10), materials);
}

TEST(players_and_materials_complete_on_a_server_that_lists_no_commands)
{
    Vocabulary released = {.players = players, .player_count = COUNT_OF(players)};
    const char *fill = "/fill 0 0 0 1 1 1 wate", *kick = "/kick maso";
    assert_becomes(fill, completion_find(&released, fill), "/fill 0 0 0 1 1 1 water ");
    assert_becomes(kick, completion_find(&released, kick), "/kick mason ");
    ck_assert_uint_eq(completion_find(&released, "/maso").count, 0);
}

TEST(a_list_that_is_cut_short_or_has_escapes_is_refused)
{
    Buffer list = {0};
    wire_command(&(Wire){.out = &list}, &(CommandEntry){"who", "people", "", ""});
    ck_assert(!completion_check_commands((Bytes){list.items, list.count - 1}));
    wire_command(&(Wire){.out = &list}, &(CommandEntry){"\x1b[2J", "people", "", ""});
    ck_assert(!completion_check_commands(buffer_bytes(&list)));
    ARRAY_FREE(&list);
}
