#include "common/cli.h"

#include "common/paths.h"
#include "common/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    NAME_SIZE = 80,
    PLAUSIBLE_TYPO = 3, // single-letter changes
};

// The modes that every program has. The others take their bits from the low end.
#define MODE_PRINTING_CONFIG (1U << 31)
#define MODE_FLAG_ALONE (1U << 30)

// Any flag that the program takes: its own, a setting's, or one that every program has.
typedef struct {
    CliFlag flag;
    const Setting *setting;
} Option;

typedef struct {
    Cli *cli;
    ARRAY(Option) options;
    bool help;
    bool version;
    bool print_config;
    const char *assignment;
    const char *alone; // the flag given that leaves the others without effect
    Error error;
} Parser;

static void print_error(const char *program, Error error, bool point_to_help)
{
    text_sanitise(error.message);
    if (point_to_help)
        fprintf(stderr, "%s: %s (see %s --help)\n", program, error.message, program);
    else
        fprintf(stderr, "%s: %s\n", program, error.message);
}

int cli_usage_error(const Cli *cli, const char *format, ...)
{
    Error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    print_error(cli->spec->program, error, true);
    return EXIT_USAGE;
}

int cli_failure(const Cli *cli, const Error *error)
{
    print_error(cli->spec->program, *error, false);
    return EXIT_FAILURE;
}

static void warn(const Cli *cli, const CliGiven *given, const char *trouble, const char *detail)
{
    fprintf(stderr, "%s: warning: --%s%s %s%s\n", cli->spec->program, given->flag ? "" : "set ",
            given->flag ? given->flag : given->setting->key, trouble, detail);
}

void cli_enter_mode(Cli *cli, unsigned mode, const char *when)
{
    for (CliGiven *given = cli->given; given < cli->given + cli->given_count; given++) {
        if (given->unused_in & mode) {
            warn(cli, given, "has no effect ", when);
            given->unused_in = 0;
        }
    }
}

// A setting is the same whether it comes by its flag or by --set.
static void note_given(Cli *cli, CliGiven latest)
{
    for (CliGiven *given = cli->given; given < cli->given + cli->given_count; given++) {
        if (given->setting == latest.setting && (latest.setting || given->flag == latest.flag)) {
            // The flag is the better known name.
            warn(cli, given->flag ? given : &latest, "is given more than once",
                 ", and only the last counts");
            return;
        }
    }
    if (cli->given_count < CLI_MAX_GIVEN)
        cli->given[cli->given_count++] = latest;
}

static bool unknown(Error *error, const char *kind, const char *prefix,
                    const Suggestion *suggestion)
{
    if (suggestion->distance > PLAUSIBLE_TYPO)
        return error_set(error, "unknown %s %s%.80s", kind, prefix, suggestion->typed);
    return error_set(error, "unknown %s %s%.80s; did you mean %s%s?", kind, prefix,
                     suggestion->typed, prefix, suggestion->nearest);
}

static const char *value_name(const Setting *setting)
{
    if (setting->type == SETTING_BOOL)
        return NULL;
    if (setting->value_name)
        return setting->value_name;
    return setting->choices ? "CHOICE" : setting->type == SETTING_TEXT ? "TEXT" : "N";
}

static void add_flag(Parser *parser, CliFlag flag)
{
    ARRAY_PUSH(&parser->options, (Option){.flag = flag});
}

static void list_options(Parser *parser)
{
    const CliSpec *spec = parser->cli->spec;
    for (const CliFlag *flag = spec->flags; flag && flag->name; flag++) {
        CliFlag own = *flag;
        own.unused_in |= MODE_PRINTING_CONFIG;
        add_flag(parser, own);
    }
    if (spec->settings) {
        SETTINGS_EACH (setting, spec->settings) {
            CliFlag flag = {setting->flag, value_name(setting), setting->help,
                            .unused_in = setting->unused_in};
            if (setting->flag)
                ARRAY_PUSH(&parser->options, (Option){flag, setting});
        }
        add_flag(parser, (CliFlag){"config", "FILE", "read settings from this file",
                                   .text = &parser->cli->config});
        add_flag(parser, (CliFlag){"set", "KEY=VALUE", "change any setting; may be repeated",
                                   .text = &parser->assignment});
        add_flag(parser, (CliFlag){"print-config", NULL, "print the settings in force and exit",
                                   .on = &parser->print_config});
    }
    add_flag(parser, (CliFlag){"help", NULL, "print this help and exit", .on = &parser->help});
    add_flag(parser,
             (CliFlag){"version", NULL, "print the version and exit", .on = &parser->version});
}

static void print_row(const char *label, const char *help, const Setting *setting)
{
    printf("  %-*s %s", HELP_COLUMN - 3, label, help ? help : "");
    for (int i = 0; setting && setting->choices && setting->choices[i]; i++)
        printf("%s%s", i ? ", " : ": ", setting->choices[i]);
    if (setting && setting->initial && *setting->initial)
        printf(" (default %s)", setting->initial);
    putchar('\n');
}

static void print_help(Parser *parser)
{
    const CliSpec *spec = parser->cli->spec;
    printf("Usage: %s [OPTION]...%s%s\n%s\n\nOptions:\n", spec->program, spec->usage ? " " : "",
           spec->usage ? spec->usage : "", spec->about ? spec->about : "");
    ARRAY_EACH (option, &parser->options) {
        char label[NAME_SIZE];
        snprintf(label, sizeof label, "--%s %s", option->flag.name,
                 option->flag.value_name ? option->flag.value_name : "");
        print_row(label, option->flag.help, option->setting);
    }
    if (spec->settings) {
        printf("\nSettings (defaults < file < FARFIELD_<KEY> in the environment < flags):\n");
        SETTINGS_EACH (setting, spec->settings)
            print_row(setting->key, setting->help, setting);
        if (spec->default_config)
            printf("\nWithout --config, the file is %s\n", spec->default_config);
    }
    if (spec->epilogue)
        printf("\n%s\n", spec->epilogue);
}

static void print_version(const char *program)
{
    printf("%.*s %s\n", (int)strcspn(program, " "), program, FARFIELD_VERSION);
}

// Tries the value at once, so that a bad flag counts as bad usage and a bad file does not.
static bool add_override(Parser *parser, const Setting *setting, const char *text)
{
    Cli *cli = parser->cli;
    if (cli->override_count == CLI_MAX_OVERRIDES)
        return error_set(&parser->error, "more than %d settings are given", CLI_MAX_OVERRIDES);
    cli->overrides[cli->override_count].setting = setting;
    cli->overrides[cli->override_count++].text = text;
    return setting_set(setting, cli->spec->values, text, &parser->error);
}

static bool add_assignment(Parser *parser, const char *assignment)
{
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return error_set(&parser->error, "expected KEY=VALUE");
    char key[NAME_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)(equals - assignment), assignment);
    const Setting *setting = settings_find(parser->cli->spec->settings, key, &parser->error);
    if (!setting)
        return false;
    note_given(parser->cli, (CliGiven){NULL, setting, setting->unused_in | MODE_FLAG_ALONE});
    return add_override(parser, setting, equals + 1) || error_wrap(&parser->error, "%s", key);
}

static bool apply_option(Parser *parser, const Option *option, const char *value)
{
    const CliFlag *flag = &option->flag;
    if (flag->text == &parser->assignment)
        return add_assignment(parser, value);
    note_given(parser->cli, (CliGiven){flag->name, option->setting,
                                       flag->unused_in | (flag->alone ? 0 : MODE_FLAG_ALONE)});
    if (option->setting)
        return add_override(parser, option->setting, value);
    if (flag->text)
        *flag->text = value;
    else if (!parse_bool(value, flag->on, &parser->error))
        return false;
    if (flag->alone)
        parser->alone = flag->text || *flag->on ? flag->name : NULL;
    return true;
}

static const Option *find_option(Parser *parser, const char *name)
{
    Suggestion suggestion = {.typed = name};
    ARRAY_EACH (option, &parser->options) {
        if (strcmp(option->flag.name, name) == 0)
            return option;
        suggestion_offer(&suggestion, option->flag.name);
    }
    unknown(&parser->error, "option", "--", &suggestion);
    return NULL;
}

// Takes the flag at argv[*index], and steps over its value if that is a word of its own.
static bool take_flag(Parser *parser, int argc, char **argv, int *index)
{
    const char *argument = strcmp(argv[*index], "-h") == 0 ? "--help" : argv[*index];
    int length = (int)strcspn(argument, "=");
    if (argument[1] != '-')
        return error_set(&parser->error, "unknown option %.*s; options start with two dashes",
                         length, argument);
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", length - 2, argument + 2);
    const Option *option = find_option(parser, name);
    if (!option)
        return false;

    const char *value = "on";
    if (argument[length] == '=')
        value = argument + length + 1;
    else if (option->flag.value_name && (*index + 1 == argc || !strncmp(argv[*index + 1], "--", 2)))
        return error_set(&parser->error, "--%s needs a value: %s", name, option->flag.value_name);
    else if (option->flag.value_name)
        value = argv[++*index];
    return apply_option(parser, option, value) || error_wrap(&parser->error, "--%s", name);
}

static bool is_flag(const char *argument)
{
    return argument[0] == '-' && (argument[1] == '-' || isalpha((uint8_t)argument[1]));
}

static bool take_arguments(Parser *parser, int argc, char **argv)
{
    Cli *cli = parser->cli;
    const CliSpec *spec = cli->spec;
    bool only_words = false;
    for (int i = 1; i < argc && !parser->help && !parser->version; i++) {
        if (only_words || !is_flag(argv[i])) {
            if (cli->word_count == MIN(spec->max_words, CLI_MAX_WORDS))
                return error_set(&parser->error, "unexpected argument \"%.80s\"", argv[i]);
            cli->words[cli->word_count++] = argv[i];
            only_words |= spec->words_end_flags;
        } else if (strcmp(argv[i], "--") == 0) {
            only_words = true;
        } else if (!take_flag(parser, argc, argv, &i)) {
            return false;
        }
    }
    return parser->help || parser->version || cli->word_count >= spec->min_words ||
           error_set(&parser->error, "expected %s", spec->usage);
}

bool cli_load_settings(const Cli *cli, void *values, Error *error)
{
    const SettingTable *table = cli->spec->settings;
    settings_reset(table, values);
    bool has_file = cli->config && (cli->config_required || path_exists(cli->config));
    if ((has_file && !settings_read_file(table, values, cli->config, error)) ||
        !settings_read_environment(table, values, error))
        return false;
    for (int i = 0; i < cli->override_count; i++)
        if (!setting_set(cli->overrides[i].setting, values, cli->overrides[i].text, error))
            return false;
    return true;
}

static void enter_common_modes(Parser *parser)
{
    if (parser->print_config) {
        cli_enter_mode(parser->cli, MODE_PRINTING_CONFIG, "with --print-config");
    } else if (parser->alone) {
        char when[NAME_SIZE];
        snprintf(when, sizeof when, "with --%s", parser->alone);
        cli_enter_mode(parser->cli, MODE_FLAG_ALONE, when);
    }
}

// True if the program goes on.
static bool finish_settings(Parser *parser)
{
    Cli *cli = parser->cli;
    cli->config_required = cli->config != NULL;
    if (!cli->config)
        cli->config = cli->spec->default_config;
    if (!cli_load_settings(cli, cli->spec->values, &parser->error)) {
        cli->exit_code = cli_failure(cli, &parser->error);
        return false;
    }
    if (parser->print_config) {
        Buffer text = {0};
        settings_print(cli->spec->settings, cli->spec->values, &text);
        fwrite(text.items, 1, text.count, stdout);
        ARRAY_FREE(&text);
    }
    return !parser->print_config;
}

bool cli_parse(Cli *cli, const CliSpec *spec, int argc, char **argv)
{
    *cli = (Cli){.spec = spec};
    Parser parser = {.cli = cli};
    list_options(&parser);
    bool proceed = false;
    if (!take_arguments(&parser, argc, argv)) {
        cli->exit_code = cli_usage_error(cli, "%s", parser.error.message);
    } else if (parser.help) {
        print_help(&parser);
    } else if (parser.version) {
        print_version(spec->program);
    } else {
        enter_common_modes(&parser);
        proceed = !spec->settings || finish_settings(&parser);
    }
    ARRAY_FREE(&parser.options);
    return proceed;
}

static void print_commands(const char *program, const char *about, const CliCommand *commands)
{
    printf("Usage: %s COMMAND [ARGUMENT]...\n%s\n\nCommands:\n", program, about);
    for (const CliCommand *command = commands; command->name; command++)
        print_row(command->name, command->help, NULL);
    printf("\n%s COMMAND --help describes one; --version prints the version.\n", program);
}

int cli_run_command(const char *program, const char *about, const CliCommand *commands, int argc,
                    char **argv)
{
    const char *name = argc > 1 ? argv[1] : "";
    if (!strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help")) {
        print_commands(program, about, commands);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        print_version(program);
        return EXIT_SUCCESS;
    }
    Suggestion suggestion = {.typed = name};
    for (const CliCommand *command = commands; command->name; command++) {
        if (strcmp(command->name, name) == 0)
            return command->run(argc - 1, argv + 1);
        suggestion_offer(&suggestion, command->name);
    }
    Error error;
    if (*name && !is_flag(name))
        unknown(&error, "command", "", &suggestion);
    else
        error_set(&error, "expected a command");
    print_error(program, error, true);
    return EXIT_USAGE;
}
