// The server's settings. One table in config.c describes them all.
#pragma once

#include "common/log.h"
#include "common/player.h"
#include "common/settings.h"
#include "proto/messages.h"

#include <limits.h>

typedef struct {
    char world[PATH_MAX];
    char seed[32]; // empty for a random one
    char bind[256];
    int port;
    int threads; // or SETTING_AUTO

    int max_players;
    int max_per_address;
    double join_rate;
    double timeout_seconds; // zero for none
    char motd[CHAT_SIZE];
    char password[PASSWORD_SIZE];
    bool allowlist;
    Role default_role;

    int max_reach; // metres
    int max_ring;  // chunks
    int max_build_chunks;
    int max_lens_chunks;
    int cache_mb;
    int tick_budget_ms;
    int client_kbps; // zero for no cap
    int total_kbps;

    double max_speed;     // m/s
    double edit_reach;    // metres
    double edit_rate;     // voxels a second
    int spawn_protection; // metres
    double chat_rate;     // lines a second

    int tool_volume;   // voxels
    double tool_reach; // metres
    double tool_rate;  // voxels a second
    int clipboard_mb;
    int claim_area; // square metres

    bool fourth_axis;
    double shift_rate; // metres a second
    double turn_rate;  // a second

    char block_table[PATH_MAX]; // empty for none
    int history_days;
    double day_minutes;

    double backup_hours; // zero for none
    int backup_keep;
    char backup_folder[PATH_MAX];
    int metrics_port; // zero for none, or SETTING_AUTO
    char metrics_bind[256];
    LogLevel log_level;
} Config;

// In which some settings have no effect, for cli_enter_mode.
enum {
    MODE_NO_METRICS = 1 << 0,
    MODE_NO_SCHEDULED_BACKUPS = 1 << 1,
};

extern const SettingTable config_table;
