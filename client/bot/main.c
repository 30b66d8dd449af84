// farfield-bot: the client's core with a script, or a whole swarm, in place of a window.
#include "client/bot/commands.h"
#include "client/bot/script.h"
#include "client/bot/swarm.h"
#include "client/core/name.h"
#include "common/cli.h"
#include "common/paths.h"
#include "proto/keys.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#define DEFAULT_NAME "bot"

typedef struct {
    char name[PLAYER_NAME_SIZE];
    Quality quality;
    int reach;
    char rings[256];
    char password[PASSWORD_SIZE];
    char identity[PATH_MAX];
    int reconnect_attempts;
    int count, slices;
    double seconds, ramp, spread, churn;
} Options;

// In which some flags have no effect.
enum {
    MODE_SCRIPT = 1 << 0,
};

static const Setting rows[] = {
    {SETTING(Options, name), .check = player_name_check, .flag = "name", .value_name = "NAME",
     .help = "the player's name; if empty, bot and a few digits of its key"},
    {SETTING(Options, quality), .initial = "medium", .choices = quality_names, .flag = "quality",
     .help = "the preset whose rings to ask for"},
    {SETTING(Options, reach), .initial = "auto", .automatic = true, .min = VIEW_MIN_REACH,
     .max = VIEW_MAX_REACH, .flag = "reach", .value_name = "M",
     .help = "how far to see, in metres"},
    {SETTING(Options, rings), .flag = "rings", .value_name = "M,M,...",
     .help = "each level's outer radius, in metres"},
    {SETTING(Options, password), .secret = true, .flag = "password",
     .help = "the server's password"},
    {SETTING(Options, identity), .flag = "identity", .value_name = "FILE",
     .help = "a key file, made if it is missing; without one the identity is thrown away"},
    {SETTING(Options, reconnect_attempts), .initial = "0", .max = 1000, .flag = "reconnect",
     .help = "attempts to get back to a lost server"},
    {SETTING(Options, count), .initial = "0", .max = 4000, .flag = "count",
     .help = "run this many bots that walk, fly and edit, instead of a script"},
    {SETTING(Options, seconds), .initial = "10", .min = 0.1, .max = 86400, .flag = "seconds",
     .unused_in = MODE_SCRIPT, .value_name = "S", .help = "how long they run"},
    {SETTING(Options, ramp), .initial = "auto", .automatic = true, .max = 86400, .flag = "ramp",
     .unused_in = MODE_SCRIPT, .value_name = "S",
     .help = "the time over which they call; 0 for all at once, auto for a hundred a second"},
    {SETTING(Options, spread), .initial = "100", .max = 1e6, .flag = "spread",
     .unused_in = MODE_SCRIPT, .value_name = "M",
     .help = "the width of the square that they scatter over, in metres"},
    {SETTING(Options, churn), .initial = "0", .max = 86400, .flag = "churn",
     .unused_in = MODE_SCRIPT, .value_name = "S",
     .help = "how often each of them rejoins or moves elsewhere; 0 for never"},
    {SETTING(Options, slices), .initial = "1", .min = 1, .max = 4000, .flag = "slices",
     .unused_in = MODE_SCRIPT, .help = "share them out among this many slices, from w = 0 up"},
};

static const SettingTable table = SETTING_TABLE(Options, rows);

static bool choose_view(const Options *options, View *view, Error *error)
{
    const Preset *preset = &presets[options->quality];
    int reach = options->reach == SETTING_AUTO ? 0 : options->reach;
    *view = view_doubling(preset->near, preset->ring, reach ? reach : preset->reach);
    return !options->rings[0] || view_parse(options->rings, preset->near, reach, view, error) ||
           error_wrap(error, "--rings");
}

// A throwaway bot on this machine has nothing to protect, and its servers come and go on any port.
static bool choose_identity(const Options *options, ClientDesc *desc, char known_servers[PATH_MAX],
                            Error *error)
{
    bool local = strcmp(desc->host, "localhost") == 0 || strcmp(desc->host, "127.0.0.1") == 0;
    if (!options->identity[0])
        key_pair_generate(&desc->keys);
    else if (!key_pair_load_or_create(options->identity, &desc->keys, error))
        return false;
    if (local && !options->identity[0] && !options->password[0])
        return true;
    desc->known_servers_path = known_servers;
    return path_for_user(USER_DATA, "known_servers", known_servers, error) &&
           path_make_parents(known_servers, error);
}

static int run_swarm(const Cli *cli, const Options *options, const ClientDesc *desc)
{
    SwarmDesc swarm = {.client = *desc,
                       .count = options->count,
                       .seconds = options->seconds,
                       .ramp = options->ramp,
                       .spread = options->spread,
                       .churn = options->churn,
                       .slices = options->slices};
    Buffer summary = {0};
    Error error;
    bool ok = swarm_run(&swarm, &summary, &error);
    puts((const char *)summary.items);
    ARRAY_FREE(&summary);
    return ok ? EXIT_SUCCESS : cli_failure(cli, &error);
}

static int run(Cli *cli, const Options *options)
{
    Error error;
    char host[HOST_NAME_SIZE];
    char known_servers[PATH_MAX];
    ClientDesc desc = {.host = host,
                       .port = LINK_DEFAULT_PORT,
                       .name = *options->name ? options->name : DEFAULT_NAME,
                       .password = options->password,
                       .guest = !*options->name && !*options->identity &&
                                options->reconnect_attempts == 0,
                       .reconnect_attempts = options->reconnect_attempts};
    if (!parse_address(cli->words[0], host, &desc.port, &error) ||
        !choose_view(options, &desc.view, &error))
        return cli_usage_error(cli, "%s", error.message);
    if (options->count > 0 && *options->identity)
        return cli_usage_error(cli,
                               "--identity cannot go with --count: each bot has a key of its own");
    if (options->count == 0)
        cli_enter_mode(cli, MODE_SCRIPT, "without --count");
    if (!choose_identity(options, &desc, known_servers, &error))
        return cli_failure(cli, &error);
    if (options->count > 0)
        return run_swarm(cli, options, &desc);

    // A name stays with the first key that uses it, so a fixed default would work only once.
    char name[PLAYER_NAME_SIZE] = DEFAULT_NAME;
    if (!*options->name) {
        name_add_key(name, &desc.keys.public_key);
        desc.name = name;
    }
    ScriptOutcome outcome = script_run(&desc, &error);
    if (outcome == SCRIPT_NO_SERVER)
        return cli_failure(cli, &error);
    return outcome == SCRIPT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    signal(SIGPIPE, SIG_IGN);
    Buffer epilogue = {0};
    buffer_printf(&epilogue, "Commands:\n");
    bot_list_commands(&epilogue);
    Options options;
    CliSpec spec = {.program = "farfield-bot",
                    .usage = "HOST[:PORT]",
                    .about = "Plays on a Farfield server without a window. It reads commands from "
                             "standard input, and answers each with a line of JSON.",
                    .epilogue = (const char *)epilogue.items,
                    .min_words = 1,
                    .max_words = 1,
                    .settings = &table,
                    .values = &options};
    Cli cli;
    int status = cli_parse(&cli, &spec, argc, argv) ? run(&cli, &options) : cli.exit_code;
    ARRAY_FREE(&epilogue);
    return status;
}
