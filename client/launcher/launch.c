#include "client/launcher/launch.h"

#include "client/settings/modes.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

enum {
    MINUTES_PER_DAY = 24 * 60,
};

// Flags as they were typed.
typedef struct {
    const char *seed;
    const char *position;
    const char *look;
    const char *time;
    const char *view;
    const char *debug_view;
} Typed;

static bool read_position(Launch *launch, const char *text, Error *error)
{
    launch->has_geo = geo_has_prefix(text);
    if (launch->has_geo)
        return geo_parse(text, &launch->geo, error);
    double at[4] = {0};
    if (!parse_numbers(text, "X,Y,Z,W", at, error)) {
        at[3] = 0.5; // the middle of w = 0
        if (!parse_numbers(text, "X,Y,Z", at, error))
            return error_set(error, "\"%.80s\" is not X,Y,Z or X,Y,Z,W in numbers", text);
    }
    if (at[3] < WORLD_MIN_W || at[3] >= WORLD_END_W)
        return error_set(error, "%s is outside the world: w is from %d to %d", text, WORLD_MIN_W,
                         WORLD_END_W - 1);
    if (at[0] < WORLD_MIN_X || at[0] > WORLD_END_X || at[1] < WORLD_MIN_Y || at[1] > MOVE_CEILING ||
        at[2] < WORLD_MIN_Z || at[2] > WORLD_END_Z)
        return error_set(error,
                         "%s is outside the world: x is within ±%d, z within ±%d, y from %d to %d",
                         text, WORLD_END_X, WORLD_END_Z, WORLD_MIN_Y, MOVE_CEILING);
    Point4 eye = {at[0], at[1], at[2], at[3]};
    launch->slice = point4_slice(eye, launch->slice.turned);
    launch->eye = point4_local(eye, launch->slice.turned);
    launch->has_position = true;
    return true;
}

static bool read_look(Launch *launch, const char *text, Error *error)
{
    double angles[2];
    if (!parse_numbers(text, "YAW,PITCH", angles, error))
        return false;
    if (fabs(angles[1]) > 90)
        return error_set(error, "the pitch is from -90 (down) to 90 (up), not %g", angles[1]);
    launch->yaw = fmod(angles[0], 360);
    launch->pitch = angles[1];
    launch->has_look = true;
    return true;
}

static bool read_values(Launch *launch, const Typed *typed, Error *error)
{
    static const char *const view_names[] = {"world", "globe", NULL};
    int view = 0;
    int minutes = 0;
    int debug_view = DEBUG_VIEW_NONE;
    if (typed->seed && !parse_seed(typed->seed, &launch->seed, error))
        return error_wrap(error, "--seed");
    if (typed->position && !read_position(launch, typed->position, error))
        return error_wrap(error, "--pos");
    if (typed->look && !read_look(launch, typed->look, error))
        return error_wrap(error, "--look");
    if (typed->time && !parse_time_of_day(typed->time, &minutes, error))
        return error_wrap(error, "--time");
    if (typed->debug_view && !parse_choice(typed->debug_view, debug_view_names, &debug_view, error))
        return error_wrap(error, "--debug-view");
    if (typed->view && !parse_choice(typed->view, view_names, &view, error))
        return error_wrap(error, "--view");
    launch->globe = launch->bench ? strcmp(launch->bench, "globe") == 0 : view == 1;
    if (launch->bench && view == 1 && !launch->globe)
        return error_set(error, "--view globe is measured with --bench globe");
    if (launch->bench && !launch->globe &&
        !camera_path_load(&launch->bench_path, launch->bench, error))
        return error_wrap(error, "--bench");
    launch->has_seed = typed->seed != NULL;
    launch->has_time = typed->time != NULL;
    launch->time_of_day = (double)minutes / MINUTES_PER_DAY;
    launch->debug_view = (DebugView)debug_view;
    return true;
}

// An empty one is most often a script's unset variable.
static bool check_file_name(const char *flag, const char *name, Error *error)
{
    return !name || *name || error_set(error, "%s needs the name of a file", flag);
}

static bool check_combination(const Launch *launch, Error *error)
{
    char host[HOST_NAME_SIZE];
    uint16_t port = 0;
    if (launch->address && !parse_address(launch->address, host, &port, error))
        return false;
    if (launch->address && (launch->world || launch->has_seed))
        return error_set(error, "--world and --seed choose a private world, so they cannot go with "
                                "a server's address");
    if (launch->screenshot && launch->bench)
        return error_set(error, "--screenshot and --bench cannot go together");
    if (launch->photo && (launch->screenshot || launch->bench))
        return error_set(error, "--photo cannot go with %s",
                         launch->bench ? "--bench" : "--screenshot");
    if (launch->photo && launch->globe)
        return error_set(error, "--photo is of the world; take the globe with --screenshot");
    if (launch->csv && !launch->bench)
        return error_set(error, "--csv needs --bench");
    return check_file_name("--world", launch->world, error) &&
           check_file_name("--screenshot", launch->screenshot, error) &&
           check_file_name("--photo", launch->photo, error) &&
           check_file_name("--csv", launch->csv, error);
}

static void warn_of_unused_flags(Cli *cli, const Launch *launch, const Typed *typed)
{
    bool spectating = launch_is_spectator(launch);
    if (launch->screenshot)
        cli_enter_mode(cli, MODE_SCREENSHOT, "with --screenshot");
    if (launch->photo)
        cli_enter_mode(cli, MODE_SCREENSHOT | MODE_PHOTO, "with --photo");
    if (spectating && !launch->photo)
        cli_enter_mode(cli, MODE_NO_PHOTO, "without --photo");
    if (spectating && !launch->photo && launch->prefs.renderer == RENDERER_RASTER &&
        launch->debug_view != DEBUG_VIEW_STEPS)
        cli_enter_mode(cli, MODE_RASTER_ONLY, "without --renderer trace");
    if (launch->bench)
        cli_enter_mode(cli, MODE_BENCH, "with --bench");
    if (spectating && launch->globe)
        cli_enter_mode(cli, MODE_GLOBE_ONLY, "when only the globe is drawn");
    if (spectating && !launch->globe)
        cli_enter_mode(cli, MODE_WORLD_ONLY, "when the globe is not drawn");
    if (spectating && !launch->address)
        cli_enter_mode(cli, MODE_PRIVATE_SPECTATOR, "when a private world is only looked at");
    if (!launch->address)
        cli_enter_mode(cli, MODE_NO_ADDRESS, "without a server's address");
    if (*launch->prefs.rings)
        cli_enter_mode(cli, MODE_RINGS_GIVEN, "with rings");
    if (launch->globe && typed->view && strcasecmp(typed->view, "world") == 0)
        cli_enter_mode(cli, MODE_VIEW_OVERRULED, "with --bench globe");
}

bool launch_parse(Launch *launch, int argc, char **argv, int *exit_code)
{
    *launch = (Launch){0};
    Typed typed = {0};
    const CliFlag flags[] = {
        {"world", "FILE", "the private world to play in; it is created if missing",
         .text = &launch->world},
        {"seed", "N", "the seed of a new private world; alone, it picks that seed's own file",
         .text = &typed.seed},
        {"pos", "X,Y,Z[,W]",
         "start with the eye here, hovering; w is 0 unless given; on real land also "
         "geo:LAT,LON[,HEIGHT]",
         .text = &typed.position},
        {"turned", NULL, "start turned: w runs east, and x is hidden", .on = &launch->slice.turned},
        {"look", "YAW,PITCH", "degrees: yaw 0 is north and 90 east; pitch -90 is down",
         .text = &typed.look, .unused_in = MODE_GLOBE_ONLY},
        {"time", "HH:MM", "show the world at this local time, whatever the server's",
         .text = &typed.time},
        {"view", "VIEW", "start with the world or the globe", .text = &typed.view,
         .unused_in = MODE_VIEW_OVERRULED},
        {"debug-view", "VIEW",
         "levels: a tint for each; holes: no fog, and a magenta sky; steps: the tracer's heat map",
         .text = &typed.debug_view, .unused_in = MODE_GLOBE_ONLY | MODE_PHOTO},
        {"screenshot", "FILE.png", "write the complete view and exit; needs no display",
         .text = &launch->screenshot},
        {"photo", "FILE.png", "the same, path traced", .text = &launch->photo},
        {"bench", "PATH", "measure frames along stand, walk, fly, globe or a file's path",
         .text = &launch->bench},
        {"csv", "FILE", "with --bench, write a row for each frame", .text = &launch->csv},
        {"diag", NULL, "log CPU time against its budget every 5 s", .on = &launch->diag,
         .unused_in = MODE_SCREENSHOT},
        {"error-dialog", NULL, "show a fatal error in a window too, for launchers",
         .on = &launch->error_dialog},
        {0},
    };
    Error error;
    char default_config[PATH_MAX];
    bool has_home = path_for_user(USER_CONFIG, "client.ini", default_config, &error);
    const CliSpec spec = {
        .program = "farfield",
        .usage = "[HOST[:PORT]]",
        .about = "Joins a Farfield server. Without a host it starts a private world of your own.",
        .flags = flags,
        .max_words = 1,
        .settings = &prefs_table,
        .values = &launch->prefs,
        .default_config = has_home ? default_config : NULL,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv)) {
        *exit_code = cli.exit_code;
        return false;
    }
    launch->address = cli.words[0];
    text_copy(launch->prefs_path, sizeof launch->prefs_path, cli.config ? cli.config : "");
    if (read_values(launch, &typed, &error) && check_combination(launch, &error)) {
        warn_of_unused_flags(&cli, launch, &typed);
        return true;
    }
    *exit_code = cli_usage_error(&cli, "%s", error.message);
    return false;
}

void launch_free(Launch *launch)
{
    ARRAY_FREE(&launch->bench_path.keyframes);
}
