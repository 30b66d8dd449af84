// The command line of `farfield`: where to go, and whether to play, photograph or measure there.
#pragma once

#include "client/launcher/camera_path.h"
#include "client/settings/prefs.h"
#include "common/cli.h"
#include "common/geo.h"
#include "common/paths.h"
#include "common/slice.h"

// Strings are borrowed from argv, and are NULL where the flag was not given.
typedef struct {
    Prefs prefs;
    char prefs_path[PATH_MAX];

    const char *address; // without one, a private world
    const char *world;
    bool has_seed;
    uint64_t seed;

    bool has_position;
    Slice slice;  // without a position, only whether it is turned
    Point eye;    // in that slice
    bool has_geo; // in place of a position
    GeoPlace geo;
    bool has_look;
    double yaw, pitch;
    bool has_time;
    double time_of_day; // from 0 to 1

    bool globe; // rather than the world
    DebugView debug_view;
    bool diag;
    bool error_dialog;
    const char *screenshot;
    const char *photo;
    const char *bench;
    CameraPath bench_path;
    const char *csv;
} Launch;

// Where a body has to stand to have its eye there, as nearly as the world allows.
static inline Point feet_under(Point eye)
{
    return body_clamp_position((Point){eye.x, eye.y - BODY_EYE_HEIGHT, eye.z});
}

// False when the program should end with *exit_code; what there was to say has been printed.
bool launch_parse(Launch *launch, int argc, char **argv, int *exit_code);
// Follows launch_parse, whatever that returned.
void launch_free(Launch *launch);

// True for a screenshot, a photo or a benchmark, which only look and leave nothing changed.
static inline bool launch_is_spectator(const Launch *launch)
{
    return launch->screenshot || launch->photo || launch->bench;
}
