// Command lines: flags, positional words, subcommands, --help, --version and settings in rank.
//
//     const char *center = NULL;
//     CliSpec spec = {
//         .program = "farfield-save map", .usage = "WORLD OUT.png", .about = "Draws a map.",
//         .flags = (CliFlag[]){{"center", "X,Z", "the middle of the map", .text = &center}, {0}},
//         .min_words = 2, .max_words = 2,
//     };
//     Cli cli;
//     if (!cli_parse(&cli, &spec, argc, argv))
//         return cli.exit_code;
//     if (center && !parse_ints(center, "X,Z", middle, &error))
//         return cli_usage_error(&cli, "--center: %s", error.message);
//
// A flag is `--flag value` or `--flag=value`. A negative number is a word, and so is all that
// follows `--`. A flag that is repeated, or has no effect, gets a warning and is not an error, so
// that a command line which once worked always will.
//
// Nothing here needs freeing: a Cli borrows the spec and argv. Main thread only.
#pragma once

#include "common/parse.h"
#include "common/settings.h"

enum {
    EXIT_USAGE = 2,
    CLI_MAX_WORDS = 256,
    CLI_MAX_OVERRIDES = 256,
    CLI_MAX_GIVEN = 512, // different flags and settings; more than any program has
};

// A flag that is not a setting. Its target is left alone unless the flag is given.
typedef struct {
    const char *name;       // without the dashes
    const char *value_name; // NULL for a switch
    const char *help;
    const char **text;  // receives the value
    bool *on;           // or is set by the switch
    unsigned unused_in; // the program's modes in which it has no effect: see cli_enter_mode
    bool alone;         // it leaves every other flag without effect
} CliFlag;

typedef struct {
    const char *program;  // with the subcommand, if any: "farfield-server ctl"
    const char *usage;    // the words, for --help: "WORLD COPY"
    const char *about;    // a sentence or a paragraph
    const char *epilogue; // optional, ends --help
    const CliFlag *flags; // optional, ends in {0}
    int min_words;
    int max_words;
    bool words_end_flags; // all that follows the first word is words too: `ctl say --- hi ---`

    // Optional. These add the table's flags, --config, --set and --print-config.
    const SettingTable *settings;
    void *values;               // receives defaults < file < environment < flags
    const char *default_config; // optional: read if it exists, unless --config names another
} CliSpec;

// A flag on the command line, or one key of --set.
typedef struct {
    const char *flag;       // NULL for --set
    const Setting *setting; // if it is one
    unsigned unused_in;
} CliGiven;

typedef struct {
    const CliSpec *spec;
    int exit_code;
    const char *config; // the settings file in use, or NULL
    int word_count;
    const char *words[CLI_MAX_WORDS + 1]; // ends in NULL

    bool config_required;
    int override_count;
    struct {
        const Setting *setting;
        const char *text;
    } overrides[CLI_MAX_OVERRIDES];
    int given_count;
    CliGiven given[CLI_MAX_GIVEN];
} Cli;

// False when the program should end with cli->exit_code: help, the version, the settings or an
// error has been printed. argv[0] is skipped, so a subcommand passes argc - 1 and argv + 1.
bool cli_parse(Cli *cli, const CliSpec *spec, int argc, char **argv);
// A mode is a bit that the program chooses. This warns of each flag given whose row has that bit in
// `unused_in`, once: "--seconds has no effect " and then `when`, such as "without --count".
void cli_enter_mode(Cli *cli, unsigned mode, const char *when);
// Reads the settings again, in the same ranks, into another struct for settings_reload.
bool cli_load_settings(const Cli *cli, void *values, Error *error);

// Both print one line on standard error, and return the exit code: EXIT_USAGE and EXIT_FAILURE.
PRINTF_LIKE(2) int cli_usage_error(const Cli *cli, const char *format, ...);
int cli_failure(const Cli *cli, const Error *error);

typedef struct {
    const char *name;
    const char *help;
    int (*run)(int argc, char **argv); // argv[0] is the command's name
} CliCommand;

// The whole main function of a program made of subcommands. `commands` ends in {0}.
int cli_run_command(const char *program, const char *about, const CliCommand *commands, int argc,
                    char **argv);
