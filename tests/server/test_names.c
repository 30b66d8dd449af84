// The names that people script against, from tests/fixtures/names-*.txt. Each must still exist.
#include "common/paths.h"
#include "server/commands/words.h"
#include "server/frontends/metrics.h"
#include "server/loop.h"
#include "tests/support/fixture.h"
#include "tests/support/process.h"
#include "tests/support/real_land.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <stdio.h>

static Outcome outcome;

// `where` is what stands between the line's kind and its colon.
typedef void NameCheck(const Words *where, const Words *names);

// Calls back for each line of a kind, of which there must be some.
static void check_lines(const char *kind, NameCheck *check)
{
    Buffer file = {0};
    Error error;
    fixture_read_all("names", &file);
    size_t length = strlen(kind);
    int checked = 0;
    for (char *rest = (char *)file.items, *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, kind, length) != 0)
            continue;
        Words where, names;
        ck_assert(words_split(strsep(&line, ":") + length, &where, &error));
        ck_assert(line && words_split(line, &names, &error));
        check(&where, &names);
        checked += names.count;
    }
    ck_assert_int_gt(checked, 0);
    ARRAY_FREE(&file);
}

// Each name must be in the text, after `before` and followed by one of the characters of `after`.
static void assert_all_in(const char *text, const char *before, const Words *names,
                          const char *after)
{
    for (int i = 0; i < names->count; i++) {
        bool found = false;
        for (const char *last = after; *last && !found; last++) {
            char wanted[128];
            snprintf(wanted, sizeof wanted, "%s%s%c", before, names->items[i], *last);
            found = strstr(text, wanted);
        }
        ck_assert_msg(found, "the released name %s is gone", names->items[i]);
    }
}

// Runs a built program, with the words that follow its name and then `more`.
static const char *run(const Words *command, const char *const *more)
{
    char program[PATH_MAX];
    snprintf(program, sizeof program, PROGRAM("%s"), command->items[0]);
    const char *argv[MAX_WORDS] = {program};
    int count = 1;
    for (; count < command->count; count++)
        argv[count] = command->items[count];
    while (*more)
        argv[count++] = *more++;
    process_run(argv, NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    return outcome.out;
}

// A program's help is made from the tables that parse its flags, settings and commands.
static void check_help(const Words *command, const Words *names)
{
    assert_all_in(run(command, ARGS("--help")), "\n  ", names, " :");
}

static void check_settings(const Words *command, const Words *names)
{
    Buffer text = {0};
    buffer_printf(&text, "\n%s", run(command, ARGS("--print-config")));
    assert_all_in((const char *)text.items, "\n", names, " ");
    ARRAY_FREE(&text);
}

TEST(flags_commands_and_settings)
{
    check_lines("flags", check_help);
    check_lines("commands", check_help);
    check_lines("settings", check_settings);
}

static void check_json(const Words *command, const Words *names)
{
    assert_all_in(run(command, ARGS(SAVE_PATH, "--json")), "\"", names, "\"");
}

static void check_columns(const Words *table, const Words *names)
{
    const char *name = table->items[0];
    for (int i = 0; i < names->count; i++)
        ck_assert_int_eq(
            count_edits(SAVE_PATH, "EXISTS (SELECT %s.%s FROM %s)", name, names->items[i], name),
            1);
}

static void check_keys(const Words *where, const Words *names)
{
    (void)where;
    for (int i = 0; i < names->count; i++) {
        char sql[128];
        snprintf(sql, sizeof sql, "SELECT count(*) FROM world WHERE key = '%s'", names->items[i]);
        ck_assert_msg(sql_number(SAVE_PATH, sql) == 1, "the key %s is gone", names->items[i]);
    }
}

TEST(json_fields_and_sql_columns)
{
    // One edit of one voxel at w = 0, and a row in every table.
    Author away = {"builder", 0, {false, 1}};
    VoxelBox voxel = {{0, SKY, 0}, {0, SKY, 0}};
    Saved *saved = saved_open();
    saved_set(saved, "builder", voxel.min, MATERIAL_BRICK);
    store_fill(saved->store, 0, away, voxel, MATERIAL_GOLD);
    ck_assert(saved_wait(saved));
    store_put_player(saved->store, &(PlayerRecord){.name = "builder", .slice = away.slice});
    store_put_claim(saved->store, &(Claim){1, "builder", .box = box4_of(away.slice, voxel)});
    saved_close(saved);
    check_lines("json", check_json);
    check_lines("columns", check_columns);
    check_lines("keys", check_keys);
}

TEST(those_of_real_land)
{
    island_copy(SAVE_PATH);
    check_lines("imported json", check_json);
    check_lines("imported columns", check_columns);
    check_lines("imported keys", check_keys);
}

static Buffer metrics;

static void check_metrics(const Words *where, const Words *names)
{
    (void)where;
    assert_all_in((const char *)metrics.items, "\nfarfield_", names, " =");
}

TEST(metric_names_and_labels)
{
    static Config config;
    Error error;
    settings_reset(&config_table, &config);
    config.port = 0;
    config.seed[0] = '1';
    Server *server = server_open(&config, &error);
    ck_assert_msg(server, "%s", error.message);
    metrics_write(server, &metrics);
    check_lines("metrics", check_metrics);
    ck_assert(server_close(server, &error));
}

static void check_materials(const Words *first_id, const Words *names)
{
    long first = strtol(first_id->items[0], NULL, 10);
    for (int i = 0; i < names->count; i++)
        ck_assert_str_eq(material_info((Material)(first + i))->name, names->items[i]);
}

static void check_roles(const Words *where, const Words *names)
{
    (void)where;
    for (int i = 0; i < names->count; i++)
        ck_assert_str_eq(role_names[i], names->items[i]);
}

TEST(materials_and_roles_with_their_numbers)
{
    check_lines("materials", check_materials);
    check_lines("roles", check_roles);
}
