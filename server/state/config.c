#include "server/state/config.h"

#include "common/lens.h"
#include "common/parse.h"
#include "proto/link.h"

_Static_assert(LINK_DEFAULT_PORT == 24816, "the port's default is spelled out below");

static bool check_seed(const char *text, Error *error)
{
    uint64_t seed;
    return parse_seed(text, &seed, error);
}

static const char *const log_levels[] = {"debug", "info", "warning", "error", NULL};

static const Setting rows[] = {
    {SETTING(Config, world), .initial = "world.db", .flag = "world", .value_name = "FILE",
     .help = "the save file, created if it is missing"},
    {SETTING(Config, seed), .check = check_seed, .flag = "seed", .value_name = "N",
     .help = "the land of a new world; random if empty"},
    {SETTING(Config, bind), .initial = "127.0.0.1", .flag = "bind", .value_name = "ADDR",
     .help = "the address to listen on; 0.0.0.0 lets other machines join"},
    {SETTING(Config, port), .initial = "24816", .max = UINT16_MAX, .flag = "port",
     .help = "the UDP port; 0 picks a free one"},
    {SETTING(Config, threads), .initial = "auto", .automatic = true, .min = 1, .max = 256,
     .flag = "threads", .help = "workers that build the land; auto is one for each core"},

    {SETTING(Config, max_players), .initial = "512", .min = 1, .max = 4000,
     .help = "players at one time"},
    {SETTING(Config, max_per_address), .initial = "16", .min = 1, .max = 4000,
     .help = "connections from one address"},
    {SETTING(Config, join_rate), .initial = "100", .min = 0.001, .max = 1e6, .reloadable = true,
     .help = "players let in each second; more wait in a queue"},
    {SETTING(Config, timeout_seconds), .initial = "10", .max = 86400,
     .help = "how long a player's connection may be down before they are dropped; 0 for ever"},
    {SETTING(Config, motd), .reloadable = true, .help = "a line shown to each player who joins"},
    {SETTING(Config, password), .secret = true, .reloadable = true,
     .help = "what players must give to join; empty for none"},
    {SETTING(Config, allowlist), .initial = "off", .reloadable = true,
     .help = "admit only operators, and those named with the allow command"},
    {SETTING(Config, default_role), .initial = "builder", .choices = role_names, .reloadable = true,
     .help = "the role of players who have not been given one"},

    {SETTING(Config, max_reach), .initial = "131072", .min = VIEW_MIN_REACH, .max = VIEW_MAX_REACH,
     .reloadable = true, .help = "the farthest that a player may see, in metres"},
    {SETTING(Config, max_ring), .initial = "12", .min = VIEW_MIN_RING, .max = VIEW_MAX_RING,
     .reloadable = true, .help = "the widest ring that a player may ask for, in its own chunks"},
    {SETTING(Config, max_build_chunks), .initial = "16384", .max = LENS_MAX_CHUNKS,
     .reloadable = true, .help = "the most chunks that far builds may add to a player's view"},
    {SETTING(Config, max_lens_chunks), .initial = "16384", .max = LENS_MAX_CHUNKS,
     .reloadable = true, .help = "the most chunks that zooming may add to a player's view"},
    {SETTING(Config, cache_mb), .initial = "128", .min = 0, .max = 1 << 20, .reloadable = true,
     .help = "memory for built chunks, in MiB"},
    {SETTING(Config, tick_budget_ms), .initial = "20", .min = 1, .max = 50, .reloadable = true,
     .help = "how much of each 50 ms the server's main thread may work before terrain must wait"},
    {SETTING(Config, client_kbps), .initial = "0", .max = 1e9, .reloadable = true,
     .help = "terrain for each player, in kbit/s; 0 for no cap"},
    {SETTING(Config, total_kbps), .initial = "0", .max = 1e9, .reloadable = true,
     .help = "terrain for all players together, in kbit/s; 0 for no cap"},

    {SETTING(Config, max_speed), .initial = "100", .min = BODY_RUN_SPEED, .max = MOVE_FASTEST,
     .reloadable = true, .help = "the fastest flight of those who are not operators, in m/s"},
    {SETTING(Config, edit_reach), .initial = "10", .min = 2, .max = 1024, .reloadable = true,
     .help = "how far from their eyes builders may edit, in metres"},
    {SETTING(Config, edit_rate), .initial = "20", .min = 0.1, .max = 1e6, .reloadable = true,
     .help = "voxels a second that a builder may edit"},
    {SETTING(Config, spawn_protection), .initial = "0", .max = 65536, .reloadable = true,
     .help = "metres around the spawn within which only operators may edit"},
    {SETTING(Config, chat_rate), .initial = "1", .min = 0.01, .max = 1000, .reloadable = true,
     .help = "lines a second that a player may say, after a burst of ten seconds' worth"},

    {SETTING(Config, tool_volume), .initial = "auto", .automatic = true, .min = 1, .max = 1 << 26,
     .reloadable = true,
     .help = "voxels in one use of a builder's tools; auto is five seconds of edit_rate"},
    {SETTING(Config, tool_reach), .initial = "auto", .automatic = true, .min = 2,
     .max = VIEW_MAX_REACH, .reloadable = true,
     .help = "how far from their eyes builders' tools work, in metres; auto is edit_reach"},
    {SETTING(Config, tool_rate), .initial = "auto", .automatic = true, .min = 0.1, .max = 1e9,
     .reloadable = true,
     .help = "voxels a second that a builder's tools change; auto is a fifth of tool_volume"},
    {SETTING(Config, clipboard_mb), .initial = "256", .max = 1 << 20, .reloadable = true,
     .help = "memory for all clipboards together, in MiB, at a byte a voxel"},
    {SETTING(Config, claim_area), .initial = "16384", .max = INT32_MAX, .reloadable = true,
     .help = "square metres that a builder may claim; 0 for none"},

    {SETTING(Config, fourth_axis), .initial = "off", .reloadable = true,
     .help = "let players step and turn into w, a fourth direction of space"},
    {SETTING(Config, shift_rate), .initial = "10", .min = 0.1, .max = 100, .reloadable = true,
     .help = "metres a second that a player may step along the hidden axis"},
    {SETTING(Config, turn_rate), .initial = "0.5", .min = 0.01, .max = 10, .reloadable = true,
     .help = "times a second that a player may turn into w or back, which sends a whole view"},

    {SETTING(Config, block_table), .reloadable = true,
     .help = "a file of BLOCK = MATERIAL lines, which overrides how schematics are imported"},
    {SETTING(Config, history_days), .initial = "90", .max = 36500,
     .help = "how long edits can be traced and rolled back, in days; 0 for ever"},
    {SETTING(Config, day_minutes), .initial = "48", .max = 1e6, .reloadable = true,
     .help = "the length of a day and night, in minutes; 0 stops the clock"},

    {SETTING(Config, backup_hours), .initial = "0", .max = 8760,
     .help = "hours between scheduled backups; 0 for none"},
    {SETTING(Config, backup_keep), .initial = "7", .max = 100000,
     .unused_in = MODE_NO_SCHEDULED_BACKUPS,
     .help = "how many scheduled backups are kept; 0 keeps all"},
    {SETTING(Config, backup_folder), .help = "where backups go; empty for WORLD.backups"},
    {SETTING(Config, metrics_port), .initial = "0", .automatic = true, .max = UINT16_MAX,
     .help = "the TCP port of the Prometheus endpoint; 0 for none, auto for any free one"},
    {SETTING(Config, metrics_bind), .initial = "127.0.0.1", .unused_in = MODE_NO_METRICS,
     .help = "the IPv4 address of the Prometheus endpoint, which has no password"},
    {SETTING(Config, log_level), .initial = "info", .choices = log_levels, .reloadable = true,
     .help = "the least serious lines that are logged"},
};

const SettingTable config_table = SETTING_TABLE(Config, rows);
