// Holds the game and the bot to the names that they were released with.
#include "client/launcher/launch.h"
#include "common/text.h"
#include "tests/support/bot.h"
#include "tests/support/fixture.h"
#include "tests/support/real_land.h"
#include "tests/support/test.h"

enum {
    MOST_WORDS = 16,
};

typedef struct {
    char example[KIB];
    char fields[KIB];
} Promise;

static ARRAY(Promise) promises;
static Outcome outcome;

static void read_promises(const char *kind)
{
    Buffer file = {0};
    fixture_read_all("client-interface", &file);
    promises.count = 0;
    char *rest = (char *)file.items;
    for (char *line; (line = strsep(&rest, "\n"));) {
        Promise promise = {0};
        char *arrow = strstr(line, " -> ");
        if (arrow) {
            text_copy(promise.fields, sizeof promise.fields, arrow + strlen(" -> "));
            *arrow = '\0';
        }
        if (strcmp(strsep(&line, " "), kind) != 0)
            continue;
        text_copy(promise.example, sizeof promise.example, line ? line : "");
        ARRAY_PUSH(&promises, promise);
    }
    ARRAY_FREE(&file);
    ck_assert_msg(promises.count > 0, "the fixture has no line of kind %s", kind);
}

// The words of `text`, which it cuts up, after those of `first`. Returns how many there are.
static int split(const char *const *first, char *text, const char *words[MOST_WORDS])
{
    int count = 0;
    while (*first)
        words[count++] = *first++;
    while ((words[count] = strsep(&text, " ")))
        ck_assert_int_lt(++count, MOST_WORDS);
    return count;
}

static bool is_of_type(const char *value, const char *type)
{
    static const char *const first_characters[][2] = {
        {"number", "-0123456789"}, {"string", "\""}, {"list", "["},
        {"boolean", "tf"},         {"true", "t"},    {"false", "f"},
    };
    for (size_t i = 0; i < COUNT_OF(first_characters); i++)
        if (strcmp(type, first_characters[i][0]) == 0)
            return *value && strchr(first_characters[i][1], *value);
    return false;
}

static void assert_fields(const char *json, char *fields)
{
    for (char *type; (type = strsep(&fields, " "));) {
        char label[128];
        snprintf(label, sizeof label, "\"%s\":", strsep(&type, ":"));
        const char *field = strstr(json, label);
        ck_assert_msg(field && is_of_type(field + strlen(label), type), "no %s %s in %.1500s",
                      label, type, json);
    }
}

static void write_path(void)
{
    static const char text[] = "# a comment\nover ground\n0, 0, 0, 2, 0, 0\n0.1, 1, 0, 2, 5, -5\n";
    ck_assert(
        file_write("path.txt", (Bytes){(const uint8_t *)text, strlen(text)}, 0600, &(Error){0}));
}

TEST(the_game_takes_every_released_flag)
{
    static Launch launch;
    write_path();
    ck_assert(freopen("help.txt", "w", stdout));
    read_promises("game-flags");
    ARRAY_EACH (promise, &promises) {
        const char *words[MOST_WORDS];
        int count = split(ARGS("farfield"), promise->example, words);
        int exit_code = EXIT_SUCCESS;
        launch_parse(&launch, count, (char **)words, &exit_code);
        ck_assert_msg(exit_code == EXIT_SUCCESS, "%s %s is refused", words[1], words[count - 1]);
        launch_free(&launch);
    }
}

TEST(the_bot_takes_every_released_flag)
{
    read_promises("bot-flags");
    ARRAY_EACH (promise, &promises) {
        const char *words[MOST_WORDS];
        split(ARGS(PROGRAM("farfield-bot"), "localhost", "--print-config"), promise->example,
              words);
        process_run(words, NULL, &outcome);
        ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
    }
}

TEST_LOOP(a_file_with_every_released_setting_is_read_and_printed_back, 2)
{
    read_promises(_i ? "bot-setting" : "game-setting");
    Buffer file = {0};
    ARRAY_EACH (promise, &promises)
        buffer_printf(&file, "%s\n", promise->example);
    ck_assert(file_write("all.ini", buffer_bytes(&file), 0600, &(Error){0}));
    ARRAY_FREE(&file);

    process_run(ARGS(_i ? PROGRAM("farfield-bot") : PROGRAM("farfield"), "localhost",
                     "--config=all.ini", "--print-config"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
    ARRAY_EACH (promise, &promises)
        ASSERT_CONTAINS(outcome.out, promise->example);
}

static void assert_answers(Process *bot, const char *kind)
{
    read_promises(kind);
    ARRAY_EACH (promise, &promises)
        assert_fields(bot_try(bot, "%s", promise->example), promise->fields);
}

TEST(every_released_command_answers_with_its_fields)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    Process *neighbour = bot_start(server.address, "neighbour", ARGS("--reach=64"));
    Process *bot = bot_start(server.address, "mason", ARGS("--reach=64"));
    bot_do(neighbour, "tp 4 2001 4");
    bot_do(bot, "tp 0 2001 0");
    while (!strstr(bot_do(bot, "players"), "neighbour"))
        bot_do(bot, "sleep 0.02");

    assert_answers(bot, "bot-command");
    ck_assert_int_eq(process_finish(bot, 0), 1); // one of them is there to fail
    ck_assert_int_eq(process_finish(neighbour, 0), 0);
    test_server_stop(&server);
}

TEST(commands_on_real_land_answer_with_their_fields)
{
    island_copy("island.db");
    TestServer server = test_server_start(ARGS("--world", "island.db"));
    Process *bot = bot_start(server.address, "climber", ARGS("--reach=64"));
    assert_answers(bot, "real-land-command");
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
}

TEST(a_swarms_summary_has_the_released_fields)
{
    TestServer server = test_server_start(ARGS("--set=max_players=1"));
    read_promises("swarm");
    ARRAY_EACH (promise, &promises) {
        const char *words[MOST_WORDS];
        split(ARGS(PROGRAM("farfield-bot"), server.address, "--reach=64"), promise->example, words);
        process_run(words, NULL, &outcome);
        assert_fields(outcome.out, promise->fields);
    }
    test_server_stop(&server);
}

// Runs a short benchmark with one more flag.
static void assert_bench_fields(const char *flag, const char *kind)
{
    write_path();
    process_run(ARGS(PROGRAM("farfield"), "--seed=1", "--quality=low", "--reach=64", "--size=64x48",
                     "--bench=path.txt", flag),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%.1500s", outcome.log);
    read_promises(kind);
    ARRAY_EACH (promise, &promises)
        assert_fields(outcome.out, promise->fields);
}

TEST(a_benchmark_of_the_tracer_has_the_released_fields)
{
    assert_bench_fields("--renderer=trace", "traced-bench");
}

TEST(a_benchmark_has_the_released_fields_and_columns)
{
    assert_bench_fields("--csv=a.csv", "bench");

    Buffer csv = {0};
    char header[KIB];
    ck_assert(file_read("a.csv", 16 * MIB, &csv, &(Error){0}));
    snprintf(header, sizeof header, ",%.*s,", (int)strcspn((char *)csv.items, "\n"),
             (char *)csv.items);
    ARRAY_FREE(&csv);
    read_promises("csv");
    ARRAY_EACH (promise, &promises) {
        char *names = promise->example;
        for (const char *name; (name = strsep(&names, " "));) {
            char column[128];
            snprintf(column, sizeof column, ",%s,", name);
            ASSERT_CONTAINS(header, column);
        }
    }
}
