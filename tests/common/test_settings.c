// Settings from files, the environment and the command line.
#include "common/cli.h"
#include "common/paths.h"
#include "tests/support/test.h"

#include <stdio.h>

typedef struct {
    int max_players;
    int role;
    int reach;
    double speed;
    bool open;
    char motd[1024];
    char password[16];
} Config;

static const char *const roles[] = {"visitor", "builder", "operator", NULL};
static const Setting rows[] = {
    {SETTING(Config, max_players), .initial = "8", .min = 1, .max = 100, .flag = "players",
     .help = "how many may join"},
    {SETTING(Config, role), .initial = "builder", .choices = roles, .reloadable = true,
     .help = "a role"},
    {SETTING(Config, reach), .initial = "auto", .min = 1, .max = 100, .automatic = true,
     .help = "a reach"},
    {SETTING(Config, speed), .initial = "1.5", .min = -10, .max = 10, .flag = "speed",
     .help = "a speed"},
    {SETTING(Config, open), .flag = "open", .help = "whether it is open"},
    {SETTING(Config, motd), .reloadable = true, .help = "a greeting"},
    {SETTING(Config, password), .secret = true, .help = "a password"},
};
static const SettingTable table = SETTING_TABLE(Config, rows);

static Config config;
static Error error;

static bool read_bytes(const void *data, size_t size)
{
    ck_assert(file_write("a.ini", (Bytes){data, size}, 0600, &error));
    settings_reset(&table, &config);
    return settings_read_file(&table, &config, "a.ini", &error);
}

static bool read_text(const char *text)
{
    return read_bytes(text, strlen(text));
}

static const char *const spellings[] = {
    "role = operator\nmotd = Café #1\n",
    "\xEF\xBB\xBFrole=operator\r\nmotd=Café #1\r\n",
    "role = operator\rmotd = Café #1",
    "role\u00A0=\u00A0operator\nmotd =\u00A0Café #1\n",
    "[server]\n  ROLE = Operator\n\tMotd: Café #1  \n",
    "role = \"operator\" # why\nmotd = 'Café #1';why\n",
    "; about\nrole = operator#why\n\n# more\nmotd = Café #1 ; why\n",
};

TEST_LOOP(a_file_reads_the_same_however_it_is_spelled, COUNT_OF(spellings))
{
    ck_assert_msg(read_text(spellings[_i]), "%s", error.message);
    ck_assert_int_eq(config.role, 2);
    ck_assert_str_eq(config.motd, "Café #1");
}

TEST_LOOP(utf16_reads_in_either_byte_order_with_or_without_its_mark, 4)
{
    static const uint16_t text[] = u"\uFEFFmotd = Привет\r\n";
    uint8_t bytes[sizeof text];
    size_t size = 0;
    for (const uint16_t *unit = text + _i / 2; *unit; unit++, size += 2) {
        bytes[size + _i % 2] = (uint8_t)*unit;
        bytes[size + 1 - _i % 2] = (uint8_t)(*unit >> 8);
    }
    ck_assert_msg(read_bytes(bytes, size), "%s", error.message);
    ck_assert_str_eq(config.motd, "Привет");
}

TEST(a_long_line_is_read_whole_or_refused)
{
    static char text[20000];
    snprintf(text, sizeof text, "# %010000d\nmotd = %01000d\n", 0, 7);
    ck_assert(read_text(text));
    ck_assert(strlen(config.motd) == 1000 && config.motd[999] == '7');
    snprintf(text, sizeof text, "motd = %02000d\n", 7);
    ck_assert(!read_text(text));
    ASSERT_CONTAINS(error.message, "a.ini:1: motd: the value is longer than 1023");
    snprintf(text, sizeof text, "\nmotd = %010000d\n", 7);
    ck_assert(!read_text(text));
    ASSERT_CONTAINS(error.message, "a.ini:2: the line is longer");
}

TEST(errors_name_the_file_the_line_and_the_nearest_key)
{
    ck_assert(!read_text("open = yes\n\nmax_plyers = 3\n"));
    ck_assert_str_eq(
        error.message,
        "a.ini:3: unknown key \"max_plyers\"; the nearest valid key is \"max_players\"");
    ck_assert(!read_text("role = king\n"));
    ASSERT_CONTAINS(error.message, "a.ini:1: role: \"king\" is not one of visitor, builder");
    ck_assert(!read_text("motd = caf\xE9\n"));
    ASSERT_CONTAINS(error.message, "not UTF-8");
}

TEST(a_secret_is_never_shown)
{
    static const char *const mistakes[] = {
        "password hunter2", "password hunter2=", "pasword = hunter2", "password = \"hunter2",
        "password = hunter2hunter2hunter2"};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        ck_assert(!read_text(mistakes[i]));
        ck_assert_msg(!strstr(error.message, "hunter2"), "%s", error.message);
    }
    ck_assert(read_text("password = #hunter2"));
    ck_assert_str_eq(config.password, "#hunter2");
    Buffer text = {0};
    settings_print(&table, &config, &text);
    ck_assert_str_eq((char *)text.items, "max_players = 8\nrole = builder\nreach = auto\n"
                                         "speed = 1.5\nopen = off\nmotd =\npassword = ********\n");
    ARRAY_FREE(&text);
}

TEST(writing_changes_keeps_everything_else_in_the_file)
{
    ck_assert(read_text("# mine\nSpeed = 2 # fast\n#reach = auto\nopen = YES\n"));
    Config before = config;
    config.speed = 0.25;
    config.reach = 40;
    config.role = 0;
    ck_assert(settings_write_changes(&table, &config, &before, "a.ini", &error));
    Buffer text = {0};
    ck_assert(file_read("a.ini", KIB, &text, &error));
    ck_assert_str_eq((char *)text.items, "# mine\nspeed = 0.25 # fast\n#reach = auto\nreach = 40\n"
                                         "open = YES\nrole = visitor\n");
    ARRAY_FREE(&text);
}

static const char *const awkward[] = {"a # b", " padded ", "\"quoted\"", "it's \"x\"", "'a'", ";"};

TEST_LOOP(written_text_reads_back_the_same, COUNT_OF(awkward))
{
    settings_reset(&table, &config);
    Config changed = config;
    ck_assert(setting_set(settings_find(&table, "motd", &error), &changed, awkward[_i], &error));
    ck_assert(settings_write_changes(&table, &changed, &config, "new/a.ini", &error));
    ck_assert(settings_read_file(&table, &config, "new/a.ini", &error));
    ck_assert_str_eq(config.motd, awkward[_i]);
}

TEST(a_reload_applies_what_it_can_and_names_the_rest)
{
    ck_assert(read_text("role = visitor\nmotd = hi\nmax_players = 3\n"));
    Config running;
    settings_reset(&table, &running);
    Buffer applied = {0};
    Buffer refused = {0};
    settings_reload(&table, &running, &config, &applied, &refused);
    ck_assert_str_eq((char *)applied.items, "role, motd");
    ck_assert_str_eq((char *)refused.items, "max_players");
    ck_assert(running.role == 0 && running.max_players == 8);
    ARRAY_FREE(&applied);
    ARRAY_FREE(&refused);
}

static Cli cli;
static const char *at;
static const CliFlag flags[] = {{"at", "X,Z", "a place", .text = &at}, {0}};
static const CliSpec spec = {.program = "test",
                             .usage = "WORDS",
                             .flags = flags,
                             .max_words = 2,
                             .settings = &table,
                             .values = &config,
                             .default_config = "a.ini"};

#define PARSE(...) \
    cli_parse(&cli, &spec, COUNT_OF(((char *[]){"", __VA_ARGS__})), (char *[]){"", __VA_ARGS__})

TEST(flags_outrank_the_environment_which_outranks_the_file)
{
    ck_assert(read_text("max_players = 2\nspeed = 2\nreach = 2\n"));
    setenv("FARFIELD_MAX_PLAYERS", "3", 1);
    setenv("FARFIELD_SPEED", "3", 1);
    ck_assert(PARSE("--players=4", "--set", "Role=operator", "--open"));
    ck_assert(config.max_players == 4 && config.speed == 3 && config.reach == 2);
    ck_assert(config.role == 2 && config.open);
}

TEST(negative_numbers_are_values_and_words)
{
    ck_assert(PARSE("--speed", "-2.5", "-7", "--at", "-1,-2", "--", "--open"));
    ck_assert(config.speed == -2.5 && !config.open);
    ck_assert_str_eq(at, "-1,-2");
    ck_assert_str_eq(cli.words[0], "-7");
    ck_assert_str_eq(cli.words[1], "--open");
}

TEST(bad_usage_exits_with_two_and_a_bad_file_with_one)
{
    ck_assert(!PARSE("--plyers", "3") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("--players") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("--at", "--open") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("--players", "0") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("--set", "nothing=1") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("a", "b", "c") && cli.exit_code == EXIT_USAGE);
    ck_assert(!PARSE("--config", "missing.ini") && cli.exit_code == EXIT_FAILURE);
    ck_assert(!PARSE("--help") && cli.exit_code == EXIT_SUCCESS);
}
